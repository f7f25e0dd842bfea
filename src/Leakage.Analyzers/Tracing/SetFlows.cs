using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Different sets are taken to be different people. That fails where one set's inputs are put into a parameter or member
/// that declares another, so every such place is reported.
/// </summary>
internal sealed class SetFlows(Declared declared, Bodies bodies, Changes changes)
{
    public void Check(Body body)
    {
        foreach (var operation in body.Operations)
        {
            var (receiver, value) = Flow(operation);
            if (receiver is not null && value is not null && declared.Sets.HeldBy(receiver) is { } sets && sets.All(set => set.Refusal is not { Rule: null })
                && SetMentions.In(value, body, declared.Sets) && !IsWhole(value, body, sets))
            {
                declared.Sites.Report(new Finding(RuleIds.NotAnalysed, declared.Sites.Of(value.Syntax),
                    $"'{Quotation.Of(value.Syntax, declared.Files)}' goes into '{receiver.Name}', which declares the set {Words.Names(sets.Select(set => set.Name))}, but is not just that set. "
                    + "The same people would be counted as different ones. Give both declarations one name, or pass the people to the sum directly."));
            }
        }
    }

    private (ISymbol? Receiver, IOperation? Value) Flow(IOperation operation) => operation switch
    {
        IArgumentOperation { Parameter: { ContainingSymbol: IMethodSymbol method } parameter } argument =>
            (method.Canonical().Inherited().OfType<IMethodSymbol>().Select(other => other.Parameters[parameter.Ordinal]).Prepend(parameter).FirstOrDefault(other => declared.Sets.HeldBy(other) is not null)
                ?? (argument.Parent is IInvocationOperation { Instance: { } filled } && method.Name is "Add" or "AddRange" or "Insert" or "InsertRange" or "UnionWith" or "Enqueue" or "Push" ? Body.Referenced(filled) : null), argument.Value),
        IAssignmentOperation { Target: IArrayElementReferenceOperation element } assignment => (Body.Referenced(element.ArrayReference), assignment.Value),
        IAssignmentOperation assignment => (Body.Referenced(assignment.Target), assignment.Value),
        IFieldInitializerOperation { InitializedFields: [var field, ..] } initializer => (field, initializer.Value),
        IPropertyInitializerOperation { InitializedProperties: [var property, ..] } initializer => (property, initializer.Value),
        IReturnOperation { ReturnedValue: { } value } => ((Body.ScopeOf(value, declared.Cancellation) as IMethodSymbol)?.AssociatedSymbol, value),
        _ => default,
    };

    private bool IsWhole(IOperation value, Body body, IReadOnlyList<DeclaredSet> sets)
    {
        var choices = new Choices();
        try
        {
            for (int pass = 0; pass == 0 || choices.Advance(); pass++)
            {
                var traced = new Tracer(declared, choices, tracer => new Variables(tracer, value, body, bodies, changes) { IsFilling = true }).Evaluate(value);
                var people = Sequences.AsPeople(traced is Single ? Sequences.Just(traced) : traced, value);
                if (pass > Limits.ExecutionsPerSite || (people.Runs.Count > 0 && !people.Runs.Select(run => run.Set).SequenceEqual(sets)) || !people.Runs.All(run => IsWhole(run, people.IsOrdered || sets.Count > 1)))
                {
                    return false;
                }
            }

            return true;
        }
        catch (Exception stop) when (stop is RefusalException or NotRunException)
        {
            return stop is RefusalException { Rule: null };
        }
    }

    /// <summary>Selecting a property or reordering would make the receiver another quantity, or put other people at its positions.</summary>
    private static bool IsWhole(Run run, bool isOrdered) => run.Element is Secret { Weight: 1, Property: null }
        && (run.Rows is { } rows ? rows.Rows.SequenceEqual(run.Set.Roster!.Rows.Rows) : run.Count == run.Set.Count && isOrdered);
}
