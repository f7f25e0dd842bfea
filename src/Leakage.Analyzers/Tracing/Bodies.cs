using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Tracing;

/// <summary>Binds code as it is needed, beginning with whatever mentions a marked method or can read or fill a set.</summary>
internal sealed class Bodies
{
    /// <summary>The compiler calls methods of these names without the source naming them.</summary>
    private static readonly string[] PatternNames =
    [
        "Add",
        "Create",
        "Select",
        "SelectMany",
        "Where",
        "GroupBy",
        "OrderBy",
        "Join",
    ];

    private readonly ProjectDeclarations declared;
    private readonly Dictionary<IOperation, Body> byRoot = [];
    private readonly Dictionary<string, List<Body>> byName = [];
    private readonly HashSet<string> names;

    public Bodies(ProjectDeclarations declared)
    {
        this.declared = declared;
        List<ISymbol> holders = [.. declared.Sets.Holders];

        // A plain parameter is mentioned in its own method only, whereas its name may well be everywhere.
        names =
        [
            .. declared.Methods.Names,
            .. holders
                .Where(holder =>
                    holder
                        is not IParameterSymbol
                        {
                            ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.Constructor }
                        }
                )
                .Select(holder => holder.Name),
            .. holders
                .Select(holder =>
                    holder as IParameterSymbol
                    ?? (holder is IPropertySymbol property ? Symbols.PositionalParameter(property) : null)
                )
                .OfType<IParameterSymbol>()
                .SelectMany(parameter =>
                    parameter.ContainingSymbol is INamedTypeSymbol block
                        ? block.MemberNames
                        : [NameOf(parameter.ContainingSymbol)]
                ),
        ];
        var own = holders.SelectMany(holder => Of(holder is IParameterSymbol ? holder.ContainingSymbol : holder));
        var unnamed = PatternNames.Any(declared.Methods.Names.Contains)
            ? declared
                .Index.Compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot(declared.Cancellation).DescendantNodes())
                .Where(node => node is InitializerExpressionSyntax or QueryExpressionSyntax)
            : [];
        Relevant =
        [
            .. Naming(names)
                .Concat(own)
                .Concat(unnamed.Select(Around).OfType<Body>())
                .Distinct()
                .OrderBy(body => body.Operations[0].Syntax.SyntaxTree.FilePath, StringComparer.Ordinal)
                .ThenBy(body => body.Operations[0].Syntax.SpanStart),
        ];
    }

    public IReadOnlyList<Body> Relevant { get; }

    /// <summary>At least the bodies that name a member, or a constructor's type.</summary>
    public IReadOnlyList<Body> Mentioning(ISymbol member) =>
        NameOf(member) is var name && names.Contains(name) ? Relevant
        : byName.TryGetValue(name, out var found) ? found
        : byName[name] = [.. Naming([name])];

    /// <summary>The code in a member's declaration in this project: bodies, accessors and initialisers.</summary>
    public IEnumerable<Body> Of(ISymbol member) =>
        ((member as IMethodSymbol)?.PartialImplementationPart ?? member)
            .DeclaringSyntaxReferences.Where(reference =>
                declared.Index.Compilation.ContainsSyntaxTree(reference.SyntaxTree)
            )
            .Select(reference => reference.GetSyntax(declared.Cancellation))
            .Where(node =>
                node is not (CompilationUnitSyntax or ParameterSyntax)
                && (node is not TypeDeclarationSyntax || member is INamedTypeSymbol)
            )
            .SelectMany(declaration =>
                declaration.DescendantNodes(node =>
                    node
                        is not (
                            BlockSyntax
                            or ArrowExpressionClauseSyntax
                            or EqualsValueClauseSyntax
                            or ParameterListSyntax
                            or AttributeListSyntax
                        )
                )
            )
            .Select(node =>
                (node as ArrowExpressionClauseSyntax)?.Expression
                ?? (node as EqualsValueClauseSyntax)?.Value
                ?? node as BlockSyntax as SyntaxNode
            )
            .OfType<SyntaxNode>()
            .Concat(
                member
                    .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(declared.Cancellation))
                    .OfType<LambdaExpressionSyntax>()
                    .Where(lambda => declared.Index.Compilation.ContainsSyntaxTree(lambda.SyntaxTree))
            )
            .Select(Around)
            .OfType<Body>()
            .Distinct();

    private static string NameOf(ISymbol member) =>
        member is IMethodSymbol { MethodKind: MethodKind.Constructor } ? member.ContainingType.Name : member.Name;

    private IEnumerable<Body> Naming(IEnumerable<string> wanted) =>
        declared
            .Index.Identifiers(wanted)
            .Select(token => token.Parent)
            .OfType<SimpleNameSyntax>()
            .Select(Around)
            .OfType<Body>()
            .Distinct();

    private Body? Around(SyntaxNode node)
    {
        var model = declared.Index.Model(node.SyntaxTree);
        var operation = node.AncestorsAndSelf()
            .TakeWhile(ancestor => ancestor is not (MemberDeclarationSyntax or AttributeSyntax or UsingDirectiveSyntax))
            .Select(ancestor => model.GetOperation(ancestor, declared.Cancellation))
            .FirstOrDefault(found => found is not null);
        var root = operation?.Ancestors().LastOrDefault() ?? operation;
        return root is null ? null
            : byRoot.TryGetValue(root, out var body) ? body
            : byRoot[root] = new Body(root, declared.Cancellation);
    }
}
