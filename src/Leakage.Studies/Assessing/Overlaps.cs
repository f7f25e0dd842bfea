using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>How many people every two executions share, the attacker's left out.</summary>
internal sealed class Overlaps
{
    private const int MaxRows = 1_000;

    private readonly Population population;
    private readonly long[] sizes;
    private readonly List<Pair> pairs = [];

    public Overlaps(Population population, CancellationToken cancellation)
    {
        (this.population, sizes) = (population, new long[population.Study.Executions.Count]);
        int[] local = new int[sizes.Length];
        foreach (var component in population.Components)
        {
            int[] executions = component.Executions;
            long[][] shared = [.. executions.Select((execution, index) => new long[(local[execution] = index) + 1])];
            foreach (var cohort in component.Cohorts)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int i = 0; i < cohort.Executions.Length; i++)
                {
                    long[] row = shared[local[cohort.Executions[i]]];
                    for (int j = 0; j <= i; j++)
                    {
                        row[local[cohort.Executions[j]]] += cohort.Size;
                    }
                }
            }

            for (int i = 0; i < executions.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                sizes[executions[i]] = shared[i][i];
                for (int j = 0; j < i; j++)
                {
                    if (shared[i][j] > 0)
                    {
                        pairs.Add(
                            new Pair(
                                executions[j],
                                executions[i],
                                shared[i][j],
                                (double)shared[i][j] / Math.Max(shared[i][i], shared[j][j])
                            )
                        );
                    }
                }
            }
        }
    }

    public long Omitted => Math.Max(0, pairs.Count - MaxRows);

    public long Size(int execution) => sizes[execution];

    public int Smallest(int[] executions) => executions.OrderBy(Size).First();

    /// <summary>The greatest overlap that the smallest of these executions, which protects least, has with another that is not the same people.</summary>
    public Pair? Greatest(int[] executions)
    {
        int smallest = Smallest(executions);
        Pair? greatest = null;
        foreach (var pair in pairs)
        {
            bool counts =
                pair.Fraction < 1
                && !(pair.Fraction <= greatest?.Fraction)
                && (pair.First == smallest || pair.Second == smallest);
            greatest = counts ? pair : greatest;
        }

        return greatest;
    }

    public List<OverlapRow> Rows(CancellationToken cancellation) =>
        [
            .. Ranking
                .Top(pairs.Count, index => (long)(pairs[index].Fraction * uint.MaxValue), MaxRows, cancellation)
                .Select(index => pairs[index])
                .Select(pair => new OverlapRow(
                    population.Study.Executions[pair.First].Name,
                    population.Study.Executions[pair.Second].Name,
                    pair.Shared,
                    pair.Fraction
                )),
        ];

    /// <summary>LEAK004, for the pair at each place that is furthest out of range.</summary>
    public IEnumerable<Finding> Findings()
    {
        var executions = population.Study.Executions;
        return pairs
            .Where(pair => pair.Fraction < 1 && executions[pair.First].Ranges.Count > 0)
            .SelectMany(pair =>
                executions[pair.First]
                    .Ranges.Intersect(executions[pair.Second].Ranges)
                    .Select(range =>
                        (pair, range, Excess: Math.Max(range.Min - pair.Fraction, pair.Fraction - range.Max))
                    )
            )
            .Where(found => found.Excess > 1e-12)
            .GroupBy(found => executions[found.pair.Second].Site)
            .Select(place => (Worst: place.Aggregate((a, b) => b.Excess > a.Excess ? b : a), Count: place.Count()))
            .Select(place => Describe(place.Worst.pair, place.Worst.range, place.Count));
    }

    private Finding Describe(Pair pair, RangeModel range, int count)
    {
        long larger = Math.Max(sizes[pair.First], sizes[pair.Second]),
            smaller = Math.Min(sizes[pair.First], sizes[pair.Second]);
        long least = (long)Math.Ceiling(range.Min * larger - 1e-9),
            most = Math.Min(smaller, (long)Math.Floor(range.Max * larger + 1e-9));
        string cure =
            least > most ? "No shared count fits at these sizes"
            : least == most ? $"Sharing {Words.Count(least)} would fit"
            : $"Sharing {Words.Count(least)} to {Words.Count(most)} would fit";
        return population.At(
            RuleIds.Overlap,
            [pair.First, pair.Second],
            $"{population.Names([pair.First, pair.Second])} share {Words.Count(pair.Shared)} of {Words.People(larger)}, a fraction of {Words.Number(pair.Fraction, 3)}, outside the range "
                + $"{Words.Number(range.Min)} to {Words.Number(range.Max)}. {cure}.{(count > 1 ? $" {Words.Count(count)} pairs here are out of range." : "")}"
        );
    }

    internal readonly record struct Pair(int First, int Second, long Shared, double Fraction);
}
