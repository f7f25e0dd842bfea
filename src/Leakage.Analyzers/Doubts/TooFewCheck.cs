using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A counted set is given fewer people than it declares.</summary>
internal sealed class TooFewCheck(Evidence evidence)
{
    /// <summary>Null where the code puts no limit on their number.</summary>
    public static long? MostIn(IEnumerable<Value> parts)
    {
        List<long?> limits = [.. parts.Select(part => part is PeopleRun run ? run.Most : 1)];
        return limits.Contains(null) ? null : limits.Sum();
    }

    public void Run()
    {
        var growing = evidence
            .Project.Observations.OfType<Change>()
            .Where(change => change.Kind == ChangeKind.Add)
            .Select(change => change.Member)
            .ToList();
        var whole = evidence.Fills.Where(fill =>
            !fill.IsAddition
            && fill.Holder.HeldType().IsCollection()
            && !growing.Contains(fill.Holder, Symbols.Comparer)
        );

        // Of several alternatives, a guard that is not understood may well rule the small one out.
        foreach (var alternatives in whole.GroupBy(fill => fill.Context).Where(same => same.Count() == 1))
        {
            Check(alternatives.First());
        }
    }

    private void Check(Fill fill)
    {
        var sets = evidence.SetsOf(fill.Holder);
        long declared = sets.Sum(set => set.Count);
        var parts = fill.People.Parts;
        if (
            !sets.All(set => set.IsCounted)
            || MostIn(parts) is not { } most
            || most >= declared
            || parts.All(part => part is Constant or Instance or Composite)
        )
        {
            return;
        }

        string problem = $"at most {Words.Count(most)} of the {Words.People(declared)} declared";

        // Numbers that the program makes up are nobody's input.
        if (parts.Any(part => part is PeopleRun or Unknown { IsHandedIn: true }))
        {
            evidence.Contradiction(fill, "it has " + problem);
        }
        else if (evidence.IsReliedOn(fill.Holder) && !parts.All(Totals.IsNothing))
        {
            evidence.Doubt(
                fill.Operation.Syntax,
                $"{evidence.NamesOf(fill.Holder)} is filled with {problem}. Declare the count that it has."
            );
        }
    }
}
