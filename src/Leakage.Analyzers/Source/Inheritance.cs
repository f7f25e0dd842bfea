namespace Leakage.Analyzers.Source;

/// <summary>Finds what a member overrides or implements.</summary>
internal static class Inheritance
{
    /// <summary>What a member overrides or implements, directly or through those.</summary>
    public static IEnumerable<ISymbol> Inherited(this ISymbol member)
    {
        var overrideChain = new List<ISymbol>();
        for (var link = member; link is not null; link = Overridden(link))
        {
            overrideChain.Add(link.Canonical());
        }

        return overrideChain.Skip(1).Concat(ImplementedInterfaceMembers(member, overrideChain));
    }

    /// <summary>As <see cref="Inherited"/>, and for a parameter the same parameter of those methods.</summary>
    public static IEnumerable<ISymbol> InheritedDeclarations(this ISymbol symbol)
    {
        if (symbol is IParameterSymbol { ContainingSymbol: IMethodSymbol method, Ordinal: >= 0 } parameter)
        {
            return method.Inherited().OfType<IMethodSymbol>().Select(other => other.Parameters[parameter.Ordinal]);
        }

        return symbol.Inherited();
    }

    private static ISymbol? Overridden(ISymbol member) =>
        member switch
        {
            IMethodSymbol method => method.OverriddenMethod,
            IPropertySymbol property => property.OverriddenProperty,
            _ => null,
        };

    private static IEnumerable<ISymbol> ImplementedInterfaceMembers(ISymbol member, List<ISymbol> overrideChain)
    {
        if (member.ContainingSymbol is not INamedTypeSymbol type)
        {
            yield break;
        }

        foreach (var candidate in type.AllInterfaces.SelectMany(face => face.GetMembers()))
        {
            // An explicit implementation's name has its interface in front.
            if (candidate.Kind != member.Kind || !member.Name.EndsWith(candidate.Name, StringComparison.Ordinal))
            {
                continue;
            }

            var implementation = type.FindImplementationForInterfaceMember(candidate);
            if (implementation is not null && overrideChain.Contains(implementation.Canonical(), Symbols.Comparer))
            {
                yield return candidate.Canonical();
            }
        }
    }
}
