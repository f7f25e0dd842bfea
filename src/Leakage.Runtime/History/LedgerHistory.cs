using Leakage.Runtime.Requests;

namespace Leakage.Runtime.History;

/// <summary>Everything on record, by quantity.</summary>
internal sealed class LedgerHistory
{
    private readonly Dictionary<string, QuantityHistory> quantities = new(Names.QuantityComparer);

    /// <summary>Those with a release on record.</summary>
    /// <exception cref="LedgerException">A later version has recorded something that this one cannot judge.</exception>
    public List<QuantityHistory> All() =>
        [.. quantities.Keys.Order(StringComparer.Ordinal).Select(Of).Where(history => history.Releases.Count > 0)];

    /// <exception cref="LedgerException">A later version has recorded something that this one cannot judge.</exception>
    public QuantityHistory Of(string quantity)
    {
        var history = Find(quantity);
        if (history.HasUnknownRelease)
        {
            throw LedgerException.NewerRelease(quantity);
        }

        return history;
    }

    /// <inheritdoc cref="QuantityHistory.Add"/>
    public void Add(Entry entry, Proposals? proposals = null)
    {
        var history = Find(entry.Quantity);
        if (!history.HasUnknownRelease)
        {
            history.Add(entry, proposals);
        }
    }

    /// <summary>Closes one quantity for good. The others can still be judged.</summary>
    public void AddUnknown(string quantity) => Find(quantity).HasUnknownRelease = true;

    private QuantityHistory Find(string quantity)
    {
        if (!quantities.TryGetValue(quantity, out var history))
        {
            history = new QuantityHistory(quantity);
            quantities.Add(quantity, history);
        }

        return history;
    }
}
