using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Decides which changes to a variable matter to a sum. Filling a member beforehand is how sets come to be, so that counts
/// only around the call; taking people out of one, or reordering it, counts wherever it stands.
/// </summary>
internal sealed class Changes(Declared declared, Bodies bodies)
{
    private static readonly HashSet<string> Shrinkers =
    [
        "Remove", "RemoveAt", "RemoveAll", "RemoveRange", "RemoveWhere", "RemoveFirst", "RemoveLast", "Dequeue", "Pop", "TryDequeue", "TryPop", "TryTake", "TryRemove", "ExceptWith", "IntersectWith", "Clear", "Resize",
    ];

    private static readonly HashSet<string> Reorderers = ["Sort", "Reverse", "Shuffle"];

    private readonly Writes writes = new(declared, bodies);
    private readonly Dictionary<ISymbol, List<Write>> bySymbol = new(Symbols.Comparer);
    private readonly Dictionary<Body, Dictionary<ISymbol, IOperation?>> byBody = [];

    /// <summary>In the body, in code that it calls, or in a caller once the body has run.</summary>
    public IOperation? Around(ISymbol symbol, Body body)
    {
        if (!byBody.TryGetValue(body, out var known))
        {
            byBody[body] = known = new Dictionary<ISymbol, IOperation?>(Symbols.Comparer);
        }

        if (!known.TryGetValue(symbol, out var change))
        {
            var all = All(symbol, body);
            known[symbol] = change = all.Count == 0 ? null : (all.Find(write => write.Body == body)
                ?? all.Find(write => Shrinkers.Contains(write.Method))
                ?? Reached(body.Operations, all)
                ?? AfterCallOf(body, all))?.Change;
        }

        return change;
    }

    public bool IsReordered(ISymbol symbol, Body body) => All(symbol, body).Exists(write => Reorderers.Contains(write.Method));

    private List<Write> All(ISymbol symbol, Body body)
    {
        if (!bySymbol.TryGetValue(symbol, out var all))
        {
            var places = symbol is ILocalSymbol or IParameterSymbol { ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.Constructor } } ? [body] : bodies.Mentioning(symbol);
            bySymbol[symbol] = all = [.. places.SelectMany(place => writes.Of(symbol, place).Select(write => new Write(place, write.Mention, write.Change)))];
        }

        return all;
    }

    private Write? AfterCallOf(Body body, List<Write> all)
    {
        foreach (var caller in body.Owner is { } owner ? bodies.Mentioning(owner.Scopes().First(scope => scope is not IMethodSymbol { AssociatedSymbol: not null })) : [])
        {
            // In a loop, what stands before the call also runs after it.
            int first = caller.Operations.Where(operation => Operations.Callee(operation) is { } callee && bodies.Of(callee).Contains(body))
                .Select(call => call.Ancestors().OfType<ILoopOperation>().LastOrDefault()?.Syntax.SpanStart ?? call.Syntax.Span.End).DefaultIfEmpty(int.MaxValue).Min();
            if ((all.Find(write => write.Body == caller && write.Mention.Syntax.SpanStart >= first) ?? Reached(caller.Operations.Where(operation => operation.Syntax.SpanStart >= first), all)) is { } later)
            {
                return later;
            }
        }

        return null;
    }

    /// <summary>A write in the code that these operations call, at any depth.</summary>
    private Write? Reached(IEnumerable<IOperation> operations, List<Write> all)
    {
        var reached = new HashSet<Body>();
        var seen = new HashSet<ISymbol>(Symbols.Comparer);
        for (var pending = new Queue<IEnumerable<IOperation>>([operations]); pending.Count > 0;)
        {
            foreach (var body in pending.Dequeue().Select(Operations.Callee).OfType<ISymbol>().Where(seen.Add).SelectMany(bodies.Of).Where(reached.Add))
            {
                pending.Enqueue(body.Operations);
            }
        }

        return all.Find(write => reached.Contains(write.Body));
    }

    private sealed record Write(Body Body, IOperation Mention, IOperation Change)
    {
        public string Method => Operations.Callee(Change)?.Name ?? "";
    }
}
