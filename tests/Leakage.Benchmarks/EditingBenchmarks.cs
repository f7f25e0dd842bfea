using System.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.Benchmarks;

/// <summary>How long an edit takes to judge, and how soon the next edit can cancel that.</summary>
internal static class EditingBenchmarks
{
    private const string Salary = "Distribution.LogNormal, Mu = 1.6702, SigmaSquared = 0.145542, Resolution = 1";
    private const string FourValues = "Distribution.Uniform, Min = 0, Max = 3";

    public static async Task RunAsync()
    {
        await EditAsync("within budget", budget: 0.2);
        await EditAsync("over budget, with advice", budget: 0.02);
        await DocumentsBenchmark.RunAsync();
        await CancelAsync("100,000 people", Roster.Study(Salary), Roster.Csv(100_000), stepMilliseconds: 30);
        await CancelAsync("1,000,000 people", Roster.Study(Salary), Roster.Csv(1_000_000), stepMilliseconds: 200);

        string grid = Panel(FourValues, count: 40, budget: 0.2, years: 3);
        await CancelAsync("three executions on a grid", grid, csv: null, stepMilliseconds: 10);
    }

    private static async Task EditAsync(string name, double budget)
    {
        var studyEdits = new List<double>();
        var otherEdits = new List<double>();
        for (int count = 13; count < 113; count++)
        {
            string source = Panel(Salary, count, budget, years: 10);
            studyEdits.Add(await Keystroke.TimeAsync(source, null, CancellationToken.None));
            otherEdits.Add(await Keystroke.TimeAsync(source + " ", null, CancellationToken.None));
        }

        // The first half warms up.
        double study = Timing.Median(studyEdits.Skip(studyEdits.Count / 2));
        double other = Timing.Median(otherEdits.Skip(otherEdits.Count / 2));
        Console.WriteLine(
            $"A count changed in 10 log-normal executions, {name}: {study:F1} ms, "
                + $"{study / other:F1} times an edit that touches no study ({other:F1} ms)"
        );
    }

    /// <summary>Each year sums two neighbouring sets. The second set has <paramref name="count"/> people.</summary>
    private static string Panel(string input, int count, double budget, int years)
    {
        var sets = Enumerable
            .Range(0, years + 1)
            .Select(i => $"[Participants({(i == 1 ? count : 12 + i)})] double[] c{i};");
        var sums = Enumerable.Range(0, years).Select(i => $"double Year{i}() => Sum(c{i}.Concat(c{i + 1}));");
        return $$"""
            using System.Linq; using Leakage;
            [PrivateInput({{input}}), LossBudget(Bits = {{budget}})]
            class Study
            {
                [SecureSum] static double Sum(System.Collections.Generic.IEnumerable<double> inputs) => 0;
                {{string.Concat(sets)}}
                {{string.Concat(sums)}}
            }
            """;
    }

    /// <summary>Cancels at twenty moments spread over the work, each on a study and a file that no cache has seen.</summary>
    private static async Task CancelAsync(string name, string source, string csv, int stepMilliseconds)
    {
        var delays = new List<double>();
        for (int moment = 1; moment <= 20; moment++)
        {
            string newSource = source.Replace("Bits = 0.", $"Bits = {moment}.", StringComparison.Ordinal);
            var newRoster = csv is null ? null : SourceText.From(csv + new string('\n', moment));

            // An IDE has the checksum before it asks us.
            _ = newRoster?.GetChecksum();
            if (await DelayOfCancellingAsync(newSource, newRoster, moment * stepMilliseconds) is { } delay)
            {
                delays.Add(delay);
            }
        }

        Console.WriteLine($"Cancelling {name}: stopped within {delays.Max():F0} ms at each of {delays.Count} moments");
    }

    /// <summary>In milliseconds. Null if the work had ended before it was cancelled.</summary>
    private static async Task<double?> DelayOfCancellingAsync(string source, SourceText roster, int afterMilliseconds)
    {
        using var cancellation = new CancellationTokenSource();
        var work = Task.Run(() => Keystroke.TimeAsync(source, roster, cancellation.Token), CancellationToken.None);
        await Task.Delay(afterMilliseconds, CancellationToken.None);

        var watch = Stopwatch.StartNew();
        await cancellation.CancelAsync();
        await Task.WhenAny(work);
        return work.IsCanceled ? watch.Elapsed.TotalMilliseconds : null;
    }
}
