namespace Leakage.Studies.Cohorts;

/// <summary>Two executions with people in common.</summary>
/// <param name="First">The earlier one.</param>
/// <param name="Second">The later one.</param>
/// <param name="Shared">How many are in both.</param>
/// <param name="Fraction">Their share of the larger execution; 1 if the two have the same people.</param>
internal readonly record struct Overlap(int First, int Second, long Shared, double Fraction);

/// <summary>How many people every two executions share, the attacker's left out.</summary>
internal sealed class Overlaps
{
    private readonly long[] sizes;
    private readonly List<Overlap> pairs = [];

    /// <summary>Each execution's position in its component.</summary>
    private readonly int[] positions;

    public Overlaps(int executionCount, IEnumerable<Component> components, CancellationToken cancellation)
    {
        sizes = new long[executionCount];
        positions = new int[executionCount];
        foreach (var component in components)
        {
            AddPairs(component.Executions, CountShared(component, cancellation), cancellation);
        }
    }

    public IReadOnlyList<Overlap> Pairs => pairs;

    public long SizeOf(int execution) => sizes[execution];

    public long LargerSizeOf(Overlap pair) => Math.Max(sizes[pair.First], sizes[pair.Second]);

    public long SmallerSizeOf(Overlap pair) => Math.Min(sizes[pair.First], sizes[pair.Second]);

    /// <summary>The one of these that protects least.</summary>
    public int Smallest(int[] executions) => executions.OrderBy(SizeOf).First();

    /// <summary>The greatest overlap of the smallest of these executions with one that is not the same people.</summary>
    public Overlap? Greatest(int[] executions)
    {
        int smallest = Smallest(executions);
        Overlap? greatest = null;
        foreach (var pair in pairs)
        {
            bool isCandidate = pair.Fraction < 1 && (pair.First == smallest || pair.Second == smallest);
            if (isCandidate && (greatest is null || pair.Fraction > greatest.Value.Fraction))
            {
                greatest = pair;
            }
        }

        return greatest;
    }

    /// <summary>A triangle by position: [i][j] people are in both i and j, for j up to i.</summary>
    private long[][] CountShared(Component component, CancellationToken cancellation)
    {
        long[][] shared = new long[component.Executions.Length][];
        for (int position = 0; position < shared.Length; position++)
        {
            positions[component.Executions[position]] = position;
            shared[position] = new long[position + 1];
        }

        foreach (var cohort in component.Cohorts)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int later = 0; later < cohort.Executions.Length; later++)
            {
                long[] row = shared[positions[cohort.Executions[later]]];
                for (int earlier = 0; earlier <= later; earlier++)
                {
                    row[positions[cohort.Executions[earlier]]] += cohort.Size;
                }
            }
        }

        return shared;
    }

    private void AddPairs(int[] executions, long[][] shared, CancellationToken cancellation)
    {
        for (int later = 0; later < executions.Length; later++)
        {
            cancellation.ThrowIfCancellationRequested();
            sizes[executions[later]] = shared[later][later];
            for (int earlier = 0; earlier < later; earlier++)
            {
                long inBoth = shared[later][earlier];
                if (inBoth > 0)
                {
                    long larger = Math.Max(shared[later][later], shared[earlier][earlier]);
                    pairs.Add(new Overlap(executions[earlier], executions[later], inBoth, (double)inBoth / larger));
                }
            }
        }
    }
}
