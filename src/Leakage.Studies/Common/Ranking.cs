namespace Leakage.Studies.Common;

/// <summary>
/// Sorts up to millions of items by a score. It can be cancelled, and ties keep their order under any runtime's sort.
/// </summary>
internal static class Ranking
{
    private const int IndexBits = 28;
    private const long IndexMask = (1 << IndexBits) - 1;

    /// <summary>Array.Sort cannot be cancelled, and takes about a hundredth of a second for this many.</summary>
    private const int MostSortedAtOnce = 1 << 17;

    /// <summary>The <paramref name="most"/> items with the greatest scores, which must be below 2^35.</summary>
    public static List<T> Top<T>(IReadOnlyList<T> items, Func<T, long> score, int most, CancellationToken cancellation)
    {
        // One number holds the negated score above the index, so ascending keys are descending scores.
        long[] keys = new long[items.Count];
        for (int index = 0; index < keys.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            keys[index] = (-score(items[index]) << IndexBits) + index;
        }

        MergeSort(keys, 0, keys.Length, cancellation);
        return [.. keys.Take(most).Until(cancellation).Select(key => items[(int)(key & IndexMask)])];
    }

    private static void MergeSort(long[] keys, int start, int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (count <= MostSortedAtOnce)
        {
            Array.Sort(keys, start, count);
            return;
        }

        int half = count / 2;
        MergeSort(keys, start, half, cancellation);
        MergeSort(keys, start + half, count - half, cancellation);

        long[] left = new long[half];
        Array.Copy(keys, start, left, 0, half);
        int nextLeft = 0;
        int nextRight = start + half;
        for (int target = start; nextLeft < half; target++)
        {
            bool takesRight = nextRight < start + count && keys[nextRight] < left[nextLeft];
            keys[target] = takesRight ? keys[nextRight++] : left[nextLeft++];
        }
    }
}
