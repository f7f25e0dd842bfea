using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Traces the making of collections, and indexing into them.</summary>
internal sealed class Collections(Tracer tracer)
{
    private static readonly HashSet<string> Lists =
    [
        "List",
        "IList",
        "ICollection",
        "IEnumerable",
        "IReadOnlyList",
        "IReadOnlyCollection",
        "ImmutableArray",
        "ImmutableList",
        "IImmutableList",
        "Collection",
        "ReadOnlyCollection",
        "Span",
        "ReadOnlySpan",
        "Memory",
        "ReadOnlyMemory",
        "ArraySegment",
    ];

    /// <summary>A type that keeps the elements that it is given, in their order.</summary>
    private static bool IsList(ITypeSymbol? type) =>
        type is IArrayTypeSymbol
        || (type.WithoutNullable() is { } named && named.IsFramework() && Lists.Contains(named.Name));

    /// <summary>An array initialiser, a collection expression, or a params argument.</summary>
    public Value Of(IOperation collection, IReadOnlyList<IOperation> elements)
    {
        var type = collection.Type ?? collection.Parent?.Type;
        var all = Sequences.Concat(
            collection,
            [
                .. elements.Select(element =>
                    element.IsSpread() ? Spread(element) : Sequences.Just(tracer.Evaluate(element))
                ),
            ]
        );
        return collection is IArrayInitializerOperation ? all : Held(all, collection, type);
    }

    /// <summary>Null for an object that is not a list.</summary>
    public Value? Create(IObjectCreationOperation creation)
    {
        if (!IsList(creation.Type) && !IsHashSet(creation.Type))
        {
            return null;
        }

        var parts = creation.Arguments switch
        {
            [] or [{ Parameter.Name: "capacity" }] => [],
            [var source] when source.Parameter?.Type.IsCollection() == true => new List<Value>
            {
                tracer.Evaluate(source.Value),
            },
            _ => throw UntracedException.At(creation, "is not a constructor that is traced"),
        };
        parts.AddRange(
            creation.Initializer?.Initializers.Select(add =>
                add is IInvocationOperation { Arguments: [var element], TargetMethod: var method }
                && method.IsFramework()
                    ? Sequences.Just(tracer.Evaluate(element.Value))
                    : throw UntracedException.At(add, "is not an initialiser that is traced")
            )
                ?? []
        );
        return Held(Sequences.Concat(creation, parts), creation, creation.Type);
    }

    /// <summary>By a number, an index from the end, or a range.</summary>
    public Value Index(IOperation operation, IOperation collection, IOperation index)
    {
        var source = tracer.Evaluate(collection);
        if (collection.Type?.Name == "ILookup" && source is Items groups && tracer.Evaluate(index) is var key)
        {
            return Sequences.Concat(
                operation,
                [
                    .. groups
                        .All.OfType<People>()
                        .Where(group =>
                            Predicates.Compare(operation, group.Key!, Tables.Relation.Equal, key)
                                is Constant { Content: true }
                        ),
                ]
            );
        }

        if (collection.Type?.Name.Contains("Dictionary") == true)
        {
            throw UntracedException.At(operation, "looks something up by a key, which is not traced");
        }

        if (index.WithoutConversions() is IRangeOperation range)
        {
            return Sequences.Slice(source, operation, length => Bounds(range, length));
        }

        return Sequences.Only(
            Sequences.Slice(source, operation, length => (Position(index, length), Position(index, length) + 1))
        );
    }

    public (long From, long To) Bounds(IRangeOperation range, long length) =>
        (
            range.LeftOperand is { } left ? Position(left, length) : 0,
            range.RightOperand is { } right ? Position(right, length) : length
        );

    public long Position(IOperation index, long length) =>
        index.WithoutConversions() is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd
            ? length - tracer.Integer(fromEnd.Operand)
            : tracer.Integer(
                index is IConversionOperation { Type.Name: "Index" } conversion ? conversion.Operand : index
            );

    /// <summary>LINQ's set operators, which compare values and not people.</summary>
    public People Sift(IOperation operation, Value source, Value other, bool keepsShared)
    {
        var element = operation.Type.ElementType();
        bool comparesNumbers = element.IsNumeric();
        return Sequences.Sift(
            Sequences.AsPeople(source, operation),
            Sequences.AsPeople(other, operation),
            keepsShared,
            operation,
            run =>
                run.Set.Roster is { IdColumn: not null } or { CountColumn: not null }
                    && (
                        comparesNumbers
                        || run.Element is Secret { Property: not null }
                        || element is { IsRecord: true } or { IsValueType: true }
                    )
                    && (run.Set.Roster.Ids is not { } ids || ids.Distinct < run.Set.Roster.File.Table.RowCount)
                || (comparesNumbers && (!element.IsFractional() || IsDiscrete(run)))
        );
    }

    private static bool IsHashSet(ITypeSymbol? type) => type?.Name == "HashSet" && type.IsFramework();

    /// <summary>The elements once they are in a collection of this type.</summary>
    private static Value Held(Value elements, IOperation operation, ITypeSymbol? type) =>
        IsList(type) ? elements
        : IsHashSet(type) && elements is Items items && items.All.All(item => item is Constant)
            ? new Items(
                [.. items.All.GroupBy(item => ((Constant)item).Content, (_, same) => same.First())],
                IsOrdered: false
            )
        : throw UntracedException.At(operation, "makes a kind of collection that may drop or reorder its elements");

    private bool IsDiscrete(Run run) =>
        !run.Set.IsAttacker
        && run.Element is Secret secret
        && tracer
            .Declared.Inputs.Plan(new SetUse(run.Set) { Holder = secret.Holder, Property = secret.Property }, run.Rows)
            .Cases.Any(input => input.Input.ToInput().IsDiscrete);

    private Value Spread(IOperation spread)
    {
        var operand = spread.ChildOperations.FirstOrDefault() ?? throw UntracedException.At(spread, "does not compile");
        while (operand.IsSpread() && operand.ChildOperations.FirstOrDefault() is { } inner)
        {
            operand = inner;
        }

        return tracer.Evaluate(operand) is var value && value is People or Items
            ? value
            : throw UntracedException.At(operand, "is not a collection that is traced");
    }
}
