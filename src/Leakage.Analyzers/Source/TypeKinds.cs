namespace Leakage.Analyzers.Source;

/// <summary>Tells collections and numbers from other types.</summary>
internal static class TypeKinds
{
    /// <summary>Collections that do not implement IEnumerable.</summary>
    private static readonly HashSet<string> OtherSequences =
    [
        "Span",
        "ReadOnlySpan",
        "Memory",
        "ReadOnlyMemory",
        "IAsyncEnumerable",
    ];

    private static readonly HashSet<string> OtherNumbers = ["BigInteger", "Half", "Int128", "UInt128", "Complex"];

    public static ITypeSymbol? WithoutNullable(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    public static bool IsCollection(this ITypeSymbol? type) => type.ElementType() is not null;

    /// <summary>What awaiting it gives.</summary>
    public static ITypeSymbol? WithoutTask(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { Name: "Task" or "ValueTask", TypeArguments: [var result] } task && task.IsFramework()
            ? result
            : type;

    /// <summary>A collection or a task of one. Bytes and characters are taken for one key, ciphertext or text.</summary>
    public static bool CanHoldPeople(this ITypeSymbol? type) =>
        type.WithoutTask().ElementType() is { SpecialType: not (SpecialType.System_Byte or SpecialType.System_Char) };

    /// <summary>Null for a type that is no collection. A string is none.</summary>
    public static ITypeSymbol? ElementType(this ITypeSymbol? type) =>
        type.WithoutNullable() switch
        {
            IArrayTypeSymbol array => array.ElementType,
            ITypeParameterSymbol parameter => parameter
                .ConstraintTypes.Select(ElementType)
                .FirstOrDefault(element => element is not null),
            INamedTypeSymbol { SpecialType: not SpecialType.System_String } named => ElementOfNamedType(named),
            _ => null,
        };

    /// <summary>A type whose values are plain numbers, or can be compared and computed with like them.</summary>
    public static bool IsNumeric(this ITypeSymbol? type)
    {
        if (type.WithoutNullable() is not { } plain)
        {
            return false;
        }

        bool isPrimitive = plain.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_Double;
        bool isNativeInteger = plain.SpecialType is SpecialType.System_IntPtr or SpecialType.System_UIntPtr;
        bool isOtherNumber = OtherNumbers.Contains(plain.Name) && plain.IsFramework();
        return isPrimitive || isNativeInteger || isOtherNumber || plain.TypeKind == TypeKind.Enum;
    }

    public static bool IsFractional(this ITypeSymbol? type) =>
        type.WithoutNullable()?.SpecialType
            is SpecialType.System_Decimal
                or SpecialType.System_Single
                or SpecialType.System_Double;

    private static ITypeSymbol? ElementOfNamedType(INamedTypeSymbol type)
    {
        if (OtherSequences.Contains(type.Name) && type.TypeArguments.Length == 1 && type.IsFramework())
        {
            return type.TypeArguments[0];
        }

        return type.AllInterfaces.Prepend(type).FirstOrDefault(IsGenericEnumerable)?.TypeArguments[0];
    }

    private static bool IsGenericEnumerable(INamedTypeSymbol type) =>
        type.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T;
}
