using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>A counted set, cut wherever a slice of it starts or ends. No sum tells a stretch's people apart.</summary>
internal sealed class Stretches
{
    /// <summary>Stretch i runs from position cuts[i] up to, but without, position cuts[i + 1].</summary>
    private readonly long[] cuts;
    private readonly int[] personByStretch;

    public Stretches(long setCount, IEnumerable<Slice> slices, int firstPerson)
    {
        var positions = new SortedSet<long> { 0, setCount };
        foreach (var slice in slices)
        {
            positions.Add(slice.Start);
            positions.Add(slice.Start + slice.Count);
        }

        cuts = [.. positions];
        personByStretch = [.. Enumerable.Range(firstPerson, Count)];
    }

    public IEnumerable<long> Lengths => Enumerable.Range(0, Count).Select(stretch => cuts[stretch + 1] - cuts[stretch]);

    private int Count => cuts.Length - 1;

    /// <summary>The stretches between two cuts.</summary>
    public SliceMembers Between(long start, long end)
    {
        int first = Array.BinarySearch(cuts, start);
        int afterLast = Array.BinarySearch(cuts, end);
        return new SliceMembers([.. Enumerable.Range(first, afterLast - first)], personByStretch);
    }

    /// <summary>Such as "indices 3 to 9"; null where the stretch is the whole set.</summary>
    public string? Describe(int stretch)
    {
        if (Count == 1)
        {
            return null;
        }

        long first = cuts[stretch];
        long last = cuts[stretch + 1] - 1;
        return first == last ? $"index {Words.Count(first)}" : $"indices {Words.Count(first)} to {Words.Count(last)}";
    }
}
