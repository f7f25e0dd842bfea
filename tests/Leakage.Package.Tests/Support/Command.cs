using System.Diagnostics;
using System.Text;

namespace Leakage.Package.Tests.Support;

/// <summary>Runs a program as on a developer's desk, even when the tests themselves run under MSBuild or in CI.</summary>
internal static class Command
{
    // MSBuild reads every variable as a property, and build machines often set these.
    private static readonly string[] OuterNames =
    [
        "CI",
        "TF_BUILD",
        "ContinuousIntegrationBuild",
        "Configuration",
        "Platform",
        "UseSharedCompilation",
        "RunAnalyzers",
        "RunAnalyzersDuringBuild",
        "TreatWarningsAsErrors",
        "WarningsAsErrors",
        "NoWarn",
        "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT",
    ];

    private static readonly string[] OuterPrefixes = ["MSBuild", "_MSBuild", "VSTEST", "Leakage"];
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static async Task<Outcome> RunAsync(
        string program,
        IEnumerable<string> arguments,
        string folder,
        IEnumerable<KeyValuePair<string, string>> variables
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            UseShellExecute = false,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
        start.Environment.Keys.Where(IsFromOuterRun).ToList().ForEach(name => start.Environment.Remove(name));
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_CLI_USE_MSBUILD_SERVER"] = "0";
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start);
        using var deadline = new CancellationTokenSource(Patience);
        await using var stop = deadline.Token.Register(() => process.Kill(entireProcessTree: true));
        string[] output = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(deadline.Token),
            process.StandardError.ReadToEndAsync(deadline.Token)
        );
        await process.WaitForExitAsync(deadline.Token);
        return new Outcome(process.ExitCode, string.Concat(output));
    }

    private static bool IsFromOuterRun(string name) =>
        OuterNames.Contains(name, StringComparer.OrdinalIgnoreCase)
        || OuterPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
}
