using System.Diagnostics;

namespace Leakage.Benchmarks;

internal sealed record TimedBuild(double Seconds, string Output, string Errors);

/// <summary>A user's project in a temporary folder. A timed build of it has a changed file, so no cache has seen its work.</summary>
internal sealed class ScratchProject
{
    public const string RosterFile = "roster.csv";

    /// <summary>Holds the arguments of the first compilation.</summary>
    public const string ArgumentsFile = "arguments.rsp";

    private const string CompilerFile = "compiler.txt";

    private const string KeepArguments = $"""
        <Target Name="KeepArguments" AfterTargets="CoreCompile" Condition="!Exists('{ArgumentsFile}')">
          <ItemGroup><Kept Include="@(CscCommandLineArgs)" Condition="'%(Identity)' != '/noconfig'" /></ItemGroup>
          <WriteLinesToFile File="{ArgumentsFile}" Lines="@(Kept)" />
          <WriteLinesToFile File="{CompilerFile}" Lines="$(RoslynTargetsPath)/bincore" />
        </Target>
        """;

    /// <param name="name">What the results call it.</param>
    /// <param name="folder">An empty folder, beside those of the other projects.</param>
    /// <param name="feed">Where the package is; null for a project without it.</param>
    /// <param name="files">The sources and rosters, by name.</param>
    public ScratchProject(string name, string folder, string feed, IReadOnlyDictionary<string, string> files)
    {
        Name = name;
        Folder = folder;
        File.WriteAllText(Path.Combine(folder, "Project.csproj"), ProjectFile(feed));
        foreach (var (file, text) in files)
        {
            File.WriteAllText(Path.Combine(folder, file), text);
        }

        Run("dotnet", ["build", "-v:q", "-p:ProvideCommandLineArgs=true"]);
    }

    public string Name { get; }

    public string Folder { get; }

    /// <summary>Where csc.dll is.</summary>
    public string CompilerFolder => File.ReadAllText(Path.Combine(Folder, CompilerFile)).Trim();

    public TimedBuild Build(params string[] options)
    {
        ChangeAFile();
        return Run("dotnet", ["build", "--no-restore", .. options]);
    }

    /// <summary>The seconds of a build that finds nothing to compile.</summary>
    public double TimeIdleBuild() => Run("dotnet", ["build", "--no-restore", "-v:q"]).Seconds;

    /// <summary>Without the server the compiler is a child process, whose peak GNU time can see.</summary>
    public string PeakMemory()
    {
        ChangeAFile();
        string[] build = ["dotnet", "build", "--no-restore", "-v:q", "-p:UseSharedCompilation=false"];
        return Run("/usr/bin/time", ["-f", "%M KB", .. build]).Errors;
    }

    private static string ProjectFile(string feed)
    {
        if (feed is null)
        {
            return $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
                  {KeepArguments}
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
              {KeepArguments}
            </Project>
            """;
    }

    private TimedBuild Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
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
        string roster = Path.Combine(Folder, RosterFile);
        File.AppendAllText(File.Exists(roster) ? roster : Directory.GetFiles(Folder, "*.cs")[0], "\n");
    }
}
