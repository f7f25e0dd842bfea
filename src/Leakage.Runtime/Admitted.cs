using System.Collections;
using Leakage.Engine;

namespace Leakage.Runtime;

/// <summary>
/// The values of a sum that a ledger has judged and recorded, in the order in which they were listed. Hand all of them,
/// and nothing else, to the method that opens the sum.
/// </summary>
/// <typeparam name="T">A value, a share or a ciphertext.</typeparam>
public sealed class Admitted<T> : IReadOnlyList<T>
{
    private readonly T[] values;

    internal Admitted(T[] values, Loss worstLoss)
    {
        this.values = values;
        WorstLoss = worstLoss;
    }

    /// <inheritdoc cref="Judgement.WorstLoss"/>
    public Loss WorstLoss { get; }

    /// <inheritdoc/>
    public int Count => values.Length;

    /// <inheritdoc/>
    public T this[int index] => values[index];

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
