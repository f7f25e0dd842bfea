using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Makes collections, and gives the elements of any value that is one.</summary>
internal sealed class Collections(Interpreter interpreter)
{
    public const int MaxParts = 100_000;

    /// <summary>A longer array is not kept element by element.</summary>
    private const int MaxBlankElements = 1_000;

    /// <summary>A collection of unknown size.</summary>
    public static Sequence Undeclared(Unknown unknown, ISymbol? member = null) =>
        new([
            PeopleRun.Of(
                new Population(unknown.Reason, unknown.Origins)
                {
                    Member = member,
                    IsFromLibrary = unknown.IsFromLibrary,
                }
            ),
        ]);

    /// <summary>A <see cref="Sequence"/>, or an <see cref="Either"/> of them.</summary>
    public Value Elements(Value collection, IOperation reader) =>
        collection switch
        {
            Sequence => collection,
            Either either => ElementsOfEach(either, reader),
            Secret { Visit.Population: { IsGrouping: true } groups } => new Sequence([
                PeopleRun.Of(new Population(groups.Reason!, groups.Roots) { IsGroup = true }),
            ]),
            ListRef list => Elements(interpreter.Variables.Read(list.Contents, reader), reader),
            LazyQuery query => Elements(Force(query), reader),
            Constant { Content: null } => Sequence.Empty,
            Unknown unknown => Undeclared(unknown),
            _ => Undeclared(Unknown.From(Reason.NotFollowed(reader, "is not a collection that is traced"), collection)),
        };

    /// <summary>For where alternatives cannot be kept apart.</summary>
    public Sequence SequenceOf(Value collection, IOperation reader)
    {
        var elements = Elements(collection, reader);
        return elements as Sequence
            ?? Undeclared(
                Unknown.From(
                    new Reason(reader.Syntax, "is one of several collections, chosen at run time", Cure.Ledger),
                    elements
                )
            );
    }

    /// <summary>Runs a query now, and again whenever it is read after something that it depends on has changed.</summary>
    public LazyQuery Defer(IOperation query, Func<Value> run)
    {
        // Whoever reads it may stop at any element.
        Value Read() => interpreter.Variables.WithUncertainEffects(query, run);

        var first = Traced.Plain(Sequence.Empty);
        var inputs = interpreter.Memory.Watch(() => first = interpreter.Dependencies.Capture(Read));
        interpreter.Dependencies.Use(first);
        return new LazyQuery(Read, first, inputs);
    }

    public Value VisitLiteral(IOperation literal, IReadOnlyList<IOperation> elements)
    {
        Value contents = Sequence.Empty;
        var singles = new List<Value>();
        foreach (var element in elements)
        {
            if (!element.IsSpread())
            {
                singles.AddRange(Sequence.Just(interpreter.Evaluate(element)).Parts);
                continue;
            }

            contents = Join(Join(contents, new Sequence([.. singles]), literal), Spread(element), literal);
            singles.Clear();
        }

        contents = Join(contents, new Sequence([.. singles]), literal);
        interpreter.HiddenAliases.Store(contents);
        return literal is IArrayInitializerOperation
            ? interpreter.Lists.Create(contents)
            : Hold(contents, literal, literal.Type ?? literal.Parent?.Type);
    }

    public Value VisitArrayCreation(IArrayCreationOperation creation)
    {
        List<Value> sizes = [.. creation.DimensionSizes.Select(interpreter.Evaluate)];
        if (creation.Initializer is { } initialiser)
        {
            var array = interpreter.Evaluate(initialiser);
            return sizes.Count == 1
                ? array
                : interpreter.Unknown(
                    creation.Type,
                    Unknown.From(Reason.NotFollowed(creation, "has several dimensions"), array)
                );
        }

        if (sizes is [Constant { Content: double length and >= 0 and <= MaxBlankElements }])
        {
            var zero = Objects.DefaultOf(creation.Type.ElementType(), creation);
            return interpreter.Lists.Create(new Sequence([.. Enumerable.Repeat(zero, (int)length)]));
        }

        var blank = new Population(new Reason(creation.Syntax, "has no [Participants]", Cure.Declare), [])
        {
            IsBlank = true,
        };
        return interpreter.Lists.Create(new Sequence([PeopleRun.Of(blank)]));
    }

    public Value VisitRange(IRangeOperation range)
    {
        var from = range.LeftOperand is { } left ? interpreter.Evaluate(left) : Constant.Zero;
        var to = range.RightOperand is { } right ? interpreter.Evaluate(right) : new FromEnd(Constant.Zero);
        return Alternatives.Map(from, start => Alternatives.Map(to, end => new IndexRange(start, end)));
    }

