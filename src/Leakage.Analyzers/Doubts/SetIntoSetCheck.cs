using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>Different sets are taken to be different people. That fails where one set's people are put into another.</summary>
internal sealed class SetIntoSetCheck(Evidence evidence)
{
    /// <summary>Whether a holder is given just what it declares. A counted set's positions must stay those of the same people.</summary>
    public static bool IsOwnPeople(Fill fill, Evidence evidence)
    {
        var sets = evidence.SetsOf(fill.Holder);
        var people = fill.People;
        bool keepsPositions = people.IsOrdered || sets.Count > 1 || sets[0].Roster is not null || fill.IsAddition;
        return people.HasOnlyRuns
            && keepsPositions
            && people.Runs.Select(run => run.Population.Set).SequenceEqual(sets)
            && people.Runs.All(run => run is { IsWhole: true, Element: Secret { Weight: 1 } });
    }

    public void Run()
    {
        var kept = evidence
            .Project.Observations.OfType<Keeping>()
            .Where(keeping => keeping.Origins.Count > 0)
            .ToLookup(keeping => keeping.Member, Symbols.Comparer);
        foreach (var fill in evidence.Fills.Where(fill => !IsOwnPeople(fill, evidence)))
        {
            var origins = Origins.Of(fill.People);
            if (
                fill.IsAddition
                && origins.Count > 0
                && origins.All(origin => evidence.SetsOf(fill.Holder).Contains(origin.Set))
            )
            {
                // Moving a set's own people about is a change, and is checked as one.
                continue;
            }

            if (Names(origins) is { Length: > 0 } sets)
            {
                evidence.Contradiction(fill, $"it comes from {sets} and is not just the whole of the declared set");
            }
            else if (
                origins
                    .Where(origin => origin.Member is not null)
                    .SelectMany(origin => kept[origin.Member!])
                    .FirstOrDefault() is
                { } keeping
            )
            {
                evidence.Doubt(
                    fill.Operation.Syntax,
                    $"{evidence.NamesOf(fill.Holder)} is filled from '{keeping.Member.Name}', where other code keeps people of {Names(keeping.Origins)}. "
                        + "Declare the people once, under one name, and choose among them in the sum's own argument."
                );
            }
        }
    }

    private static string Names(IEnumerable<Population> origins) =>
        Words.Names(origins.Select(origin => origin.Set?.Name).OfType<string>());
}
