using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>A value that goes into a member or parameter which holds sets.</summary>
internal sealed record Flow(ISymbol Receiver, IReadOnlyList<DeclaredSet> Sets, IOperation Value, Body Body)
{
    public string Names => Words.Names(Sets.Select(set => set.Name));
}

/// <summary>Data from outside every set is trusted to be what its receiver declares, unless the code plainly shows otherwise.</summary>
internal sealed class UndeclaredFlows(Code code)
{
    private readonly Dictionary<ISymbol, List<(Flow Flow, Draw Draw)>> earlier = new(Symbols.Comparer);

    /// <summary>Why the flow contradicts its declaration or a flow that was asked about before; null if it does not.</summary>
    public string? Problem(Flow flow)
    {
        var reader = new Draws(code, flow.Value, flow.Body);
        var draws = reader.Of(flow.Value);
        if (reader.IsCutShort)
        {
            return $"it has too many parts to follow (the limit is {Words.Count(Limits.ExpressionDepth)})";
        }

        string? problem = TooFew(flow, draws)
            ?? draws.Select(draw => Alone(flow, draw) ?? Shared(flow, draw)).FirstOrDefault(found => found is not null);
        foreach (var draw in draws)
        {
            Earlier(draw).Add((flow, draw));
        }

        return problem;
    }

    /// <summary>Rosters say themselves who is in both.</summary>
    private static bool AreMatched(Flow first, Flow second) =>
        first.Sets.All(a =>
            second.Sets.All(b =>
                (a.Roster, b.Roster) is ({ } one, { } other)
                && (one.File.Equals(other.File) || (one.IdColumn is not null && other.IdColumn is not null))
            )
        );

    /// <summary>Literals that name no variable are made-up data, and nobody's input.</summary>
    private static string? TooFew(Flow flow, List<Draw> draws)
    {
        bool isAll = flow.Value.Parent switch
        {
            IArgumentOperation argument => Symbols.Comparer.Equals(argument.Parameter?.Canonical(), flow.Receiver),
            ISimpleAssignmentOperation assignment => Body.Referenced(assignment.Target) is not null,
            var other => other is IReturnOperation { Kind: OperationKind.Return } or ISymbolInitializerOperation,
        };
        var value = flow.Value.WithoutConversions();
        List<IOperation>? listed =
            value is IArrayCreationOperation { Initializer: { } initializer } ? [.. initializer.ElementValues]
            : value.IsCollectionExpression() ? [.. value.ChildOperations]
            : null;
        long? most =
            listed is not null && !listed.Exists(element => element.IsSpread())
                ? (
                    value
                        .Descendants()
                        .Any(part =>
                            part is ILocalReferenceOperation or IParameterReferenceOperation
                            && part.Type is not { Name: "Random" }
                            && !part.ConstantValue.HasValue
                        )
                        ? listed.Count
                        : null
                )
                : draws.Min(draw => draw.Most);
        return
            isAll
            && flow.Receiver.ValueType().IsCollection()
            && flow.Sets.All(set => set.Roster is null)
            && most < flow.Sets.Sum(set => set.Count)
            ? $"it has at most {Words.Count(most.Value)} of the {Words.People(flow.Sets.Sum(set => set.Count))} declared"
            : null;
    }

    private List<(Flow Flow, Draw Draw)> Earlier(Draw draw) =>
        earlier.TryGetValue(draw.Source, out var known) ? known : earlier[draw.Source] = [];

    private string? Alone(Flow flow, Draw draw) =>
        draw.OverlapsItself ? "it is a longer or shorter part of one collection in each round"
        : draw.Source.ValueType() is { Name: "IGrouping" }
        && flow.Sets.Any(set => set.Roster is not null)
        && flow.Value.Parent is IArgumentOperation { Parameter: var parameter }
        && Symbols.Comparer.Equals(parameter?.Canonical(), flow.Receiver)
            ? "it is one group of several, and the roster stands for all its rows"
        : flow.Receiver
            is not IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: not MethodKind.Constructor } }
            ? null
        : Changed(
            draw.Source is IFieldSymbol or IPropertySymbol
                ? code.Changes.Around(draw.Source, flow.Body)
                : code.Changes.InRounds(draw.Source, flow.Value, flow.Body)
        );

    private string? Shared(Flow flow, Draw draw)
    {
        foreach (
            var (other, part) in Earlier(draw)
                .Where(found => found.Draw.Owner == draw.Owner && found.Draw.Overlaps(draw))
        )
        {
            bool isSameSet = other.Sets.SequenceEqual(flow.Sets);
            if (isSameSet ? part != draw : !AreMatched(other, flow))
            {
                return $"it shares people with '{Quotation.Of(other.Value.Syntax, code.Declared.Files)}', which goes into {(isSameSet ? "that set too" : other.Names)}";
            }

            if (
                isSameSet
                && other.Body == flow.Body
                && Changed(code.Changes.Between(draw.Source, other.Value, flow.Value, flow.Body)) is { } change
            )
            {
                return change;
            }
        }

        return null;
    }

    private string? Changed(IOperation? change) =>
        change is null
            ? null
            : $"'{Quotation.Of(change.Syntax, code.Declared.Files)}' may change it from one use to the next";
}
