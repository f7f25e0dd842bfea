using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Gives locals, parameters and members their values, once it has seen that nothing changes them.</summary>
/// <param name="tracer">The pass that it serves.</param>
/// <param name="site">The call, or whatever else is being traced.</param>
/// <param name="body">The code around it.</param>
/// <param name="bodies">For the initialisers of fields.</param>
/// <param name="changes">Finds what changes a variable.</param>
internal sealed class Variables(Tracer tracer, IOperation site, Body body, Bodies bodies, Changes changes)
{
    private readonly Dictionary<ISymbol, (Value Value, bool IsChosen)> locals = new(Symbols.Comparer);
    private readonly Loops loops = new(tracer, site, body);

    /// <summary>For code that fills a set, where changing a member or copying it between objects is the whole point.</summary>
    public bool IsFilling { get; init; }

    private Declared Declared => tracer.Declared;

    public Value Read(IOperation reference)
    {
        var symbol = Body.Referenced(reference)!;
        if (tracer.Lambdas.Bound(symbol) is { } argument)
        {
            return argument;
        }

        if (Declared.Sets.HeldBy(symbol) is not null)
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
            int reads = tracer.Choices.Reads + tracer.Lambdas.Reads;
            var value = tracer.Lambdas.Outside(() => loops.Element(symbol) ?? Initial(reference, symbol));
            locals[symbol] = known = (value, tracer.Choices.Reads + tracer.Lambdas.Reads > reads);
        }

