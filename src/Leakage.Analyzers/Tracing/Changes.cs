using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Decides which changes to a variable matter to a sum. Filling a member beforehand is how sets come to be, so that counts
/// only around the call; taking people out of one, or reordering it, counts wherever it stands.
/// </summary>
internal sealed class Changes(ProjectDeclarations declared, Bodies bodies)
{
    private static readonly HashSet<string> Shrinkers =
    [
        "Remove",
        "RemoveAt",
        "RemoveAll",
        "RemoveRange",
        "RemoveWhere",
        "RemoveFirst",
        "RemoveLast",
        "Dequeue",
        "Pop",
        "TryDequeue",
        "TryPop",
        "TryTake",
        "TryRemove",
        "ExceptWith",
        "IntersectWith",
        "Clear",
        "Resize",
    ];

    private static readonly HashSet<string> Reorderers = ["Sort", "Reverse", "Shuffle"];

    private readonly Writes writes = new(declared, bodies);
    private readonly Dictionary<ISymbol, List<Write>> bySymbol = new(Symbols.Comparer);
    private readonly Dictionary<Body, Dictionary<ISymbol, IOperation?>> byBody = [];

    /// <summary>In the body, in code that it calls, or in its callers once the body has run.</summary>
    public IOperation? Around(ISymbol symbol, Body body)
    {
        if (!byBody.TryGetValue(body, out var known))
        {
            byBody[body] = known = new Dictionary<ISymbol, IOperation?>(Symbols.Comparer);
        }

        if (!known.TryGetValue(symbol, out var change))
        {
            var all = All(symbol, body);
            known[symbol] = change =
                all.Count == 0
                    ? null
                    : (
                        all.Find(write => write.Body == body)
                        ?? all.Find(write => Shrinkers.Contains(write.Method) || write.ZeroesElement)
                        ?? Reached(body.Operations, all)
                        ?? InCallers(body, all)
                    )?.Change;
        }

        return change;
    }

    /// <summary>A change that stands between two operations of one body.</summary>
    public IOperation? Between(ISymbol symbol, IOperation first, IOperation second, Body body) =>
        All(symbol, body)
            .Find(write =>
                write.Body == body
                && write.Mention.Syntax.SpanStart >= first.Syntax.Span.End
                && write.Mention.Syntax.Span.End <= second.Syntax.SpanStart
                && write.KeepsTheRest
            )
            ?.Change;

    /// <summary>A change in a loop around the operation, to a variable that outlives the loop's rounds.</summary>
    public IOperation? InRounds(ISymbol symbol, IOperation use, Body body) =>
        use.Ancestors()
            .OfType<ILoopOperation>()
            .LastOrDefault(loop =>
                !symbol.DeclaringSyntaxReferences.Any(declaration => loop.Syntax.Span.Contains(declaration.Span))
            )
            is { } rounds
            ? All(symbol, body).Find(write => write.KeepsTheRest && write.Mention.Ancestors().Contains(rounds))?.Change
            : null;

    public bool IsReordered(ISymbol symbol, Body body) =>
        All(symbol, body).Exists(write => Reorderers.Contains(write.Method));

    private List<Write> All(ISymbol symbol, Body body)
    {
        if (!bySymbol.TryGetValue(symbol, out var all))
        {
            var places = symbol
                is ILocalSymbol
                    or IParameterSymbol { ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.Constructor } }
                ? [body]
                : bodies.Mentioning(symbol);
            bySymbol[symbol] = all = [
                .. places.SelectMany(place =>
                    writes.Of(symbol, place).Select(write => new Write(place, write.Mention, write.Change))
                ),
            ];
        }

        return all;
    }

    private Write? InCallers(Body body, List<Write> all)
    {
        var seen = new HashSet<Body> { body };
        for (var pending = new Queue<Body>([body]); pending.Count > 0; )
        {
            var called = pending.Dequeue();
            foreach (
                var caller in called.Owner is { } owner
                    ? bodies.Mentioning(
                        owner.Scopes().First(scope => scope is not IMethodSymbol { AssociatedSymbol: not null })
                    )
                    : []
            )
            {
                declared.Cancellation.ThrowIfCancellationRequested();
                var calls = caller.Operations.FindAll(operation =>
                    Operations.Callee(operation) is { } callee && bodies.Of(callee).Contains(called)
                );
                if (calls.Count == 0)
                {
                    continue;
                }

                // In a loop, what stands before the call also runs after it.
                int first = calls.Min(call =>
                    call.Ancestors().OfType<ILoopOperation>().LastOrDefault()?.Syntax.SpanStart ?? call.Syntax.Span.End
                );
                if (
                    (
                        all.Find(write =>
                            write.Body == caller && (write.Mention.Syntax.SpanStart >= first || write.IsSubmission)
                        ) ?? Reached(caller.Operations.Where(operation => operation.Syntax.SpanStart >= first), all)
                    ) is
                    { } later
                )
                {
                    return later;
                }

                if (seen.Add(caller))
                {
                    pending.Enqueue(caller);
                }
            }
        }

        return null;
    }

    /// <summary>A write in the code that these operations call, at any depth.</summary>
    private Write? Reached(IEnumerable<IOperation> operations, List<Write> all)
    {
        var reached = new HashSet<Body>();
        var seen = new HashSet<ISymbol>(Symbols.Comparer);
        for (var pending = new Queue<IEnumerable<IOperation>>([operations]); pending.Count > 0; )
        {
            foreach (
                var body in pending
                    .Dequeue()
                    .Select(Operations.Callee)
                    .OfType<ISymbol>()
                    .Where(seen.Add)
                    .SelectMany(bodies.Of)
                    .Where(reached.Add)
            )
            {
                pending.Enqueue(body.Operations);
            }
        }

        return all.Find(write => reached.Contains(write.Body));
    }

    private sealed record Write(Body Body, IOperation Mention, IOperation Change)
    {
        public string Method => Operations.Callee(Change)?.Name ?? "";

        /// <summary>To a sum this is the same as taking the person out.</summary>
        public bool ZeroesElement =>
            Change
                is ISimpleAssignmentOperation
                {
                    Target: IArrayElementReferenceOperation or IPropertyReferenceOperation { Arguments.Length: > 0 },
                    Value: var value
                }
            && value.WithoutConversions()
                is IDefaultValueOperation
                    or { ConstantValue: { HasValue: true, Value: null or 0 or 0L or 0.0 or 0f or 0m } };

        /// <summary>Unlike giving the variable a collection that has nothing to do with its old one.</summary>
        public bool KeepsTheRest =>
            !(
                Change is ISimpleAssignmentOperation assignment
                && assignment.Target == Mention
                && !assignment
                    .Value.DescendantsAndSelf()
                    .Any(part => Symbols.Comparer.Equals(Body.Referenced(part), Body.Referenced(Mention)))
            );

        /// <summary>Adds one element to a collection that outlives the method, which is then likely to run once for each person.</summary>
        public bool IsSubmission =>
            Method is "Add" or "TryAdd" or "Insert" or "Enqueue" or "Push"
            && Body.Owner is IMethodSymbol { MethodKind: MethodKind.Ordinary, Name: not ("Main" or "<Main>$") }
            && Mention
                is IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation }
                    or IParameterReferenceOperation
            && !Change.Ancestors().Any(around => around is ILoopOperation or IAnonymousFunctionOperation);
    }
}
