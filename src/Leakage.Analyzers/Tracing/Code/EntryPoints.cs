namespace Leakage.Analyzers.Tracing;

/// <summary>Tells which methods can be called by code that is not in the project.</summary>
internal static class EntryPoints
{
    /// <summary>
    /// Whether a framework calls it when it pleases: a controller action, a hub or page method, or an implementation of
    /// a library's interface.
    /// </summary>
    public static bool IsHandler(ISymbol member)
    {
        if (
            member
            is not IMethodSymbol
            {
                MethodKind: MethodKind.Ordinary or MethodKind.ExplicitInterfaceImplementation
            } method
        )
        {
            return false;
        }

        if (method.Inherited().Any(inherited => !inherited.IsInSource()))
        {
            return true;
        }

        if (method.DeclaredAccessibility != Accessibility.Public)
        {
            return false;
        }

        var attributes = method
            .GetAttributes()
            .Concat(method.ContainingType.GetAttributes())
            .Select(attribute => attribute.AttributeClass);
        var baseTypes = SelfAndBaseTypes(method.ContainingType);
        return attributes.Concat(baseTypes).Any(IsOfWebFramework);
    }

    public static bool IsMain(ISymbol member) =>
        member
            is IMethodSymbol
            {
                IsStatic: true,
                Name: WellKnownMemberNames.EntryPointMethodName
                    or WellKnownMemberNames.TopLevelStatementsEntryPointMethodName
            };

    private static IEnumerable<INamedTypeSymbol> SelfAndBaseTypes(INamedTypeSymbol? type) =>
        type is null ? [] : SelfAndBaseTypes(type.BaseType).Prepend(type);

    private static bool IsOfWebFramework(INamedTypeSymbol? type)
    {
        string space = type?.ContainingNamespace?.ToDisplayString() ?? "";
        string[] frameworks = ["Microsoft.AspNetCore", "Microsoft.Azure", "System.Web", "System.ServiceModel"];
        return Array.Exists(frameworks, framework => space.StartsWith(framework, StringComparison.Ordinal));
    }
}
