using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Declarations;

/// <summary>Finds the symbols that may carry the product's attributes, in source and in referenced assemblies.</summary>
internal sealed class AnnotatedSymbols(SourceIndex index, CancellationToken cancellation)
{
    private const string AnnotationsAssembly = "Leakage.Annotations";
    private const string Suffix = "Attribute";

    private static readonly Dictionary<string, AnnotationKind> KindsByClassName = Enum.GetValues(typeof(AnnotationKind))
        .Cast<AnnotationKind>()
        .ToDictionary(kind => kind + Suffix);

    private static readonly ConditionalWeakTable<IAssemblySymbol, List<ISymbol>> ScannedAssemblies = new();

    public static bool AreAttributesReferenced(Compilation compilation) =>
        compilation.ReferencedAssemblyNames.Any(identity => identity.Name == AnnotationsAssembly);

    /// <summary>The references, but for those of .NET itself.</summary>
    public static IEnumerable<IAssemblySymbol> Libraries(Compilation compilation) =>
        compilation
            .SourceModule.ReferencedAssemblySymbols.Where(assembly => !IsOfPlatform(assembly))
            .OrderBy(assembly => assembly.Name, StringComparer.Ordinal);

    /// <summary>Null for an attribute that is not the product's.</summary>
    public static AnnotationKind? KindOf(AttributeData data)
    {
        if (data.AttributeClass is not { } type || !KindsByClassName.TryGetValue(type.Name, out var kind))
        {
            return null;
        }

        string home = kind == AnnotationKind.GeneratedPolicy ? "Leakage.Runtime" : "Leakage";
        return type.ContainingNamespace?.ToDisplayString() == home ? kind : null;
    }

    /// <summary>In source order.</summary>
    public IEnumerable<ISymbol> InSource()
    {
        var declarations = AttributeNameTokens()
            .Select(token => token.Parent?.FirstAncestorOrSelf<AttributeListSyntax>()?.Parent)
            .OfType<SyntaxNode>()
            .Distinct();
        return declarations
            .SelectMany(SymbolsDeclaredBy)
            .OfType<ISymbol>()
            .Select(Symbols.Canonical)
            .Distinct(Symbols.Comparer);
    }

    public IEnumerable<ISymbol> InLibraries() =>
        Libraries(index.Compilation)
            .Where(ReferencesAttributes)
            .SelectMany(assembly => ScannedAssemblies.GetValue(assembly, Scan));

    private static bool IsOfPlatform(IAssemblySymbol assembly)
    {
        bool hasPlatformName =
            assembly.Name.StartsWith("System", StringComparison.Ordinal)
            || assembly.Name.StartsWith("Microsoft.", StringComparison.Ordinal);
        return hasPlatformName && assembly.Identity.IsStrongName;
    }

    private static bool ReferencesAttributes(IAssemblySymbol assembly) =>
        assembly
            .Modules.SelectMany(module => module.ReferencedAssemblies)
            .Any(identity => identity.Name == AnnotationsAssembly);

    private static string[] WithAndWithoutSuffix(string name)
    {
        bool hasSuffix = name.Length > Suffix.Length && name.EndsWith(Suffix, StringComparison.Ordinal);
        return hasSuffix ? [name, name.Substring(0, name.Length - Suffix.Length)] : [name];
    }

    private static IEnumerable<ISymbol> SymbolsInside(ISymbol symbol) =>
        symbol switch
        {
            INamespaceOrTypeSymbol container => container.GetMembers(),
            IMethodSymbol method => method.Parameters,
            _ => [],
        };

    /// <summary>Wherever an attribute is named, or an alias of one.</summary>
    private List<SyntaxToken> AttributeNameTokens()
    {
        List<string> names = [.. KindsByClassName.Keys.SelectMany(WithAndWithoutSuffix)];
        var tokens = index.Identifiers(names);
        var aliases = tokens
            .Select(token =>
                token.Parent?.FirstAncestorOrSelf<UsingDirectiveSyntax>()?.Alias?.Name.Identifier.ValueText
            )
            .OfType<string>()
            .SelectMany(WithAndWithoutSuffix)
            .ToList();
        return aliases.Count == 0 ? tokens : index.Identifiers(names.Concat(aliases));
    }

    private IEnumerable<ISymbol?> SymbolsDeclaredBy(SyntaxNode node)
    {
        var model = index.Model(node.SyntaxTree);
        switch (node)
        {
            case CompilationUnitSyntax:
                return [model.Compilation.Assembly];
            case BaseFieldDeclarationSyntax fields:
                return fields.Declaration.Variables.Select(variable => model.GetDeclaredSymbol(variable, cancellation));
            case LambdaExpressionSyntax:
                return [model.GetSymbolInfo(node, cancellation).Symbol];
            default:
                var symbol = model.GetDeclaredSymbol(node, cancellation);

                // [method: ...] on a type stands on its primary constructor.
                return node is TypeDeclarationSyntax && symbol is INamedTypeSymbol type
                    ? [type, .. type.InstanceConstructors]
                    : [symbol];
        }
    }

    private List<ISymbol> Scan(IAssemblySymbol assembly)
    {
        var annotated = new List<ISymbol>();
        var pending = new Stack<ISymbol>([assembly.GlobalNamespace, assembly]);
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var symbol = pending.Pop();
            if (symbol.GetAttributes().Any(data => KindOf(data) is not null))
            {
                annotated.Add(symbol.Canonical());
            }

            foreach (var inner in SymbolsInside(symbol))
            {
                pending.Push(inner);
            }
        }

        return [.. annotated.Distinct(Symbols.Comparer)];
    }
}
