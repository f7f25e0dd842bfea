using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Gives locals, parameters and the members that hold sets their values, once it has seen that nothing changes them.</summary>
/// <param name="tracer">The pass that it serves.</param>
/// <param name="code">The project's code.</param>
/// <param name="site">The call, or whatever else is being traced.</param>
/// <param name="body">The code around it.</param>
/// <param name="isFilling">Whether that code fills a set, so that changing a member or copying it between objects is the whole point.</param>
internal sealed class Variables(Tracer tracer, Code code, IOperation site, Body body, bool isFilling)
{
    private readonly Dictionary<ISymbol, (Value Value, bool IsChosen)> locals = new(Symbols.Comparer);
    private readonly Loops loops = new(tracer, site, body);

    public Value Read(IOperation reference)
    {
        var symbol = Body.Referenced(reference)!;
        if (tracer.Lambdas.Bound(symbol) is { } argument)
        {
            return argument;
        }

        if (code.Declared.Sets.HeldBy(symbol) is not null)
        {
            return Set(reference, symbol);
        }

        if (loops.Counter(symbol, reference) is { } counter)
        {
            return counter;
        }

        RequireUnchanged(reference, symbol);
        if (!locals.TryGetValue(symbol, out var known) || known.IsChosen)
        {
            // What depends on a choice is read afresh, so that conditions can tell that they depend on it too.
            int reads = tracer.Choices.Reads;
            var value = tracer.Lambdas.Outside(() => loops.Element(symbol) ?? Initial(reference, symbol));
            locals[symbol] = known = (value, tracer.Choices.Reads > reads);
        }

        return known.Value;
    }

    public Value Set(IOperation reference, ISymbol holder)
    {
        RequireOneInstance(reference, holder);
        RequireUnchanged(reference, holder);
        List<Run> runs =
        [
            .. code
                .Declared.Sets.HeldBy(holder)!
                .Select(set =>
                    set.Refusal is { } refusal
                        ? throw refusal
                        : new Run(set, 0, set.Count, set.Roster?.Rows, new Secret(holder))
                ),
        ];
        return runs is [{ Count: 1 } only] && !holder.ValueType().IsCollection()
            ? new Single(only)
            : new People(runs, IsOrdered: runs is [{ Rows: null }] && !code.Changes.IsReordered(holder, body));
    }

    /// <summary>Whether an expression that could not be traced may depend on somebody's input.</summary>
    public bool MentionsPeople(IOperation expression) =>
        code.Origins.Of(expression, body, symbol => tracer.Lambdas.Bound(symbol) is not (null or Constant or Unknown))
            is not null;

    public void RequireUnchanged(IOperation reference, ISymbol symbol)
    {
        if ((!isFilling || symbol is ILocalSymbol) && code.Changes.Around(symbol, body) is { } change)
        {
            throw UntracedException.At(
                reference,
                $"may be changed by '{Quotation.Of(change.Syntax, code.Declared.Files)}'"
            );
        }
    }

    private Value Initial(IOperation reference, ISymbol symbol) =>
        body.Declarator(symbol)?.GetVariableInitializer() is { } initializer
            ? tracer.Evaluate(initializer.Value)
            : throw UntracedException.At(
                reference,
                symbol is not IParameterSymbol parameter ? "is not given its value where it is declared"
                    : parameter.Type.IsCollection() ? "is a parameter without [Participants]"
                    : "is known only at run time"
            );

    /// <summary>A member is one set, so two objects that each have it could not be told apart.</summary>
    private void RequireOneInstance(IOperation reference, ISymbol member)
    {
        static string? Receiver(IOperation mention) =>
            (mention as IMemberReferenceOperation)?.Instance switch
            {
                IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver }
                or IConditionalAccessInstanceOperation => null,
                null or IInstanceReferenceOperation => "this",
                var other => other.Syntax.ToString(),
            };

        if (
            !isFilling
            && body.Mentions(member)
                .Where(mention => !mention.IsInNameOf())
                .Select(Receiver)
                .OfType<string>()
                .Distinct()
                .Skip(1)
                .Any()
        )
        {
            throw UntracedException.At(
                reference,
                $"is read from more than one object here, and those may hold different people under the one declaration of '{member.Name}'"
            );
        }
    }
}
