using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>Two fills come from one undeclared source, and are not shown to be disjoint.</summary>
internal sealed class SharedSourceCheck(Evidence evidence)
{
    /// <summary>Two sums that differ by so few people give those people away, whatever the budget.</summary>
    private const int TellingDifference = 2;

    /// <summary>Each fill is held against this many earlier ones of its source. So many fills are in doubt already.</summary>
    private const int MaxComparisons = 200;

    public void Run()
    {
        var earlierBySource = new Dictionary<Population, List<Fill>>();
        foreach (var fill in evidence.Fills.Where(fill => !Origins.DeclaredIn(fill.People).Any()))
        {
            var sources = fill
                .People.Runs.SelectMany(run => run.Population.Roots)
                .Distinct()
                .Select(source => earlierBySource.GetOrAdd(source, () => []))
                .ToList();
            var rivals = sources
                .SelectMany(earlier => earlier.Take(MaxComparisons))
                .Distinct()
                .Where(other => other.Context != fill.Context && MayShare(other, fill))
                .ToList();
            if (rivals.Find(other => IsShownToShare(other, fill)) is { } shown)
            {
                string receiver = IsSameSet(shown, fill) ? "that set too" : evidence.NamesOf(shown.Holder);
                evidence.Contradiction(
                    fill,
                    $"it shares people with '{evidence.Project.Quote(shown.Operation)}', which goes into {receiver}"
                );
            }
            else if (
                rivals.Find(other => !IsSameSet(other, fill) && evidence.IsReliedOn(other.Holder)) is { } other
                && evidence.IsReliedOn(fill.Holder)
            )
            {
                evidence.Doubt(
                    fill.Operation.Syntax,
                    $"{evidence.NamesOf(other.Holder)} and {evidence.NamesOf(fill.Holder)} are filled from one source, and are not shown to be different people. "
                        + $"Declare that source as the set and choose in the sum's own argument, or {Evidence.LedgerCure}."
                );
            }

            sources.ForEach(earlier => earlier.Add(fill));
        }
    }

    /// <summary>Rosters say themselves who is in both.</summary>
    private static bool AreMatched(DeclaredSet one, DeclaredSet other) =>
        one.Roster is { } first
        && other.Roster is { } second
        && (first.File.Equals(second.File) || (first.IdColumn is not null && second.IdColumn is not null));

    /// <summary>How many people are in just one of two parts that are cut from the same ones; null if that is not known.</summary>
    private static long? Difference(PeopleRun one, PeopleRun other)
    {
        long? atStart = one.From.After(other.From);
        long? atEnd = one.To.After(other.To);
        return atStart is { } start && atEnd is { } end ? Math.Abs(start) + Math.Abs(end) : null;
    }

    /// <summary>Whether the positions alone show that some are in both.</summary>
    private static bool Meet(PeopleRun one, PeopleRun other) =>
        (StartsBeforeEnd(one, other) && StartsBeforeEnd(other, one)) || one.From == other.From || one.To == other.To;

    private static bool StartsBeforeEnd(PeopleRun one, PeopleRun other) =>
        other.To.After(one.From) > 0 || other.To.Base == other.Population.End.Base || one.From == Position.Start;

    private bool IsSameSet(Fill one, Fill other) =>
        evidence.SetsOf(one.Holder).SequenceEqual(evidence.SetsOf(other.Holder));

    private bool MayShare(Fill one, Fill other)
    {
        bool areMatched = evidence
            .SetsOf(one.Holder)
            .All(first => evidence.SetsOf(other.Holder).All(second => first != second && AreMatched(first, second)));
        return !areMatched
            && one.People.Runs.Any(first => other.People.Runs.Any(second => !Disjointness.AreDisjoint(first, second)));
    }

    /// <summary>
    /// Some but not all of the same people. That is a contradiction where one method hands over both parts, or where they
    /// differ by so few that no arrangement of the rest could be safe.
    /// </summary>
    private static bool IsShownToShare(Fill one, Fill other)
    {
        if (
            one.IsAddition
            || other.IsAddition
            || one.People.Parts is not [PeopleRun first, ..]
            || other.People.Parts is not [PeopleRun second, ..]
        )
        {
            return false;
        }

        bool isComparable =
            first.Population == second.Population
            && first.Gap is null
            && second.Gap is null
            && first.Filters.Equals(second.Filters);
        if (!isComparable || !Meet(first, second) || one.People.Runs.Skip(1).Any() || other.People.Runs.Skip(1).Any())
        {
            return false;
        }

        long? difference = Difference(first, second) + Math.Abs(one.People.Parts.Count - other.People.Parts.Count);
        bool isInOneMethod = one.Context.Frame == other.Context.Frame && one.Operation != other.Operation;
        return difference != 0 && (difference <= TellingDifference || isInOneMethod);
    }
}
