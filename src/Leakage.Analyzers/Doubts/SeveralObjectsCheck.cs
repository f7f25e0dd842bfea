using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A member is one set on every object that has it. That is in doubt where sums read it from two objects.</summary>
internal sealed class SeveralObjectsCheck(Evidence evidence)
{
    public void Run()
    {
        var reads = evidence
            .Traced.DeclaredSums.Where(sum => sum.Context.Start.Kind != StartKind.PublicMethod)
            .SelectMany(sum =>
                sum.People.Where(run => run is { Holder: not null, Owner: not null })
                    .Select(run => (Sum: sum, Run: run))
            );
        foreach (var ofOneMember in reads.GroupBy(read => (read.Sum.Context.Start, read.Run.Holder)))
        {
            var first = ofOneMember.First();
            var (sum, run) = ofOneMember.FirstOrDefault(read =>
                !Equals(read.Run.Owner, first.Run.Owner) || IsAnyOfMany(read.Run.Owner!, read.Sum)
            );
            if (sum is null || IsFilledInSight(run.Holder!, ofOneMember.Select(read => read.Run.Owner!), sum))
            {
                continue;
            }

            string text =
                $"is read from more than one object, and those may hold different people under the one declaration of '{run.Holder!.Name}'";
            if (
                sum
                    .People.Where(other => Symbols.Comparer.Equals(other.Holder, run.Holder))
                    .Select(other => other.Owner)
                    .Distinct()
                    .Skip(1)
                    .Any()
            )
            {
                new UntracedMessages(evidence.Declared).Report(
                    sum,
                    new Reason(sum.Inputs.Syntax, text, Cure.Declare) { Symbol = run.Holder }
                );
            }
            else
            {
                evidence.Doubt(
                    sum.Inputs.Syntax,
                    $"{evidence.NamesOf(run.Holder)} {text}. Declare a set for each group of people, or {Evidence.LedgerCure}."
                );
            }
        }
    }

    /// <summary>An element of a collection of studies, or a study that each round of a loop gets anew.</summary>
    private static bool IsAnyOfMany(Value owner, SumObservation sum) =>
        owner is Secret
        || (
            owner is Unknown unknown
            && sum.Context.Repetition is { IsLoop: true } loop
            && unknown.Birth > loop.Since
            && unknown.Origins.Count > 0
        );

    /// <summary>Where the code fills each object that it makes, the fills say more than the objects do.</summary>
    private bool IsFilledInSight(ISymbol holder, IEnumerable<Value> owners, SumObservation sum) =>
        owners.All(owner => owner is Instance)
        && evidence.Fills.Exists(fill =>
            fill.Context.Start == sum.Context.Start && Symbols.Comparer.Equals(fill.Holder, holder)
        );
}
