namespace Leakage.Runtime;

/// <summary>The cells of a table that a ledger has judged and recorded together, and those that it has not.</summary>
/// <typeparam name="T">A value, a share or a ciphertext.</typeparam>
public sealed class AdmittedCells<T>
{
    internal AdmittedCells(IReadOnlyDictionary<string, Admitted<T>> admitted, IReadOnlyList<string> withheld)
    {
        Admitted = admitted;
        Withheld = withheld;
    }

    /// <summary>The values of each cell that may be opened, by its name.</summary>
    public IReadOnlyDictionary<string, Admitted<T>> Admitted { get; }

    /// <summary>The names of the other cells, in the table's order. Nothing was recorded of them.</summary>
    public IReadOnlyList<string> Withheld { get; }
}
