using System.Text.RegularExpressions;

namespace Leakage.Benchmarks;

/// <summary>Whole builds against the packed package.</summary>
internal sealed class BuildBenchmarks(string feed) : IDisposable
{
    private const string Normal = "Distribution.Normal, StdDev = 1";
    private const string Salary = "Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542";

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("leakage-benchmarks");

    public void PlainCode()
    {
        var files = Enumerable.Range(0, 500).ToDictionary(number => $"File{number}.cs", PlainClass);
        var with = new ScratchProject("with it", NewFolder(), feed, files);
        var without = new ScratchProject("100,000 lines without the package", NewFolder(), feed: null, files);
        Compare([without, with], rounds: 21, hasServer: true);

        // Whole builds differ by more than 1% from one to the next, so the compiler and MSBuild are asked for our share.
        for (int round = 0; round < 5; round++)
        {
            PrintOurShare(with);
        }
    }

    public void Rosters()
    {
        var million = RosterProject("1,000,000 people", Normal, Roster.Csv(1_000_000));
        ScratchProject[] projects =
        [
            RosterProject("A tiny roster", Normal, Roster.Csv(100, groups: 2)),
            RosterProject("100,000 people", Normal, Roster.Csv(100_000)),
            RosterProject("log-normal", Salary, Roster.Csv(100_000)),
            million,
        ];
        Compare(projects, rounds: 5, hasServer: true);
        Compare(projects, rounds: 3, hasServer: false);
        Console.WriteLine($"Peak memory for 1,000,000 people: {million.PeakMemory()}");
    }

    public void Dispose() => root.Delete(recursive: true);

    /// <summary>About 200 lines that have nothing to do with any study.</summary>
    private static string PlainClass(int number)
    {
        string methods = string.Concat(Enumerable.Range(0, 28).Select(PlainMethod));
        return $"using System.Linq;\npublic class C{number}\n{{\n{methods}}}\n";
    }

    private static string PlainMethod(int number) =>
        $$"""
                public int M{{number}}(int[] values)
                {
                    int total = values.Where(value => value > {{number}}).Sum();
                    foreach (int value in values) total += value % {{number + 2}};
                    return total.ToString().Length;
                }


            """;

    private static void PrintOurShare(ScratchProject project)
    {
        var build = project.Build("-v:d", "-tl:off", "-clp:PerformanceSummary", "-p:ReportAnalyzer=true");
        double compiler = TotalTime(build.Output, @"(?<time>\d+\.\d+) +<?\d+ +Leakage\.Analyzers, Version");
        double targets = TotalTime(build.Output, @"^ *(?<time>\d+) ms +_Leakage") / 1000;
        Console.WriteLine(
            $"Of {build.Seconds:F2} s, the analyzer and generator took {compiler:F3} s and the targets {targets:F3} s: "
                + $"{(compiler + targets) / build.Seconds:P2}"
        );
    }

    /// <summary>NaN if the log has no such line, so that a change of its format cannot look like speed.</summary>
    private static double TotalTime(string log, string pattern)
    {
        var lines = Regex.Matches(log, pattern, RegexOptions.Multiline, TimeSpan.FromMinutes(1));
        return lines.Count == 0 ? double.NaN : lines.Sum(line => double.Parse(line.Groups["time"].Value));
    }

    /// <summary>Builds in turns and in both orders, so that a busy moment hits every project alike.</summary>
    private static void Compare(ScratchProject[] projects, int rounds, bool hasServer)
    {
        int warmUpRounds = hasServer ? 2 : 0;
        var seconds = projects.ToDictionary(project => project, _ => new List<double>());
        for (int round = 0; round < warmUpRounds + rounds; round++)
        {
            foreach (var project in round % 2 == 0 ? projects : Enumerable.Reverse(projects))
            {
                var build = project.Build("-v:q", $"-p:UseSharedCompilation={hasServer}");
                if (round >= warmUpRounds)
                {
                    seconds[project].Add(build.Seconds);
                }
            }
        }

        Console.WriteLine($"{(hasServer ? "With" : "Without")} the compiler server:");
        double baseline = Timing.Median(seconds[projects[0]]);
        foreach (var project in projects)
        {
            var times = seconds[project];
            double median = Timing.Median(times);
            Console.WriteLine(
                $"  {project.Name}: {median:F2} s ({times.Min():F2} to {times.Max():F2}), a ratio of {median / baseline:F3}"
            );
        }
    }

    private ScratchProject RosterProject(string name, string input, string csv)
    {
        var files = new Dictionary<string, string>
        {
            ["Study.cs"] = Roster.Study(input),
            [ScratchProject.RosterFile] = csv,
        };
        return new ScratchProject(name, NewFolder(), feed, files);
    }

    private string NewFolder() => root.CreateSubdirectory($"project{root.GetDirectories().Length}").FullName;
}
