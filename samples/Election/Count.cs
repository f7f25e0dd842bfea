using Leakage;

namespace Election;

/// <summary>The results that are published. The attacker knows from the polls how popular each candidate is.</summary>
[PrivateInput(Distribution.Categorical, Values = [0, 1, 2], Probabilities = [0.5, 0.4, 0.1], Name = "vote")]
[LossBudget(Percent = 1)]
internal sealed class Count
{
    public const int HarbourVoters = 640;
    public const int OldTownVoters = 410;
    public const int IslandVoters = 12;

    [Participants(HarbourVoters)]
    public required SharedTally[] Harbour { get; init; }

    [Participants(OldTownVoters)]
    public required SharedTally[] OldTown { get; init; }

    [Participants(IslandVoters)]
    public required SharedTally[] Island { get; init; }

    public void Publish(Action<string, uint[]> announce)
    {
        announce("Old Town", Tally(OldTown));
#if SMALL_PRECINCT
        announce("Harbour", Tally(Harbour));
        announce("Island", Tally(Island));
#else
        // Alone, the island's twelve voters would lose too much, so their ballots are counted with the harbour's.
        announce("Harbour and Island", Tally([.. Harbour, .. Island]));
#endif
        announce("All precincts", Tally([.. OldTown, .. Harbour, .. Island]));
    }

    private static uint[] Tally(IEnumerable<SharedTally> ballots)
    {
        var total = new SharedTally();
        foreach (var ballot in ballots)
        {
            total.Add(ballot);
        }

        return total.Open();
    }
}
