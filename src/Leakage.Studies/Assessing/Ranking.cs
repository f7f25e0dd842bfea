using Leakage.Studies.Common;

namespace Leakage.Studies.Assessing;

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

        Sort(keys, 0, count, cancellation);
        return keys.Take(most).Until(cancellation).Select(key => (int)(key & ((1 << IndexBits) - 1)));
    }

    /// <summary>By merging, since Array.Sort cannot be cancelled and takes a tenth of a second for a million keys.</summary>
    private static void Sort(long[] keys, int start, int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (count <= 1 << 17)
        {
            Array.Sort(keys, start, count);
            return;
        }

        long[] left = new long[count / 2];
        Sort(keys, start, left.Length, cancellation);
        Sort(keys, start + left.Length, count - left.Length, cancellation);
        Array.Copy(keys, start, left, 0, left.Length);
        for (int taken = 0, right = start + left.Length, to = start; taken < left.Length; to++)
        {
            keys[to] = right < start + count && keys[right] < left[taken] ? keys[right++] : left[taken++];
        }
    }
}
