using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Leakage.Benchmarks;

/// <summary>
/// Whole builds against the packed package, taken in turns and in both orders so that a busy moment hits every project alike. Each build has
/// a changed file, and the roster builds a changed roster, so that no cache has seen their work.
/// </summary>
internal sealed class BuildBenchmarks(string feed) : IDisposable
{
    private const string Normal = "Distribution.Normal, StdDev = 1";
    private const string Salary = "Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542";

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("leakage-benchmarks");

    public void PlainCode()
    {
        var plain = Enumerable.Range(0, 500).Select(file => ($"File{file}.cs", Plain(file))).ToList();
        string with = Create("with", true, plain);
        Compare(21, true, ("100,000 lines without the package", Create("without", false, plain)), ("with it", with));

        // Whole builds differ by more than 1% from one to the next, so ask the compiler and MSBuild for our share of each.
        for (int round = 0; round < 5; round++)
        {
            var (seconds, output, _) = Build(
                with,
                "dotnet",
                "build",
                "--no-restore",
                "-v:d",
                "-tl:off",
                "-clp:PerformanceSummary",
                "-p:ReportAnalyzer=true"
            );
            double Total(string pattern) =>
                Regex
                    .Matches(output, pattern, RegexOptions.Multiline, TimeSpan.FromMinutes(1))
                    .Select(match => double.Parse(match.Groups["time"].Value))
                    .DefaultIfEmpty(double.NaN)
                    .Sum();
            double compiler = Total(@"(?<time>\d+\.\d+) +<?\d+ +Leakage\.Analyzers, Version"),
                targets = Total(@"^ *(?<time>\d+) ms +_Leakage") / 1000;
            Console.WriteLine(
                $"Of {seconds:F2} s, the analyzer and generator took {compiler:F3} s and the targets {targets:F3} s: {(compiler + targets) / seconds:P2}"
            );
        }
    }

    public void Rosters()
    {
        string Study(string name, string input, int people) =>
            Create(
                name,
                true,
                [
                    ("Study.cs", Roster.Study(input)),
                    ("roster.csv", Roster.Csv(people, people < 1000 ? 2 : Roster.Groups)),
                ]
            );
        string million = Study("million", Normal, 1_000_000);
        (string, string)[] projects =
        [
            ("A tiny roster", Study("tiny", Normal, 100)),
            ("100,000 people", Study("normal", Normal, 100_000)),
            ("log-normal", Study("salary", Salary, 100_000)),
            ("1,000,000 people", million),
        ];
        Compare(5, true, projects);
        Compare(3, false, projects);

        // Without the server the compiler is a child process, whose peak GNU time can see.
        Console.WriteLine(
            "Peak memory for 1,000,000 people: "
                + Build(
                    million,
                    "/usr/bin/time",
                    "-f",
                    "%M KB",
                    "dotnet",
                    "build",
                    "--no-restore",
                    "-v:q",
                    "-p:UseSharedCompilation=false"
                ).Errors
        );
    }

    public void Dispose() => root.Delete(recursive: true);

    private static string Plain(int file) =>
        $"using System.Linq;\npublic class C{file}\n{{\n"
        + string.Concat(
            Enumerable
                .Range(0, 28)
                .Select(method =>
                    $$"""
                            public int M{{method}}(int[] values)
                            {
                                int total = values.Where(value => value > {{method}}).Sum();
                                foreach (int value in values) total += value % {{method + 2}};
                                return total.ToString().Length;
                            }


                        """
                )
        )
        + "}\n";

    private string Create(string name, bool hasPackage, IEnumerable<(string Name, string Text)> files)
    {
        string folder = root.CreateSubdirectory(name).FullName;
        string package = hasPackage
            ? """<PackageReference Include="Leakage.Analyzers" Version="*" /><AdditionalFiles Include="*.csv" />"""
            : "";
        string project = $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><TargetFramework>net10.0</TargetFramework><RestoreSources>{feed}</RestoreSources><RestorePackagesPath>../packages</RestorePackagesPath></PropertyGroup>
              <ItemGroup>{package}</ItemGroup>
            </Project>
            """;
        foreach (var (file, text) in files.Append(("Project.csproj", project)))
        {
            File.WriteAllText(Path.Combine(folder, file), text);
        }

        Build(folder, "dotnet", "build", "-v:q");
        return folder;
    }

    private static void Compare(int rounds, bool hasServer, params (string Name, string Folder)[] projects)
    {
        int warming = hasServer ? 2 : 0;
        var seconds = Enumerable
            .Range(0, warming + rounds)
            .SelectMany(round =>
                (round % 2 == 0 ? projects : Enumerable.Reverse(projects)).Select(project =>
                    (
                        project.Name,
                        Build(
                            project.Folder,
                            "dotnet",
                            "build",
                            "--no-restore",
                            "-v:q",
                            $"-p:UseSharedCompilation={hasServer}"
                        ).Seconds
                    )
                )
            )
            .Skip(warming * projects.Length)
            .ToLookup(time => time.Name, time => time.Seconds);
        double Median(string name) => seconds[name].Order().ElementAt(rounds / 2);
        Console.WriteLine((hasServer ? "With" : "Without") + " the compiler server:");
        foreach (var (name, _) in projects)
        {
            Console.WriteLine(
                $"  {name}: {Median(name):F2} s ({seconds[name].Min():F2} to {seconds[name].Max():F2}), a ratio of {Median(name) / Median(projects[0].Name):F3}"
            );
        }
    }

    private static (double Seconds, string Output, string Errors) Build(
        string folder,
        string program,
        params string[] arguments
    )
    {
        File.AppendAllText(
            Directory.GetFiles(folder, "roster.csv").FirstOrDefault() ?? Directory.GetFiles(folder, "*.cs")[0],
            "\n"
        );
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                UseShellExecute = false,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        string output = process.StandardOutput.ReadToEnd(),
            errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 && !output.Contains("warning LEAK", StringComparison.Ordinal)
            ? (watch.Elapsed.TotalSeconds, output, errors.Trim())
            : throw new InvalidOperationException(output + errors);
    }
}