        return known.Value;
    }

    public Value Member(IMemberReferenceOperation reference)
    {
        var member = reference.Member.Canonical();
        if (Declared.Sets.HeldBy(member) is not null)
        {
            RequireOneInstance(reference, member);
            return Set(reference, member);
        }

        if (reference.Instance is null or IInstanceReferenceOperation)
        {
            return Constants(reference, member) ?? throw RefusalException.Untraced(reference, "has no [Participants]");
        }

        return Tracer.Lazily(() => tracer.Evaluate(reference.Instance)) switch
        {
            Unknown when member.ValueType().IsCollection() && !member.IsFramework() => throw RefusalException.Untraced(reference, "has no [Participants]"),
            Unknown unknown => unknown,
            Single single => Part(reference, single.Run.Element, null) is var part && part is Secret or Composite ? new Single(single.Run with { Element = part }) : part,
            var instance => Part(reference, instance, tracer.Lambdas.Current),
        };
    }

    /// <summary>Whether an expression that could not be traced may depend on somebody's input.</summary>
    public bool MentionsPeople(IOperation expression) =>
        SetMentions.In(expression, body, symbol => Declared.Sets.HeldBy(symbol) is not null || tracer.Lambdas.Bound(symbol) is not (null or Constant or Unknown));

    /// <summary>A member of a traced value; <paramref name="run"/> is where a row's columns are found.</summary>
    public Value Part(IMemberReferenceOperation reference, Value instance, Run? run)
    {
        var member = reference.Member;
        switch (instance, member.Name)
        {
            case (Composite composite, _):
                int position = member is IFieldSymbol { CorrespondingTupleField: { } item } ? member.ContainingType.TupleElements.Select(element => element.CorrespondingTupleField).ToList().FindIndex(other => other?.Name == item.Name) : -1;
                return composite.Parts.Where((part, index) => position >= 0 ? index == position : part.Name == member.Name).Select(part => part.Value).FirstOrDefault()
                    ?? throw RefusalException.Untraced(reference, "is not a part that is traced");
            case (People { Key: { } key }, "Key") when member.IsFramework():
                return key;
            case (People or Items, "Count" or "Length") when member.IsFramework():
                return Sequences.Count(instance, reference);
            case (People people, "Values") when member.IsFramework():
                return people with { IsOrdered = false };
            case (People, "Span") or (_, "Value") when member.IsFramework():
                return instance;
            case (Secret { Property: null, Weight: 1, IsConverted: false } row, _):
                if (Declared.Annotations.On(member, AnnotationKind.PrivateInput).Any())
                {
                    RequireUnchanged(reference, member.Canonical());
                    return row with { Property = member.Canonical() };
                }

                return Column(reference, run);
            default:
                throw RefusalException.Untraced(reference, instance is Secret ? "is computed from a private input" : "is not a member that is traced");
        }
    }

    private Cell Column(IMemberReferenceOperation reference, Run? run)
    {
        string name = reference.Member.Name;
        if (run?.Rows?.File is not { } file)
        {
            throw RefusalException.Untraced(reference, "has no [PrivateInput], and the set has no roster in which it could be a column");
        }

        RequireUnchanged(reference, reference.Member.Canonical());
        var column = file.Read(table => table.Find(name)) ?? throw RefusalException.Untraced(
            reference,
            $"has no [PrivateInput] and no column in {file.Name}{string.Concat(Tables.Spelling.Nearest(name, file.Table.Columns.Select(other => other.Name), 1).Select(near => $" (the nearest is '{near}')"))}");
        return Declared.Files.IsPrivate(column) ? throw RefusalException.Untraced(reference, "is a private input, but has no [PrivateInput] of its own") : new Cell(column);
    }

    private Value Set(IOperation reference, ISymbol holder)
    {
        RequireUnchanged(reference, holder);
        var sets = Declared.Sets.HeldBy(holder)!;
        List<Run> runs = [.. sets.Select(set => set.Refusal is { } refusal ? throw refusal : new Run(set, 0, set.Count, set.Roster?.Rows, new Secret(holder)))];
        return runs is [{ Count: 1 } only] && !holder.ValueType().IsCollection() ? new Single(only) : new People(runs, IsOrdered: runs is [{ Rows: null }]);
    }

    private Value Initial(IOperation reference, ISymbol symbol) =>
        body.Declarator(symbol)?.GetVariableInitializer() is { } initializer ? tracer.Evaluate(initializer.Value)
        : throw RefusalException.Untraced(reference, symbol is IParameterSymbol ? "is a parameter without [Participants]" : "is not given its value where it is declared");

    /// <summary>A read-only field of constants, such as the years to loop over.</summary>
    private Value? Constants(IMemberReferenceOperation reference, ISymbol member)
    {
        if (member is not IFieldSymbol { IsReadOnly: true, IsStatic: true, DeclaringSyntaxReferences: [var syntax] } || member.ContainingType.StaticConstructors.Any(constructor => !constructor.IsImplicitlyDeclared)
            || !Declared.Index.Compilation.ContainsSyntaxTree(syntax.SyntaxTree) || syntax.GetSyntax(Declared.Cancellation) is not VariableDeclaratorSyntax { Initializer.Value: { } initializer }
            || bodies.Around(initializer)?.Operations[0] is not IFieldInitializerOperation code)
        {
            return null;
        }

        RequireUnchanged(reference, member);
        return Tracer.Lazily(() => tracer.Evaluate(code.Value)) is var value && IsConstant(value) ? value : null;

        static bool IsConstant(Value value) => value is Constant || (value is Items items && items.All.All(IsConstant)) || (value is Composite composite && composite.Parts.All(part => IsConstant(part.Value)));
    }

    private void RequireUnchanged(IOperation reference, ISymbol symbol)
    {
        if ((!IsFilling || symbol is ILocalSymbol) && changes.Around(symbol, body) is { } change)
        {
            throw RefusalException.Untraced(reference, $"may be changed by '{Quotation.Of(change.Syntax, Declared.Files)}'");
        }
    }

    /// <summary>A member is one set, so two objects that each have it could not be told apart.</summary>
    private void RequireOneInstance(IMemberReferenceOperation reference, ISymbol member)
    {
        static string? Receiver(IOperation mention) => (mention as IMemberReferenceOperation)?.Instance switch
        {
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } or IConditionalAccessInstanceOperation => null,
            null or IInstanceReferenceOperation => "this",
            var other => other.Syntax.ToString(),
        };

        if (!IsFilling && body.Mentions(member).Where(mention => !mention.IsInNameOf()).Select(Receiver).OfType<string>().Distinct().Skip(1).Any())
        {
            throw RefusalException.Untraced(reference, $"is read from more than one object here, and those may hold different people under the one declaration of '{member.Name}'");
        }
    }
}
