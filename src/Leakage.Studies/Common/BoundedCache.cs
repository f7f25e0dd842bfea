namespace Leakage.Studies.Common;

/// <summary>Keeps the values used last. It outlives compilations, so nothing in it may hold a symbol or a syntax tree.</summary>
internal sealed class BoundedCache<TKey, TValue>(int capacity)
    where TKey : notnull
    where TValue : class
{
    private readonly List<(TKey Key, int Hash, Once<TValue> Value)> entries = [];

    public int Count => entries.Count;

    public void Forget(Func<TKey, bool> isStale)
    {
        lock (entries)
        {
            entries.RemoveAll(entry => isStale(entry.Key));
        }
    }

    public TValue Get(TKey key, Func<TValue> compute, CancellationToken cancellation)
    {
        int hash = key.GetHashCode();
        Once<TValue> value;
        lock (entries)
        {
            int index = entries.FindIndex(entry => entry.Hash == hash && entry.Key.Equals(key));
            value = index >= 0 ? entries[index].Value : new Once<TValue>();
            if (index >= 0 || entries.Count == capacity)
            {
                entries.RemoveAt(Math.Max(index, 0));
            }

            entries.Add((key, hash, value));
        }

        return value.Get(compute, cancellation);
    }
}
