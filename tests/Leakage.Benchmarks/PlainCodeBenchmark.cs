using System.Diagnostics;

namespace Leakage.Benchmarks;

/// <summary>
/// What the package costs a project of 100,000 lines that has no annotation. Whole builds vary too much to show 1%, so the
/// compiler and MSBuild are measured apart.
/// </summary>
internal sealed class PlainCodeBenchmark(string feed) : IDisposable
{
    private const int IdleBuildPairs = 7;

    private static readonly TimeSpan CompilingTime = TimeSpan.FromSeconds(80);

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("leakage-benchmarks");

    public async Task RunAsync()
    {
        var files = Enumerable.Range(0, 500).ToDictionary(number => $"File{number}.cs", PlainClass);
        var with = new ScratchProject(
            "the project with the package",
            root.CreateSubdirectory("with").FullName,
            feed,
            files
        );
        var without = new ScratchProject(
            "the project without it",
            root.CreateSubdirectory("bare").FullName,
            feed: null,
            files
        );

        await CompareCompilersAsync(with, without);
        double wholeBuild = without.Build("-v:q").Seconds;
        double added = Timing.Median(
            Enumerable.Range(0, IdleBuildPairs).Select(_ => with.TimeIdleBuild() - without.TimeIdleBuild())
        );
        Console.WriteLine(
            $"MSBuild: {1000 * added:F0} ms more, which is {added / wholeBuild:P1} of a whole build of {wholeBuild:F1} s"
        );
    }

    public void Dispose() => root.Delete(recursive: true);

    /// <summary>
    /// Both compile at the same moment, so that a change in the machine's speed hits them alike. They swap servers within
    /// each round, so that a difference between the servers cancels.
    /// </summary>
    private static async Task CompareCompilersAsync(ScratchProject with, ScratchProject without)
    {
        using var first = new CompilerServer(with.CompilerFolder);
        using var second = new CompilerServer(with.CompilerFolder);
        async Task<double> RoundAsync()
        {
            double[] straight = await Task.WhenAll(first.CompileAsync(with), second.CompileAsync(without));
            double[] swapped = await Task.WhenAll(second.CompileAsync(with), first.CompileAsync(without));
            return (straight[0] + swapped[0]) / (straight[1] + swapped[1]);
        }

        // The first round warms up.
        await RoundAsync();

        var ratios = new List<double>();
        var watch = Stopwatch.StartNew();
        while (ratios.Count < 3 || watch.Elapsed < CompilingTime)
        {
            ratios.Add(await RoundAsync());
        }

        double mean = ratios.Average();
        double variance = ratios.Sum(ratio => (ratio - mean) * (ratio - mean)) / (ratios.Count - 1);
        Console.WriteLine(
            $"The compiler's processor time: a ratio of {mean:F3}, with a standard error of "
                + $"{Math.Sqrt(variance / ratios.Count):F3} over {2 * ratios.Count} pairs"
        );
    }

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
}
