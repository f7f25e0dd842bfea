namespace Leakage.Analyzers.Tracing;

/// <summary>What the collection types of .NET do with the elements that they are given.</summary>
internal static class CollectionKinds
{
    private static readonly HashSet<string> OrderedTypes =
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

    private static readonly HashSet<string> UnorderedTypes =
    [
        "Queue",
        "Stack",
        "ConcurrentBag",
        "ConcurrentQueue",
        "ConcurrentStack",
        "LinkedList",
    ];

    /// <summary>A type that keeps the elements that it is given, in their order.</summary>
    public static bool IsList(ITypeSymbol? type) => type is IArrayTypeSymbol || IsOneOf(type, OrderedTypes);

    /// <summary>Whether a collection can be changed through a value of this type.</summary>
    public static bool IsChangeable(ITypeSymbol? type)
    {
        string name = type.WithoutNullable()?.Name ?? "";
        bool isReadOnly =
            name
                is "IEnumerable"
                    or "IAsyncEnumerable"
                    or "IGrouping"
                    or "IOrderedEnumerable"
                    or "IQueryable"
                    or "ILookup"
                    or "Admitted"
            || name.Contains("ReadOnly")
            || name.Contains("Immutable")
            || name.Contains("Frozen");
        bool isUntyped = type?.SpecialType == SpecialType.System_Array || name == "IList";
        return isUntyped || (type.IsCollection() && !isReadOnly);
    }

    public static bool KeepsAll(ITypeSymbol? type) => IsList(type) || IsOneOf(type, UnorderedTypes);

    private static bool IsOneOf(ITypeSymbol? type, HashSet<string> names) =>
        type.WithoutNullable() is { } named && named.IsFramework() && names.Contains(named.Name);
}
