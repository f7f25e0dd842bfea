namespace Leakage.Studies.Common;

internal static class Enumerables
{
    /// <summary>For queries over every cohort, of which a roster can have a million.</summary>
    public static IEnumerable<T> Until<T>(this IEnumerable<T> items, CancellationToken cancellation)
    {
        foreach (var item in items)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return item;
        }
    }

    /// <summary>The first item of each key, in order. .NET Standard has no DistinctBy.</summary>
    public static IEnumerable<T> FirstOfEach<T, TKey>(this IEnumerable<T> items, Func<T, TKey> keyOf)
    {
        var seen = new HashSet<TKey>();
        foreach (var item in items)
        {
            if (seen.Add(keyOf(item)))
            {
                yield return item;
            }
        }
    }
}
