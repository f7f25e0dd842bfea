namespace Leakage.Benchmarks;

/// <summary>Whole builds of rosters against the packed package.</summary>
internal sealed class BuildBenchmarks(string feed) : IDisposable
{
    private const string Normal = "Distribution.Normal, StdDev = 1";
    private const string Salary = "Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542";

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("leakage-benchmarks");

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
        Compare(projects, rounds: 3, hasServer: true);
        Compare(projects, rounds: 1, hasServer: false);
        Console.WriteLine($"Peak memory for 1,000,000 people: {million.PeakMemory()}");
    }

    public void Dispose() => root.Delete(recursive: true);

    /// <summary>Builds in turns and in both orders, so that a busy moment hits every project alike.</summary>
    private static void Compare(ScratchProject[] projects, int rounds, bool hasServer)
    {
        int warmUpRounds = hasServer ? 1 : 0;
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
