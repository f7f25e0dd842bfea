namespace Leakage.Studies.Common;

/// <summary>
/// Keeps the values used last. It outlives compilations, so nothing in it may hold a symbol or a syntax tree.
/// </summary>
internal sealed class BoundedCache<TKey, TValue>(int capacity)
    where TKey : notnull
    where TValue : class
{
    /// <summary>The least recently used first.</summary>
    private readonly List<Entry> entries = [];

    public int Count => entries.Count;

    public void Forget(Func<TKey, bool> isStale)
    {
        lock (entries)
        {
            entries.RemoveAll(entry => isStale(entry.Key));
        }
    }

    /// <summary>Computes outside the lock, so that only those who want the same key wait.</summary>
    public TValue Get(TKey key, Func<TValue> compute, CancellationToken cancellation) =>
        Use(key).Value.Get(compute, cancellation);

    /// <summary>Finds or adds the key's entry, and makes it the most recently used.</summary>
    private Entry Use(TKey key)
    {
        int hash = key.GetHashCode();
        lock (entries)
        {
            int index = entries.FindIndex(known => known.Hash == hash && known.Key.Equals(key));
            var value = index >= 0 ? entries[index].Value : new Once<TValue>();
            if (index >= 0)
            {
                entries.RemoveAt(index);
            }
            else if (entries.Count == capacity)
            {
                entries.RemoveAt(0);
            }

            var entry = new Entry(key, hash, value);
            entries.Add(entry);
            return entry;
        }
    }

    /// <summary>The hash is kept because a key can be a whole study, which is slow to compare.</summary>
    private sealed record Entry(TKey Key, int Hash, Once<TValue> Value);
}
