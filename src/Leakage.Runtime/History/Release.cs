using Leakage.Runtime.Requests;
using Leakage.Studies.Model;

namespace Leakage.Runtime.History;

/// <summary>A sum on record, without its members.</summary>
/// <param name="Sequence">Its place among all of the ledger's releases, from 1.</param>
/// <param name="Name">The caller's; several releases can have the same.</param>
/// <param name="People">How many different people are in it.</param>
/// <param name="WasJudged">False for one that was only recorded.</param>
/// <param name="At">When it was recorded.</param>
internal sealed record Release(long Sequence, string Name, int People, bool WasJudged, DateTimeOffset At)
{
    public Revealed Reveals { get; init; }
}

/// <summary>All that is stored of a release.</summary>
/// <param name="Quantity">What was summed.</param>
/// <param name="Release">Which sum it was.</param>
/// <param name="Terms">The policy; null if it is that of the quantity's release before.</param>
/// <param name="Repeats">The sequence number of an earlier release with the same members, or null.</param>
/// <param name="Members">None if it repeats another.</param>
internal sealed record Entry(string Quantity, Release Release, PolicyTerms? Terms, long? Repeats, Member[] Members);
