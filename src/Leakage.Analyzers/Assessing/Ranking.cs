namespace Leakage.Analyzers.Assessing;

internal static class Ranking
{
    private const int IndexBits = 28;

    /// <summary>The indices with the greatest scores, each below 2^35. Ties keep their order, under any runtime's sort.</summary>
    public static IEnumerable<int> Top(int count, Func<int, long> score, int most, CancellationToken cancellation)
    {
        long[] keys = new long[count];
        for (int index = 0; index < count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            keys[index] = (-score(index) << IndexBits) + index;
        }

        Array.Sort(keys);
        return keys.Take(most).Until(cancellation).Select(key => (int)(key & ((1 << IndexBits) - 1)));
    }
}
