using System.Text;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Leakage.Analyzers.Hosting;

/// <summary>What the package's targets tell the compiler.</summary>
/// <param name="RootNamespace">Null where the host does not say.</param>
/// <param name="ProjectDirectory">Empty where the host does not say.</param>
/// <param name="WorkDirectory">Where the <see cref="BuildFiles"/> go; null where the host does not say.</param>
/// <param name="Enforces">Whether warnings are errors.</param>
/// <param name="IsStrict">Whether doubts count like sums that are not analysed, and every sum needs a ledger.</param>
internal sealed record BuildSettings(
    string? RootNamespace,
    string ProjectDirectory,
    string? WorkDirectory,
    bool Enforces,
    bool IsStrict
)
{
    /// <summary>A compiler feature, not a build property, because an IDE shares the file of properties with real builds.</summary>
    private const string ReportFeature = "leakage-report";

    public bool IsTestProject { get; init; }

    public static BuildSettings From(AnalyzerConfigOptionsProvider provider)
    {
        var options = provider.GlobalOptions;
        return new BuildSettings(
            ReadText(options, "RootNamespace"),
            ReadPath(options, "_LeakageProjectDirectory") ?? ReadText(options, "ProjectDir") ?? "",
            ReadPath(options, "_LeakageWorkDirectory"),
            ReadFlag(options, "LeakageEnforce"),
            ReadFlag(options, "LeakageStrict")
        )
        {
            IsTestProject = ReadFlag(options, "IsTestProject"),
        };
    }

    /// <summary>False in an editor, so that charts cost nothing while typing.</summary>
    public static bool IsBuild(Compilation compilation) =>
        compilation.SyntaxTrees.Take(1).Any(tree => tree.Options.Features.ContainsKey(ReportFeature));

    /// <summary>"Study.cs:17", from the project's folder. A file outside it, or a generated one, goes by its name alone.</summary>
    public string Describe(Location location)
    {
        var span = location.GetLineSpan();
        string path = span.Path.Replace('\\', '/');
        string root = ProjectDirectory.Replace('\\', '/').TrimEnd('/') + "/";
        bool isInProject = root.Length > 1 && path.StartsWith(root, StringComparison.Ordinal);
        bool isGenerated = path.EndsWith(".g.cs", StringComparison.Ordinal);
        string file = isInProject && !isGenerated ? path.Substring(root.Length) : Words.FileName(path);
        return FormattableString.Invariant($"{file}:{span.StartLinePosition.Line + 1}");
    }

    private static string? ReadText(AnalyzerConfigOptions options, string property) =>
        options.TryGetValue("build_property." + property, out string? value) ? value : null;

    private static bool ReadFlag(AnalyzerConfigOptions options, string property) =>
        string.Equals(ReadText(options, property)?.Trim(), "true", StringComparison.OrdinalIgnoreCase);

    /// <summary>Paths come as base64, since the file of properties would cut them at a '#' or ';'.</summary>
    private static string? ReadPath(AnalyzerConfigOptions options, string property) =>
        ReadText(options, property) is { Length: > 0 } encoded
            ? Encoding.UTF8.GetString(Convert.FromBase64String(encoded))
            : null;
}
