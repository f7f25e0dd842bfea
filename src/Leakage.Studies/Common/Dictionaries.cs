namespace Leakage.Studies.Common;

internal static class Dictionaries
{
    /// <summary>The key's value, which is made and kept the first time that it is asked for.</summary>
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> known, TKey key, Func<TValue> make)
        where TKey : notnull
    {
        if (!known.TryGetValue(key, out var value))
        {
            value = make();
            known[key] = value;
        }

        return value;
    }
}
