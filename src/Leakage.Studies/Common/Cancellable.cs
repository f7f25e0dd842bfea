namespace Leakage.Studies.Common;

internal static class Cancellable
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
}
