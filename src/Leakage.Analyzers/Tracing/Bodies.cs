using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.Analyzers.Tracing;

/// <summary>Binds the code that can matter: whatever mentions a marked method or a member that holds a set.</summary>
internal sealed class Bodies
{
    /// <summary>The compiler calls methods of these names without the source naming them.</summary>
    private static readonly string[] PatternNames = ["Add", "Create", "Select", "SelectMany", "Where", "GroupBy", "OrderBy", "Join", "GetEnumerator", "GetAwaiter", "Deconstruct", "Slice"];

    private readonly Declared declared;
    private readonly Dictionary<IOperation, Body> byRoot = [];

    public Bodies(Declared declared)
    {
        this.declared = declared;
        var holders = declared.Sets.Holders.ToLookup(holder => holder is IParameterSymbol { ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.Constructor } });

        // A plain parameter is mentioned in its own method only, whereas its name may well be everywhere.
        var nodes = declared.Index.Identifiers(declared.Methods.Names.Concat(holders[false].Select(holder => holder.Name))).Select(token => token.Parent).OfType<SimpleNameSyntax>()
            .Concat(holders[true].SelectMany(parameter => Declarations(parameter.ContainingSymbol)).SelectMany(node => node.DescendantNodes().OfType<ExpressionSyntax>()))
            .Concat(PatternNames.Any(declared.Methods.Names.Contains) ? ImplicitCallers() : []);
        var relevant = new List<Body>();
        foreach (var node in nodes.OrderBy(node => node.SyntaxTree.FilePath, StringComparer.Ordinal))
        {
            relevant.AddRange(Around(node) is { } body ? [body] : []);
        }

        Relevant = [.. relevant.Distinct()];
    }

    public IReadOnlyList<Body> Relevant { get; }

    /// <summary>The code of a method, or of a property's accessors, in this project.</summary>
    public IEnumerable<Body> Of(ISymbol member) => Declarations(member)
        .SelectMany(declaration => declaration.DescendantNodes(node => node is not (BlockSyntax or ArrowExpressionClauseSyntax)))
        .Select(node => node is ArrowExpressionClauseSyntax arrow ? arrow.Expression : node as BlockSyntax as SyntaxNode).OfType<SyntaxNode>().Select(Around).OfType<Body>().Distinct();

    public Body? Around(SyntaxNode node)
    {
        var model = declared.Index.Model(node.SyntaxTree);
        var operation = node.AncestorsAndSelf().TakeWhile(ancestor => ancestor is not (MemberDeclarationSyntax or AttributeSyntax or UsingDirectiveSyntax))
            .Select(ancestor => model.GetOperation(ancestor, declared.Cancellation)).FirstOrDefault(found => found is not null);
        var root = operation?.Ancestors().LastOrDefault() ?? operation;
        return root is null ? null : byRoot.TryGetValue(root, out var body) ? body : byRoot[root] = new Body(root, declared.Cancellation);
    }

    private IEnumerable<SyntaxNode> Declarations(ISymbol member) => ((member as IMethodSymbol)?.PartialImplementationPart ?? member).DeclaringSyntaxReferences
        .Where(reference => declared.Index.Compilation.ContainsSyntaxTree(reference.SyntaxTree)).Select(reference => reference.GetSyntax(declared.Cancellation))
        .Where(node => node is not (TypeDeclarationSyntax or CompilationUnitSyntax));

    private IEnumerable<SyntaxNode> ImplicitCallers() => declared.Index.Compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot(declared.Cancellation).DescendantNodes())
        .Where(node => node is InitializerExpressionSyntax or QueryExpressionSyntax);
}
