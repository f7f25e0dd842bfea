using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Tracing;

/// <summary>Finds the bodies that a virtual or interface call can run.</summary>
internal sealed class Dispatch(SourceIndex index, Bodies bodies, CancellationToken cancellation)
{
    private readonly Dictionary<ISymbol, List<IMethodSymbol>> overridesByMethod = new(Symbols.Comparer);

    /// <summary>The bodies, and whether the call is sure to run one of them.</summary>
    public (IReadOnlyList<Body> Bodies, bool IsComplete) Targets(Call call)
    {
        var method = call.Method;
        if (call.IsVirtual && CanBeOverridden(method) && call.Receiver?.Value is Instance instance)
        {
            method = Resolve(method, instance.Type);
        }
        else if (call.IsVirtual && CanBeOverridden(method) && method.IsInSource())
        {
            List<IMethodSymbol> candidates =
            [
                .. Overrides(method).Prepend(method).Where(candidate => !candidate.IsAbstract),
            ];
            List<Body> found = [.. candidates.Select(bodies.Of).OfType<Body>()];
            bool isOpenToOthers = method.IsAbstract && method.IsVisibleOutside() && index.Compilation.IsLibrary();
            return (found, found.Count == candidates.Count && !isOpenToOthers);
        }

        return bodies.Of(method) is { } body ? ([body], true) : ([], false);
    }

    /// <summary>The methods of this project that override or implement a method or an accessor.</summary>
    public List<IMethodSymbol> Overrides(IMethodSymbol method)
    {
        if (!CanBeOverridden(method))
        {
            return [];
        }

        var member = (method.AssociatedSymbol ?? method).Canonical();
        return overridesByMethod.GetOrAdd(method.Canonical(), () =>
        {
            var namesakes = index
                .Identifiers([member.Name])
                .Select(token => token.Parent)
                .Where(node => node is MethodDeclarationSyntax or PropertyDeclarationSyntax);
            var declared = namesakes
                .Select(node => index.Model(node!.SyntaxTree).GetDeclaredSymbol(node, cancellation))
                .OfType<ISymbol>();
            var overriding = declared.Where(other => other.Inherited().Contains(member, Symbols.Comparer));
            return [.. overriding.Select(other => SameAccessor(other, method)).OfType<IMethodSymbol>()];
        });
    }

    /// <summary>The method that an object of this very type runs.</summary>
    public static IMethodSymbol Resolve(IMethodSymbol method, INamedTypeSymbol type)
    {
        if (method.ContainingType.TypeKind == TypeKind.Interface)
        {
            method = type.FindImplementationForInterfaceMember(method.ConstructedFrom) as IMethodSymbol ?? method;
        }

        for (var owner = type; owner is not null; owner = owner.BaseType)
        {
            var overriding = owner.GetMembers(method.Name).OfType<IMethodSymbol>();
            if (
                overriding.FirstOrDefault(other => other.Inherited().Contains(method.Canonical(), Symbols.Comparer)) is
                { } nearest
            )
            {
                return nearest;
            }
        }

        return method;
    }

    private static bool CanBeOverridden(IMethodSymbol method) =>
        (method.IsVirtual || method.IsAbstract || method.IsOverride)
        && !method.IsSealed
        && !method.ContainingType.IsSealed;

    private static IMethodSymbol? SameAccessor(ISymbol member, IMethodSymbol method) =>
        member switch
        {
            IPropertySymbol property => method.MethodKind == MethodKind.PropertySet
                ? property.SetMethod
                : property.GetMethod,
            _ => member as IMethodSymbol,
        };
}
