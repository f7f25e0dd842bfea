using System.Diagnostics;

namespace Leakage.Benchmarks;

internal sealed record TimedBuild(double Seconds, string Output, string Errors);

/// <summary>A user's project in a temporary folder. Every build of it has a changed file, so no cache has seen its work.</summary>
internal sealed class ScratchProject
{
    public const string RosterFile = "roster.csv";

    private readonly string folder;

    /// <param name="name">What the results call it.</param>
    /// <param name="folder">An empty folder, beside those of the other projects.</param>
    /// <param name="feed">Where the package is; null for a project without it.</param>
    /// <param name="files">The sources and rosters, by name.</param>
    public ScratchProject(string name, string folder, string feed, IReadOnlyDictionary<string, string> files)
    {
        Name = name;
        this.folder = folder;
        File.WriteAllText(Path.Combine(folder, "Project.csproj"), ProjectFile(feed));
        foreach (var (file, text) in files)
        {
            File.WriteAllText(Path.Combine(folder, file), text);
        }

        Run("dotnet", ["build", "-v:q"]);
    }

    public string Name { get; }

    public TimedBuild Build(params string[] options) => Run("dotnet", ["build", "--no-restore", .. options]);

    /// <summary>Without the server the compiler is a child process, whose peak GNU time can see.</summary>
    public string PeakMemory()
    {
        string[] build = ["dotnet", "build", "--no-restore", "-v:q", "-p:UseSharedCompilation=false"];
        return Run("/usr/bin/time", ["-f", "%M KB", .. build]).Errors;
    }

    private static string ProjectFile(string feed)
    {
        if (feed is null)
        {
            return """
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
                </Project>
                """;
        }

        return $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <RestoreSources>{feed}</RestoreSources>
                <RestorePackagesPath>../packages</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Leakage.Analyzers" Version="*" />
                <AdditionalFiles Include="*.csv" />
              </ItemGroup>
            </Project>
            """;
    }

    private TimedBuild Run(string program, string[] arguments)
    {
        ChangeAFile();
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            UseShellExecute = false,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(start);
        string output = process.StandardOutput.ReadToEnd();
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0 || output.Contains("warning LEAK", StringComparison.Ordinal))
        {
            throw new InvalidOperationException(output + errors);
        }

        return new TimedBuild(watch.Elapsed.TotalSeconds, output, errors.Trim());
    }

    private void ChangeAFile()
    {
        string roster = Path.Combine(folder, RosterFile);
        File.AppendAllText(File.Exists(roster) ? roster : Directory.GetFiles(folder, "*.cs")[0], "\n");
    }
}
