using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Declarations;

/// <summary>Finds the annotated symbols of a compilation and of the assemblies that it references.</summary>
internal sealed class Annotations
{
    private const string Library = "Leakage.Annotations";

    private static readonly Dictionary<string, AnnotationKind> Kinds = Enum.GetValues(typeof(AnnotationKind))
        .Cast<AnnotationKind>()
        .ToDictionary(kind => kind + "Attribute");
    private static readonly ConditionalWeakTable<IAssemblySymbol, List<ISymbol>> Scanned = new();

    private readonly Dictionary<ISymbol, Annotation[]> bySymbol = new(Symbols.Comparer);
    private readonly Sites sites;
    private readonly CancellationToken cancellation;

    public Annotations(SourceIndex index, Sites sites, CancellationToken cancellation)
    {
        (this.sites, this.cancellation) = (sites, cancellation);
        Local = [.. Owners(index).Select(Symbols.Canonical).Distinct(Symbols.Comparer).SelectMany(On)];
        Foreign =
        [
            .. Libraries(index.Compilation)
                .Where(assembly =>
                    assembly.Modules.Any(module =>
                        module.ReferencedAssemblies.Any(identity => identity.Name == Library)
                    )
                )
                .SelectMany(assembly => Scanned.GetValue(assembly, Scan))
                .SelectMany(On),
        ];
    }

    /// <summary>In source order.</summary>
    public IReadOnlyList<Annotation> Local { get; }

    public IReadOnlyList<Annotation> Foreign { get; }

    public static bool AreReferenced(Compilation compilation) =>
        compilation.ReferencedAssemblyNames.Any(identity => identity.Name == Library);

    /// <summary>The references, but for those of .NET itself.</summary>
    public static IEnumerable<IAssemblySymbol> Libraries(Compilation compilation) =>
        compilation
            .SourceModule.ReferencedAssemblySymbols.Where(assembly =>
                !(
                    assembly.Identity.IsStrongName
                    && (
                        assembly.Name.StartsWith("System", StringComparison.Ordinal)
                        || assembly.Name.StartsWith("Microsoft.", StringComparison.Ordinal)
                    )
                )
            )
            .OrderBy(assembly => assembly.Name, StringComparer.Ordinal);

    public IEnumerable<Annotation> On(ISymbol symbol, AnnotationKind kind) =>
        On(symbol).Where(annotation => annotation.Kind == kind);

    public Annotation[] On(ISymbol symbol)
    {
        symbol = symbol.Canonical();
        if (!bySymbol.TryGetValue(symbol, out var found))
        {
            bySymbol[symbol] = found = [
                .. Attributes(symbol)
                    .Where(IsOurs)
                    .Select(data => new Annotation(
                        Kinds[data.AttributeClass!.Name],
                        symbol,
                        data,
                        sites.Of(data.ApplicationSyntaxReference?.GetSyntax(cancellation))
                    )),
            ];
        }

        return found;
    }

    private static bool IsOurs(AttributeData data) =>
        data.AttributeClass
            is { ContainingNamespace: { Name: "Leakage", ContainingNamespace.IsGlobalNamespace: true } } type
        && Kinds.ContainsKey(type.Name);

    private static IEnumerable<AttributeData> Attributes(ISymbol symbol) =>
        symbol is IPropertySymbol property
            ? property
                .ContainingType.GetMembers($"<{property.Name}>k__BackingField")
                .Concat([property, Symbols.PositionalParameter(property)])
                .SelectMany(part => part?.GetAttributes().AsEnumerable() ?? [])
            : symbol.GetAttributes();

    private List<ISymbol> Scan(IAssemblySymbol assembly)
    {
        var found = new List<ISymbol>();
        var pending = new Stack<ISymbol>([assembly.GlobalNamespace, assembly]);
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var symbol = pending.Pop();
            if (symbol.GetAttributes().Any(IsOurs))
            {
                found.Add(symbol.Canonical());
            }

            foreach (
                var inner in (symbol as INamespaceOrTypeSymbol)?.GetMembers()
                    ?? (symbol as IMethodSymbol)?.Parameters.AsEnumerable<ISymbol>()
                    ?? []
            )
            {
                pending.Push(inner);
            }
        }

        return [.. found.Distinct(Symbols.Comparer)];
    }

    private IEnumerable<ISymbol> Owners(SourceIndex index)
    {
        List<string> names = [.. Kinds.Keys.SelectMany(WithAndWithoutSuffix)];
        var tokens = index.Identifiers(names).ToList();
        List<string> aliases =
        [
            .. tokens
                .Select(token =>
                    token.Parent?.FirstAncestorOrSelf<UsingDirectiveSyntax>()?.Alias?.Name.Identifier.ValueText
                )
                .OfType<string>()
                .SelectMany(WithAndWithoutSuffix),
        ];
        var owners = (aliases.Count == 0 ? tokens : index.Identifiers(names.Concat(aliases)))
            .Select(token => token.Parent?.FirstAncestorOrSelf<AttributeListSyntax>()?.Parent)
            .OfType<SyntaxNode>();
        return owners.Distinct().SelectMany(node => Declared(node, index.Model(node.SyntaxTree))).OfType<ISymbol>();

        static string[] WithAndWithoutSuffix(string name) =>
            name.EndsWith("Attribute", StringComparison.Ordinal) && name.Length > 9
                ? [name, name.Substring(0, name.Length - 9)]
                : [name];
    }

    private IEnumerable<ISymbol?> Declared(SyntaxNode node, SemanticModel model) =>
        node switch
        {
            CompilationUnitSyntax => [model.Compilation.Assembly],
            BaseFieldDeclarationSyntax fields => fields.Declaration.Variables.Select(variable =>
                model.GetDeclaredSymbol(variable, cancellation)
            ),
            LambdaExpressionSyntax => [model.GetSymbolInfo(node, cancellation).Symbol],

            // [method: ...] on a type stands on its primary constructor.
            TypeDeclarationSyntax when model.GetDeclaredSymbol(node, cancellation) is INamedTypeSymbol type =>
            [
                type,
                .. type.InstanceConstructors,
            ],
            _ => [model.GetDeclaredSymbol(node, cancellation)],
        };
}
