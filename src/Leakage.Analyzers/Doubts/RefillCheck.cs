using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A set is taken to be the same people each time. That is in doubt where it is filled more than once.</summary>
internal sealed class RefillCheck(Evidence evidence)
{
    /// <summary>Whether every round of the loops and delegates around it has the same people.</summary>
    public static bool IsSameEachTime(IEnumerable<Value> parts, Context context) =>
        context.Repetition is not { Since: var since }
        || parts.All(part =>
            part is Constant
            || (part is Unknown unknown && unknown.Birth < since)
            || (part is PeopleRun run && IsOlder(run, since))
        );

    public void Run()
    {
        var whole = evidence.Fills.Where(fill =>
            !fill.IsAddition && evidence.IsReliedOn(fill.Holder) && !SetIntoSetCheck.IsOwnPeople(fill, evidence)
        );
        foreach (var ofOneSet in whole.GroupBy(KeyOf))
        {
            if (ofOneSet.FirstOrDefault(fill => !IsSameEachTime(fill.People.Parts, fill.Context)) is { } repeated)
            {
                Report(repeated.Operation.Syntax, repeated.Holder, "from " + repeated.Context.Repetition!.Description);
            }
            else if (
                ofOneSet.GroupBy(fill => fill.Context).FirstOfEach(PeopleOf).Skip(1).FirstOrDefault()?.First() is
                { } second
            )
            {
                Report(second.Operation.Syntax, second.Holder, "by several call paths");
            }
        }

        foreach (var outside in evidence.Project.Observations.OfType<OutsideObject>())
        {
            var types = SetCatalog.Lineage(outside.Type).ToList();
            var holders = evidence.Declared.Sets.Holders.Where(holder =>
                types.Contains(holder.ContainingType, Symbols.Comparer) && !holder.IsStatic
            );
            if (holders.FirstOrDefault(evidence.IsReliedOn) is { } holder)
            {
                Report(outside.Operation.Syntax, holder, "from " + outside.Source);
            }
        }
    }

    private static bool IsOlder(PeopleRun people, long since) =>
        people.Lineage.All(run =>
            run.Gap is null
            && !(run.From.Base?.Birth >= since)
            && (run.To.Base == run.Population.End.Base || !(run.To.Base?.Birth >= since))
        ) && (people.IsDeclared || people.Population.Birth < since);

    /// <summary>Equal for fills with the same people, whatever is taken from them.</summary>
    private static EquatableArray<Value> PeopleOf(IEnumerable<Fill> alternatives) =>
        [
            .. alternatives
                .SelectMany(fill => fill.People.Parts)
                .Select(part => part is PeopleRun run ? run.WithoutElement() : part),
        ];

    /// <summary>Two holders of one set can each be filled once, with another quantity of the same people.</summary>
    private (EquatableArray<DeclaredSet> Sets, EquatableArray<string> Quantities) KeyOf(Fill fill)
    {
        var inputs = evidence.Declared.Inputs.DeclarationsOn(fill.Holder);
        return (
            [.. evidence.SetsOf(fill.Holder)],
            [.. inputs.Select(input => input.Name?.ToUpperInvariant()).OfType<string>()]
        );
    }

    private void Report(SyntaxNode place, ISymbol holder, string how) =>
        evidence.Doubt(
            place,
            $"{evidence.NamesOf(holder)} is filled more than once, {how}, and may hold different people each time. "
                + $"Declare all the people once and choose among them in the sum's own argument, or {Evidence.LedgerCure}."
        );
}
