namespace Leakage.Analyzers.Declarations;

/// <summary>Finds the methods that a marking attribute stands on or names.</summary>
internal static class MarkTargets
{
    /// <summary>The method that it stands on, or on the assembly every overload of the one that it names.</summary>
    public static List<IMethodSymbol> Of(Annotation annotation)
    {
        var arguments = annotation.ConstructorArguments();
        if (annotation.Owner is IMethodSymbol method && CanBeMarked(method) && arguments.Count == 0)
        {
            return [method];
        }

        if (
            annotation.Owner is IAssemblySymbol
            && arguments is [{ Value: INamedTypeSymbol type }, { Value: string name }]
        )
        {
            return Overloads(type, name);
        }

        throw RefusalException.Invalid(
            $"[{annotation.Kind}] stands without arguments on a method, an operator or a local function, "
                + "or with a type and a method's name on the assembly."
        );
    }

    /// <summary>For an option that must name a parameter and does not.</summary>
    public static RefusalException NoSuchParameter(string option, string name, IEnumerable<IMethodSymbol> methods)
    {
        var parameters = methods.SelectMany(method => method.Parameters).Select(parameter => parameter.Name);
        return RefusalException.Invalid(
            $"{option} must name a parameter, and there is no '{name}'.{Words.Suggestion(name, [.. parameters])}"
        );
    }

    private static bool CanBeMarked(IMethodSymbol method) =>
        method.MethodKind
            is MethodKind.Ordinary
                or MethodKind.LocalFunction
                or MethodKind.ExplicitInterfaceImplementation
                or MethodKind.UserDefinedOperator
                or MethodKind.Conversion;

    private static List<IMethodSymbol> Overloads(INamedTypeSymbol type, string name)
    {
        var methods = WithAncestors(type.OriginalDefinition)
            .SelectMany(owner => owner.GetMembers())
            .OfType<IMethodSymbol>()
            .Where(CanBeMarked)
            .ToList();
        var overloads = methods.FindAll(method => method.Name == name);
        if (overloads.Count == 0)
        {
            string suggestion = Words.Suggestion(name, [.. methods.Select(method => method.Name)]);
            throw RefusalException.Invalid($"'{type.Name}' has no method '{name}'.{suggestion}");
        }

        return [.. overloads.Select(method => (IMethodSymbol)method.Canonical())];
    }

    /// <summary>A type and those that it inherits methods from.</summary>
    private static IEnumerable<INamedTypeSymbol> WithAncestors(INamedTypeSymbol type)
    {
        if (type.TypeKind == TypeKind.Interface)
        {
            return [type, .. type.AllInterfaces];
        }

        return type.BaseType is { SpecialType: not SpecialType.System_Object } parent
            ? [type, .. WithAncestors(parent)]
            : [type];
    }
}
