using Leakage.Analyzers.Tracing;
using Leakage.Tables;

namespace Leakage.Analyzers.Doubts;

/// <summary>A roster stands for all its rows, so its set must not be filled with a part of something.</summary>
internal sealed class RosterPartCheck(Evidence evidence)
{
    public void Run()
    {
        foreach (
            var fill in evidence.Fills.Where(fill =>
                evidence.IsReliedOn(fill.Holder) && !Origins.DeclaredIn(fill.People).Any()
            )
        )
        {
            if (evidence.SetsOf(fill.Holder) is not [{ Roster: { } roster }])
            {
                continue;
            }

            if (
                fill.People.Runs.Any(run => run.Source.IsGroup)
                && !fill.IsAddition
                && fill.Holder is IParameterSymbol
                && fill.Context.Frame.Depth <= 2
            )
            {
                evidence.Contradiction(fill, "it is one group of several, and the roster stands for all its rows");
            }
            else if (fill.People.Runs.Any(run => IsPart(run, roster)))
            {
                evidence.Doubt(
                    fill.Operation.Syntax,
                    $"{evidence.NamesOf(fill.Holder)} stands for its rows of {roster.File.Name}, but is filled with a part of something, which need not be those rows. "
                        + "Fill it with all the people, and choose among them in the sum's own argument."
                );
            }
        }
    }

    private bool IsPart(PeopleRun people, Roster roster)
    {
        bool isCut = people.Source.IsGroup || people.Lineage.Any(run => !(run with { Filters = [] }).IsWhole);
        List<Condition> tests = [.. people.Lineage.SelectMany(run => run.Filters).Select(filter => filter.Condition)];
        return isCut || (tests.Count > 0 && !ChoosesOwnRows(new All(tests), roster));
    }

    /// <summary>A test of the roster's columns may say the same as its Where.</summary>
    private bool ChoosesOwnRows(Condition test, Roster roster)
    {
        try
        {
            return RowSet
                .All(roster.File)
                .Where(test, evidence.Declared.Cancellation)
                .Rows.SequenceEqual(roster.Rows.Rows);
        }
        catch (RefusalException)
        {
            return false;
        }
    }
}
