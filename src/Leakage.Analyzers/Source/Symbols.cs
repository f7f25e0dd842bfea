namespace Leakage.Analyzers.Source;

/// <summary>Questions about symbols and types that every reading stage asks.</summary>
internal static class Symbols
{
    public static SymbolEqualityComparer Comparer => SymbolEqualityComparer.Default;

    /// <summary>
    /// One symbol for all that stand for the same declaration: constructed generics, both parts of a partial method, a
    /// property and its backing field, and a record's property and its parameter.
    /// </summary>
    public static ISymbol Canonical(this ISymbol symbol) =>
        symbol.OriginalDefinition switch
        {
            IMethodSymbol { ReducedFrom: { } full } => full.Canonical(),
            IMethodSymbol { PartialDefinitionPart: { } definition } => definition,
            IFieldSymbol { AssociatedSymbol: IPropertySymbol property } => property,
            IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } parameter
                when parameter.ContainingType.GetMembers(parameter.Name).FirstOrDefault() is IPropertySymbol property
                    && Comparer.Equals(PositionalParameter(property), parameter) => property,
            IParameterSymbol
            {
                ContainingSymbol: IMethodSymbol { PartialDefinitionPart: { } definition },
                Ordinal: >= 0
            } parameter => definition.Parameters[parameter.Ordinal],
            var other => other,
        };

    /// <summary>The record parameter that declares a property. Metadata does not say, so there the name must do.</summary>
    public static IParameterSymbol? PositionalParameter(IPropertySymbol property) =>
        property
            .ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
            .FirstOrDefault(parameter =>
                parameter.Name == property.Name
                && (!property.IsInSource() || parameter.Locations.SequenceEqual(property.Locations))
            );

    public static bool IsInSource(this ISymbol symbol) => symbol.Locations.Any(location => location.IsInSource);

    /// <summary>The symbol, and every scope around it out to its assembly.</summary>
    public static IEnumerable<ISymbol> Scopes(this ISymbol? symbol)
    {
        for (; symbol is not null; symbol = (symbol as IMethodSymbol)?.AssociatedSymbol ?? symbol.ContainingSymbol)
        {
            if (symbol is not (INamespaceSymbol or IModuleSymbol))
            {
                yield return symbol = symbol.Canonical();
            }
        }
    }

    /// <summary>Type.Member, or Type.Method.parameter. Lambdas go by the member that holds them.</summary>
    public static string ReportName(this ISymbol symbol)
    {
        var names = new List<string>();
        foreach (var scope in symbol.Scopes())
        {
            if (scope is IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor })
            {
                names.AddRange(names.Count == 0 ? ["new"] : []);
            }
            else if (
                scope
                    is not IMethodSymbol { MethodKind: MethodKind.AnonymousFunction }
                        and not IMethodSymbol { AssociatedSymbol: not null }
                && scope.Name.Length > 0
            )
            {
                names.Insert(
                    0,
                    scope.Name == WellKnownMemberNames.TopLevelStatementsEntryPointMethodName ? "Main" : scope.Name
                );
                if (scope is INamedTypeSymbol)
                {
                    break;
                }
            }
        }

        return string.Join(".", names);
    }

    public static ITypeSymbol? ValueType(this ISymbol symbol) =>
        (symbol as IFieldSymbol)?.Type
        ?? (symbol as IPropertySymbol)?.Type
        ?? (symbol as IParameterSymbol)?.Type
        ?? (symbol as ILocalSymbol)?.Type;

    public static ITypeSymbol? WithoutNullable(this ITypeSymbol? type) =>
        type
            is INamedTypeSymbol
            {
                OriginalDefinition.SpecialType: SpecialType.System_Nullable_T,
                TypeArguments: [var inner]
            }
            ? inner
            : type;

    /// <summary>Part of .NET itself, whose methods do what their names say.</summary>
    public static bool IsFramework(this ISymbol symbol)
    {
        var space = symbol.ContainingNamespace;
        while (space is { ContainingNamespace.IsGlobalNamespace: false })
        {
            space = space.ContainingNamespace;
        }

        return space?.Name == "System"
            && !symbol.IsInSource()
            && symbol.ContainingAssembly?.Name is { } name
            && (name.StartsWith("System", StringComparison.Ordinal) || name is "mscorlib" or "netstandard");
    }

    public static bool IsCollection(this ITypeSymbol? type) => type.ElementType() is not null;

    /// <summary>A collection, or a task or tuple with one in it.</summary>
    public static bool HoldsCollection(this ITypeSymbol? type) =>
        type.IsCollection()
        || (type is INamedTypeSymbol named && named.IsFramework() && named.TypeArguments.Any(HoldsCollection));

    public static ITypeSymbol? ElementType(this ITypeSymbol? type) =>
        type.WithoutNullable() switch
        {
            IArrayTypeSymbol array => array.ElementType,
            ITypeParameterSymbol parameter => parameter
                .ConstraintTypes.Select(ElementType)
                .FirstOrDefault(element => element is not null),
            INamedTypeSymbol
            {
                Name: "Span" or "ReadOnlySpan" or "Memory" or "ReadOnlyMemory" or "IAsyncEnumerable",
                TypeArguments: [var element]
            } span when span.IsFramework() => element,
            INamedTypeSymbol { SpecialType: not SpecialType.System_String } named => named
                .AllInterfaces.Prepend(named)
                .FirstOrDefault(face =>
                    face.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
                )
                ?.TypeArguments[0],
            _ => null,
        };

    /// <summary>A type whose values are plain numbers, or can be compared and computed with like them.</summary>
    public static bool IsNumeric(this ITypeSymbol? type) =>
        type.WithoutNullable() is { } plain
        && (
            plain.SpecialType
                is (>= SpecialType.System_Boolean and <= SpecialType.System_Double)
                    or SpecialType.System_IntPtr
                    or SpecialType.System_UIntPtr
            || plain.TypeKind == TypeKind.Enum
            || (plain.Name is "BigInteger" or "Half" or "Int128" or "UInt128" or "Complex" && plain.IsFramework())
        );

    public static bool IsFractional(this ITypeSymbol? type) =>
        type.WithoutNullable()?.SpecialType
            is SpecialType.System_Decimal
                or SpecialType.System_Single
                or SpecialType.System_Double;

    /// <summary>As <see cref="Inherited"/>, and for a parameter the same parameter of those methods.</summary>
    public static IEnumerable<ISymbol> InheritedDeclarations(this ISymbol symbol) =>
        symbol is IParameterSymbol { ContainingSymbol: IMethodSymbol method, Ordinal: >= 0 } parameter
            ? method.Inherited().OfType<IMethodSymbol>().Select(other => other.Parameters[parameter.Ordinal])
            : symbol.Inherited();

    /// <summary>What a member overrides or implements, directly or through those.</summary>
    public static IEnumerable<ISymbol> Inherited(this ISymbol member)
    {
        var chain = new List<ISymbol>();
        for (
            var own = member;
            own is not null;
            own = (ISymbol?)(own as IMethodSymbol)?.OverriddenMethod ?? (own as IPropertySymbol)?.OverriddenProperty
        )
        {
            chain.Add(own.Canonical());
        }

        var type = member.ContainingType;
        var implemented =
            type is null || member.ContainingSymbol is not INamedTypeSymbol
                ? []
                : type
                    .AllInterfaces.SelectMany(face => face.GetMembers())
                    .Where(other =>
                        other.Kind == member.Kind
                        && member.Name.EndsWith(other.Name, StringComparison.Ordinal)
                        && type.FindImplementationForInterfaceMember(other) is { } found
                        && chain.Contains(found.Canonical(), Comparer)
                    );
        return chain.Skip(1).Concat(implemented.Select(Canonical));
    }
}
