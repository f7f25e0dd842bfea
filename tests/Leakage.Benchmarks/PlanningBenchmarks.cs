using System.Diagnostics;
using Leakage.Engine;

namespace Leakage.Benchmarks;

/// <summary>Plans a table of 30,000 people in three dimensions, with every total, under the budget of a sum of 6.</summary>
internal static class PlanningBenchmarks
{
    private const int People = 30_000;

    private static readonly int[] LabelCounts = [24, 16, 8];

    public static void Run()
    {
        var normal = Input.Normal(0, 1);
        var budget = Budget.Bits(Loss.Of(normal, 6).Bits);
        Plan("Normal", normal, budget);
        Plan("LogNormal", Input.LogNormal(1.6702, 0.145542), budget);
    }

    private static void Plan(string name, Input input, Budget budget)
    {
        var table = Table(input);
        int cells = table[0].Weights.Count;
        var watch = Stopwatch.StartNew();
        int kept = cells - Planning.ExecutionsToWithhold(table, budget)!.Count;
        Console.WriteLine(
            FormattableString.Invariant($"{name}: keeps {kept} of {cells} cells in {watch.Elapsed.TotalSeconds:F1} s")
        );
    }

    private static List<Cohort> Table(Input input)
    {
        // Squaring makes the first labels common and the last ones rare, as in a payroll.
        var random = new Random(1);
        int Label(int dimension) => (int)(LabelCounts[dimension] * Math.Pow(random.NextDouble(), 2));

        var groups = Enumerable.Range(0, People).CountBy(_ => new Cell(Label(0), Label(1), Label(2))).ToList();
        var positions = groups
            .SelectMany(group => group.Key.WithTotals())
            .Distinct()
            .Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index);
        var cohorts = new List<Cohort>();
        foreach (var (cell, size) in groups)
        {
            var weights = new double[positions.Count];
            foreach (var sum in cell.WithTotals())
            {
                weights[positions[sum]] = 1;
            }

            cohorts.Add(new Cohort(input, size, weights));
        }

        return cohorts;
    }

    /// <summary>A label of null is the total over that dimension.</summary>
    private sealed record Cell(int? A, int? B, int? C)
    {
        public IEnumerable<Cell> WithTotals() =>
            from a in new[] { null, A }
            from b in new[] { null, B }
            from c in new[] { null, C }
            select new Cell(a, b, c);
    }
}