    /// <summary>By a number, an index from the end, a range, or a lookup's key.</summary>
    public Value VisitElement(IOperation element, IOperation collection, IOperation index)
    {
        var source = interpreter.Evaluate(collection);
        var key = interpreter.Evaluate(index);
        if (source is Secret or Derived)
        {
            return new Arithmetic(interpreter, element).Function([source, key], Distortion.Encoded);
        }

        var result = Alternatives.Map(Elements(source, collection), elements =>
            Alternatives.Map(key, one => ElementAt((Sequence)elements, one, element, collection.Type))
        );
        if (result is not (Sequence or Either) || index.WithoutConversions().Type?.Name != "Range")
        {
            return result;
        }

        // A range of an array is a copy, and one of a span is the same memory.
        return element.Type is IArrayTypeSymbol || element.Type?.Name == "List"
            ? interpreter.Lists.Create(result)
            : interpreter.Lists.View(source, result, element);
    }

    /// <summary>Null for a constructor that is not that of a collection of .NET.</summary>
    public Value? Create(Call call)
    {
        var type = call.Method.ContainingType;
        if (!type.IsFramework() || !type.IsCollection())
        {
            return null;
        }

        var arguments = call.Arguments.Where(argument => argument.Parameter!.Name != "capacity").ToList();
        if (arguments.Count == 0)
        {
            return Hold(Sequence.Empty, call.Operation, type);
        }

        if (arguments is [var source] && source.Type.IsCollection())
        {
            bool isView =
                type.Name.Contains("Span")
                || type.Name.Contains("Memory")
                || type.Name is "ArraySegment" or "ReadOnlyCollection" or "Collection";
            return isView ? source.Value : Hold(Elements(source.Value, source.Operation), call.Operation, type);
        }

        return null;
    }

    public static Value Join(Value first, Value second, IOperation cause) =>
        Alternatives.Map(first, one => Alternatives.Map(second, other => JoinSequences(one, other, cause)));

    private static Sequence JoinSequences(Value first, Value second, IOperation cause)
    {
        if (first is Sequence start && second is Sequence end && start.Parts.Count + end.Parts.Count <= MaxParts)
        {
            return Sequence.Concat([start, end]);
        }

        var reason = (first as Unknown ?? second as Unknown)?.Reason
            ?? Reason.OverLimit(cause, "This collection is made of too many parts", MaxParts);
        return Undeclared(Unknown.From(reason, first, second));
    }

    private Value ElementsOfEach(Either either, IOperation reader)
    {
        var elements = Alternatives.Map(either, one => Elements(one, reader));
        return elements is Unknown tooMany ? Undeclared(tooMany) : elements;
    }

    private Value Force(LazyQuery query)
    {
        bool isUnchanged = query.Inputs.All(input =>
            input.Slot.Lost is null && ReferenceEquals(interpreter.Memory.Read(input.Slot)?.Value, input.Content?.Value)
        );
        return isUnchanged && interpreter.Delegates.DeferredSince == long.MinValue
            ? interpreter.Dependencies.Use(query.FirstResult)
            : query.Run();
    }

    private Value Spread(IOperation spread)
    {
        var operand = spread;
        while (operand.IsSpread() && operand.ChildOperations.FirstOrDefault() is { } inner)
        {
            operand = inner;
        }

        return Elements(interpreter.Evaluate(operand), operand);
    }

    private ListRef Hold(Value contents, IOperation cause, ITypeSymbol? type)
    {
        var list = interpreter.Lists.Create(Sequence.Empty) with
        {
            KeepsAll = CollectionKinds.KeepsAll(type),
            KeepsOrder = CollectionKinds.IsList(type),
        };
        var held = Alternatives.Map(contents, elements => Lists.Appended(list, Sequence.Empty, elements, cause));
        interpreter.Memory.Write(list.Contents, new Traced(held, interpreter.Dependencies.Since(0)));
        return list;
    }

    private Value ElementAt(Sequence elements, Value index, IOperation element, ITypeSymbol? collectionType)
    {
        if (collectionType?.Name == "ILookup")
        {
            return new Groupings(interpreter).Find(elements, index, element);
        }

        if (collectionType?.Name.Contains("Dictionary") == true)
        {
            return interpreter.Unknown(
                element.Type,
                Unknown.From(
                    new Reason(element.Syntax, "looks something up by a key, which is not traced", Cure.Rewrite),
                    elements
                )
            );
        }

        // Whichever it is, a change to it must reach the collection or object itself.
        bool areObjects =
            elements.Parts.Count is > 0 and <= Alternatives.MaxArms
            && elements.Parts.All(part => part is ListRef or Instance);
        if (areObjects && index is Unknown)
        {
            return interpreter.Branches.EachOf(
                element,
                [.. elements.Parts.Select(part => new Func<Value>(() => part))]
            );
        }

        var slicing = new Slicing(interpreter, element);
        return index is IndexRange range ? slicing.Range(elements, range) : slicing.Element(elements, index);
    }
}
