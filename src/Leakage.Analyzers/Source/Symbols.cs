using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Source;

/// <summary>Questions about declarations that every stage asks.</summary>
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
            IMethodSymbol { ReducedFrom: { } staticForm } => staticForm.Canonical(),
            IMethodSymbol { PartialDefinitionPart: { } definition } => definition,
            IFieldSymbol { AssociatedSymbol: IPropertySymbol property } => property,
            IParameterSymbol parameter => CanonicalParameter(parameter),
            var definition => definition,
        };

    /// <summary>The record parameter that declares a property. Metadata does not say, so there the name must do.</summary>
    public static IParameterSymbol? PositionalParameter(IPropertySymbol property)
    {
        var namesakes = property
            .ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
            .Where(parameter => parameter.Name == property.Name);
        return property.IsInSource()
            ? namesakes.FirstOrDefault(parameter => parameter.Locations.SequenceEqual(property.Locations))
            : namesakes.FirstOrDefault();
    }

    public static bool IsInSource(this ISymbol symbol) => symbol.Locations.Any(location => location.IsInSource);

    public static bool IsVisibleOutside(this ISymbol symbol) =>
        symbol
            .Scopes()
            .All(scope => scope.DeclaredAccessibility is not (Accessibility.Private or Accessibility.Internal));

    /// <summary>Part of .NET itself, whose methods do what their names say.</summary>
    public static bool IsFramework(this ISymbol symbol)
    {
        if (symbol.RootNamespaceName() != "System" || symbol.IsInSource())
        {
            return false;
        }

        string assembly = symbol.ContainingAssembly?.Name ?? "";
        return assembly.StartsWith("System", StringComparison.Ordinal) || assembly is "mscorlib" or "netstandard";
    }

    /// <summary>The symbol, and every scope around it out to its assembly.</summary>
    public static IEnumerable<ISymbol> Scopes(this ISymbol? symbol)
    {
        var scope = symbol;
        while (scope is not null)
        {
            if (scope is not (INamespaceSymbol or IModuleSymbol))
            {
                scope = scope.Canonical();
                yield return scope;
            }

            // An accessor stands inside its property.
            scope = (scope as IMethodSymbol)?.AssociatedSymbol ?? scope.ContainingSymbol;
        }
    }

    /// <summary>Type.Member, or Type.Method.parameter. Lambdas go by the member that holds them.</summary>
    public static string ReportName(this ISymbol symbol)
    {
        var names = new List<string>();
        foreach (var scope in symbol.Scopes())
        {
            string name = NameInReports(scope, isInnermost: names.Count == 0);
            if (name.Length == 0)
            {
                continue;
            }

            names.Insert(0, name);
            if (scope is INamedTypeSymbol)
            {
                break;
            }
        }

        return string.Join(".", names);
    }

    /// <summary>The type of a variable or a member that holds a value; null for any other symbol.</summary>
    public static ITypeSymbol? ValueType(this ISymbol symbol) =>
        symbol switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            IParameterSymbol parameter => parameter.Type,
            ILocalSymbol local => local.Type,
            _ => null,
        };

    /// <summary>The type of what a holder gives: for a method, what it returns, and for a task, its result.</summary>
    public static ITypeSymbol? HeldType(this ISymbol holder) =>
        ((holder as IMethodSymbol)?.ReturnType ?? holder.ValueType()).WithoutTask();

    public static bool IsPrimaryConstructor(this IMethodSymbol constructor) =>
        constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax);

    /// <summary>Whether it is built for other projects to reference.</summary>
    public static bool IsLibrary(this Compilation compilation) =>
        compilation.Options.OutputKind is not (OutputKind.ConsoleApplication or OutputKind.WindowsApplication);

    private static string? RootNamespaceName(this ISymbol symbol)
    {
        var space = symbol.ContainingNamespace;
        while (space is { ContainingNamespace.IsGlobalNamespace: false })
        {
            space = space.ContainingNamespace;
        }

        return space?.Name;
    }

    private static ISymbol CanonicalParameter(IParameterSymbol parameter)
    {
        if (parameter.ContainingSymbol is not IMethodSymbol method)
        {
            return parameter;
        }

        if (method.MethodKind == MethodKind.Constructor && PropertyDeclaredBy(parameter) is { } property)
        {
            return property;
        }

        bool isOfPartialMethod = method.PartialDefinitionPart is not null && parameter.Ordinal >= 0;
        return isOfPartialMethod ? method.PartialDefinitionPart!.Parameters[parameter.Ordinal] : parameter;
    }

    private static IPropertySymbol? PropertyDeclaredBy(IParameterSymbol parameter)
    {
        var property = parameter.ContainingType.GetMembers(parameter.Name).FirstOrDefault() as IPropertySymbol;
        return property is not null && Comparer.Equals(PositionalParameter(property), parameter) ? property : null;
    }

    /// <summary>Empty for a scope that adds nothing to a name.</summary>
    private static string NameInReports(ISymbol scope, bool isInnermost) =>
        scope switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor } => isInnermost
                ? "new"
                : "",
            IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } => "",
            IMethodSymbol { AssociatedSymbol: not null } => "",
            { Name: WellKnownMemberNames.TopLevelStatementsEntryPointMethodName } => "Main",
            _ => scope.Name,
        };
}
