using Leakage.Engine;

namespace PaperFigures;

/// <summary>The figures and the table of the paper's sections on two and more executions. Counts are of spectators, with the target on top.</summary>
internal static class RepeatedExecutions
{
    private static readonly Input Normal = Input.Normal(0, 2);

    // The target's weight in each of two executions.
    private static readonly double[] InBoth = [1, 1];
    private static readonly double[] InOne = [1, 0];

    public static IEnumerable<Chart> Charts() =>
        [
            TwoExecutions(size: 6),
            TwoExecutions(size: 10),
            TwoExecutions(size: 24),
            FixedNumberShared(),
            ThreeExecutions(),
            BestOverlap(),
        ];

    public static string[][] Table() =>
        [
            ["Overlap", "40%", "50%", "60%"],
            TableRow("In one", InOne),
            TableRow("In both", InBoth),
        ];

    private static string[] TableRow(string name, double[] target)
    {
        const int Size = 10;
        double once = Loss.Of(Normal, Size + 1).Bits;
        string Increase(int shared) => $"{100 * (LossBits(Size, shared, target) / once - 1):F1}%";

        return [name, Increase(4), Increase(5), Increase(6)];
    }

    private static Chart TwoExecutions(int size)
    {
        double prior = Normal.PriorBits();
        var overlaps = Enumerable.Range(0, size + 1);
        var chart = new Chart($"Two executions of {size} spectators", "shared spectators", "entropy kept (bits)");
        chart.AddLine("one execution", overlaps, _ => prior - Loss.Of(Normal, size + 1).Bits);
        chart.AddLine("in both", overlaps, shared => prior - LossBits(size, shared, InBoth));
        chart.AddLine("in one of the two", overlaps, shared => prior - LossBits(size, shared, InOne));
        return chart;
    }

    private static Chart FixedNumberShared()
    {
        var chart = new Chart(
            "In both of two executions, with a fixed number shared",
            "spectators in each",
            "loss (bits)"
        );
        for (int shared = 0; shared <= 12; shared += 4)
        {
            var sizes = Enumerable.Range(shared + 1, 32 - shared);
            chart.AddLine($"{shared} shared", sizes, size => LossBits(size, shared, InBoth));
        }

        return chart;
    }

    private static Chart ThreeExecutions()
    {
        var overlaps = Enumerable.Range(0, 17);
        var chart = new Chart("Three executions of 24 spectators", "spectators shared by every two", "loss (bits)");
        chart.AddLine("in 1 of them", overlaps, shared => LossBits(24, shared, [1, 0, 0]));
        chart.AddLine("in 2 of them", overlaps, shared => LossBits(24, shared, [1, 1, 0]));
        chart.AddLine("in 3 of them", overlaps, shared => LossBits(24, shared, [1, 1, 1]));
        return chart;
    }

    private static Chart BestOverlap()
    {
        var sizes = Enumerable.Range(4, 61);
        var chart = new Chart("The best pairwise overlap", "spectators in each", "shared (%)");
        for (int executions = 2; executions <= 4; executions++)
        {
            chart.AddLine($"{executions} executions", sizes, size =>
                100.0 * Planning.BestOverlap(executions, size) / size
            );
        }

        return chart;
    }

    /// <summary>The target's loss where each execution has some spectators of its own, and the shared ones are in all.</summary>
    private static double LossBits(int size, int shared, double[] target)
    {
        int executions = target.Length;
        List<Cohort> cohorts = [new Cohort(Normal, 1, target)];
        if (shared < size)
        {
            for (int execution = 0; execution < executions; execution++)
            {
                var weights = new double[executions];
                weights[execution] = 1;
                cohorts.Add(new Cohort(Normal, size - shared, weights));
            }
        }

        if (shared > 0)
        {
            cohorts.Add(new Cohort(Normal, shared, [.. Enumerable.Repeat(1.0, executions)]));
        }

        return Loss.OfEach(cohorts)[0].Bits;
    }
}
