using System.Diagnostics;

namespace Leakage.Benchmarks;

/// <summary>
/// Whole builds against the packed package, taken in turns so that a busy moment hits every project alike. Each build has
/// a changed file, and the roster builds a changed roster, so that no cache has seen their work.
/// </summary>
internal static class BuildBenchmarks
{
    private const string Normal = "Distribution.Normal, StdDev = 1";
    private const string Salary = "Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542";

    public static void Run(string feed)
    {
        var root = Directory.CreateTempSubdirectory("leakage-benchmarks");
        string Project(string name, bool hasPackage, IEnumerable<(string Name, string Text)> files) => Create(root.CreateSubdirectory(name).FullName, hasPackage ? feed : null, files);
        string Study(string name, string input, int people) => Project(name, true, [("Study.cs", Roster.Study(input)), ("roster.csv", Roster.Csv(people, people < 1000 ? 2 : Roster.Groups))]);
        try
        {
            var plain = Enumerable.Range(0, 500).Select(file => ($"File{file}.cs", Plain(file))).ToList();
            Compare(15, ("100,000 lines without the package", Project("without", false, plain)), ("with it", Project("with", true, plain)));
            Compare(5, ("A tiny roster", Study("tiny", Normal, 100)), ("100,000 people", Study("normal", Normal, 100_000)), ("log-normal", Study("salary", Salary, 100_000)), ("1,000,000 people", Study("million", Normal, 1_000_000)));

            // Without the server the compiler is a child process, whose peak GNU time can see.
            Console.WriteLine("Peak memory for 1,000,000 people: " + Build(Path.Combine(root.FullName, "million"), "/usr/bin/time", "-f", "%M KB", "dotnet", "build", "--no-restore", "-v:q", "-p:UseSharedCompilation=false").Errors);
        }
        finally
        {
            root.Delete(recursive: true);
        }
    }

    private static string Plain(int file) => $"using System.Linq;\npublic class C{file}\n{{\n" + string.Concat(Enumerable.Range(0, 28).Select(method => $$"""
            public int M{{method}}(int[] values)
            {
                int total = values.Where(value => value > {{method}}).Sum();
                foreach (int value in values) total += value % {{method + 2}};
                return total.ToString().Length;
            }


        """)) + "}\n";

    private static string Create(string folder, string feed, IEnumerable<(string Name, string Text)> files)
    {
        string package = feed is null ? "" : """<PackageReference Include="Leakage.Analyzers" Version="*" /><AdditionalFiles Include="*.csv" />""";
        string project = $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><TargetFramework>net10.0</TargetFramework><RestoreSources>{feed ?? folder}</RestoreSources><RestorePackagesPath>../packages</RestorePackagesPath></PropertyGroup>
              <ItemGroup>{package}</ItemGroup>
            </Project>
            """;
        foreach (var (name, text) in files.Append(("Project.csproj", project)))
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        Build(folder, "dotnet", "build", "-v:q");
        return folder;
    }

    private static void Compare(int rounds, params (string Name, string Folder)[] projects)
    {
        foreach (bool hasServer in new[] { true, false })
        {
            var seconds = Enumerable.Range(0, hasServer ? rounds + 2 : 3).SelectMany(round => projects.Select(project =>
                (project.Name, Build(project.Folder, "dotnet", "build", "--no-restore", "-v:q", $"-p:UseSharedCompilation={hasServer}").Seconds))).Skip(hasServer ? 2 * projects.Length : 0).ToLookup(time => time.Name, time => time.Seconds);
            double Median(string name) => seconds[name].Order().ElementAt(seconds[name].Count() / 2);
            Console.WriteLine((hasServer ? "With" : "Without") + " the compiler server. "
                + string.Join("; ", projects.Select(project => $"{project.Name}: {Median(project.Name):F2} s, {Median(project.Name) / Median(projects[0].Name):F3}")));
        }
    }

    private static (double Seconds, string Errors) Build(string folder, string program, params string[] arguments)
    {
        File.AppendAllText(Directory.GetFiles(folder, "roster.csv").FirstOrDefault() ?? Directory.GetFiles(folder, "*.cs")[0], "\n");
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, UseShellExecute = false, RedirectStandardOutput = true, RedirectStandardError = true });
        string output = process.StandardOutput.ReadToEnd(), errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 && !output.Contains("LEAK", StringComparison.Ordinal) ? (watch.Elapsed.TotalSeconds, errors.Trim()) : throw new InvalidOperationException(output + errors);
    }
}
