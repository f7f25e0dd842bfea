using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Different sets are taken to be different people, and one set always the same. That fails where one set's inputs are put
/// into a parameter or member that declares another, so every such place is reported.
/// </summary>
internal sealed class SetFlows(Code code)
{
    private ProjectDeclarations Declared => code.Declared;

    public void Check()
    {
        var undeclared = new UndeclaredFlows(code);
        foreach (
            var flow in code.Bodies.Relevant.SelectMany(body =>
                FlowsIn(body).OrderBy(flow => flow.Value.Syntax.SpanStart)
            )
        )
        {
            string? problem =
                code.Origins.Of(flow.Value, flow.Body) is not { } origin ? undeclared.Problem(flow)
                : IsWhole(flow.Value, flow.Body, flow.Sets) ? null
                : $"it comes from {Words.Names(Declared.Sets.HeldBy(origin)!.Select(set => set.Name))} and is not just the whole of the declared set";
            if (problem is not null)
            {
                Declared.Sites.Report(
                    new Finding(
                        RuleIds.NotAnalysed,
                        Declared.Sites.Of(flow.Value.Syntax),
                        $"'{Quotation.Of(flow.Value.Syntax, Declared.Files)}' goes into '{flow.Receiver.Name}', which declares the set {flow.Names}, but {problem}, so a loss could be missed. "
                            + "Declare the people once, under one name, and choose among them in the sum's own argument."
                    )
                );
            }
        }
    }

    private IEnumerable<Flow> FlowsIn(Body body)
    {
        var filled = body
            .Operations.Select(Body.Referenced)
            .OfType<ISymbol>()
            .Where(symbol => Declared.Sets.HeldBy(symbol) is not null)
            .Distinct(Symbols.Comparer)
            .SelectMany(holder =>
                Origins.Fillings(holder, body).Select(value => (Receiver: (ISymbol?)holder, Value: value))
            );
        return body
            .Operations.SelectMany(Flows)
            .Concat(filled)
            .Select(flow =>
                Holder(flow.Receiver) is { } holder
                    ? new Flow(holder, Declared.Sets.HeldBy(holder)!, flow.Value, body)
                    : null
            )
            .OfType<Flow>()
            .Where(flow => flow.Sets.All(set => set.Refusal is not { Rule: null }));
    }

    /// <summary>A roster has no order; a counted set's positions must stay those of the same people.</summary>
    private static bool IsWhole(Run run, bool isOrdered) =>
        run.Element is Secret { Weight: 1 }
        && (
            run.Rows is { } rows
                ? rows.Rows.SequenceEqual(run.Set.Roster!.Rows.Rows)
                : run.Count == run.Set.Count && isOrdered
        );

    /// <summary>The symbol, or the one that it overrides or implements, that holds a set.</summary>
    private ISymbol? Holder(ISymbol? receiver) =>
        receiver is null
            ? null
            : receiver
                .Canonical()
                .InheritedDeclarations()
                .Prepend(receiver)
                .FirstOrDefault(symbol => Declared.Sets.HeldBy(symbol) is not null);

    private IEnumerable<(ISymbol? Receiver, IOperation Value)> Flows(IOperation operation) =>
        operation switch
        {
            IArgumentOperation argument => [(argument.Parameter, argument.Value)],
            IMethodReferenceOperation reference => reference.Method.Parameters.SelectMany(parameter =>
                Operations.FellowOperands(reference).Select(source => ((ISymbol?)parameter, source))
            ),
            IInvocationOperation { Instance: { } instance } call
                when MarkReader.IsInExtensionBlock(call.TargetMethod) =>
            [
                (
                    Declared.Sets.Holders.FirstOrDefault(holder =>
                        Symbols.Comparer.Equals(
                            holder.ContainingSymbol,
                            call.TargetMethod.ContainingType.OriginalDefinition
                        )
                    ),
                    instance
                ),
            ],
            IFieldInitializerOperation { InitializedFields: [var field, ..] } initializer =>
            [
                (field, initializer.Value),
            ],
            IPropertyInitializerOperation { InitializedProperties: [var property, ..] } initializer =>
            [
                (property, initializer.Value),
            ],
            IReturnOperation { ReturnedValue: { } value } =>
            [
                ((Body.ScopeOf(value, Declared.Cancellation) as IMethodSymbol)?.AssociatedSymbol, value),
            ],
            _ => [],
        };

    private bool IsWhole(IOperation value, Body body, IReadOnlyList<DeclaredSet> sets)
    {
        var choices = new Choices();
        try
        {
            for (int pass = 0; pass == 0 || choices.Advance(); pass++)
            {
                var traced = new Tracer(code, value, body, choices, isFilling: true).Evaluate(value);
                var people = Sequences.AsPeople(traced is Single ? Sequences.Just(traced) : traced, value);
                if (
                    pass > Limits.ExecutionsPerSite
                    || (people.Runs.Count > 0 && !people.Runs.Select(run => run.Set).SequenceEqual(sets))
                    || !people.Runs.All(run => IsWhole(run, people.IsOrdered || sets.Count > 1))
                )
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
}
