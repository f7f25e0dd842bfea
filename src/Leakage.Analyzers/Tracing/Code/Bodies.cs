using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>The code of one method, accessor or initialiser, with its lambdas and local functions.</summary>
/// <param name="owner">The method, or the field or property that it initialises.</param>
/// <param name="root">Its outermost operation.</param>
internal sealed class Body(ISymbol owner, IOperation root)
{
    public ISymbol Owner => owner;

    public IOperation Root => root;

    public List<IOperation> Operations { get; } = [.. root.DescendantsAndSelf()];

    /// <summary>What other code names in order to run it: an accessor goes by its property.</summary>
    public ISymbol Member => ((owner as IMethodSymbol)?.AssociatedSymbol ?? owner).Canonical();
}

/// <summary>Binds the project's code, one member at a time and only when it is asked for.</summary>
internal sealed class Bodies(SourceIndex index, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxNode, Body?> byDeclaration = [];

    /// <summary>Null for a method without code in this project, such as the accessor of an automatic property.</summary>
    public Body? Of(IMethodSymbol method)
    {
        var definition = (IMethodSymbol)method.Canonical();
        var declarations = DeclarationsOf(definition.PartialImplementationPart ?? definition);
        return declarations
            .Where(node => node is not (CompilationUnitSyntax or ParameterSyntax))
            .Select(Bind)
            .FirstOrDefault(body => body is not null);
    }

    public Body? InitialiserOf(ISymbol member) =>
        DeclarationsOf(member).Select(InitialiserIn).OfType<SyntaxNode>().Select(Bind).FirstOrDefault();

    /// <summary>All code in the declarations of a member, or of the method that has a parameter.</summary>
    public IEnumerable<Body> Declaring(ISymbol symbol) => DeclarationsOf(symbol).SelectMany(Around);

    /// <summary>At least the bodies that use one of these names, or whose member's declaration does.</summary>
    public IEnumerable<Body> Naming(IEnumerable<string> names) =>
        index.Identifiers(names).Select(token => token.Parent).OfType<SimpleNameSyntax>().SelectMany(Around).Distinct();

    /// <summary>The bodies around some kinds of syntax. It reads every file, for what the source calls without naming it.</summary>
    public IEnumerable<Body> Containing(Func<SyntaxNode, bool> isWanted)
    {
        var nodes = index.Compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot(cancellation).DescendantNodes());
        return nodes.Where(isWanted).SelectMany(Around).Distinct();
    }

    private static EqualsValueClauseSyntax? InitialiserIn(SyntaxNode declaration) =>
        declaration switch
        {
            VariableDeclaratorSyntax variable => variable.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            _ => null,
        };

    /// <summary>The nodes in a member's declaration that each bind to one body.</summary>
    private static IEnumerable<SyntaxNode?> CodeIn(MemberDeclarationSyntax member)
    {
        switch (member)
        {
            case GlobalStatementSyntax:
                return [member.Parent];
            case BaseMethodDeclarationSyntax or TypeDeclarationSyntax { ParameterList: not null }:
                return [member];
            case BaseFieldDeclarationSyntax fields:
                return fields.Declaration.Variables.Select(InitialiserIn);
            case BasePropertyDeclarationSyntax property:
                var accessors = property.AccessorList?.Accessors.AsEnumerable<SyntaxNode?>() ?? [];
                return accessors
                    .Concat(property.ChildNodes().OfType<ArrowExpressionClauseSyntax>())
                    .Append(InitialiserIn(property));
            default:
                return [];
        }
    }

    private IEnumerable<SyntaxNode> DeclarationsOf(ISymbol symbol) =>
        symbol
            .DeclaringSyntaxReferences.Where(reference => index.Compilation.ContainsSyntaxTree(reference.SyntaxTree))
            .Select(reference => reference.GetSyntax(cancellation));

    private IEnumerable<Body> Around(SyntaxNode node) =>
        node.FirstAncestorOrSelf<MemberDeclarationSyntax>() is { } member
            ? CodeIn(member).OfType<SyntaxNode>().Select(Bind).OfType<Body>()
            : [];

    private Body? Bind(SyntaxNode declaration) => byDeclaration.GetOrAdd(declaration, () =>
        {
            // LeakageReport holds the outcome of this very analysis, so no path may be chosen by its values.
            if (GeneratedReport.IsIn(declaration.SyntaxTree))
            {
                return null;
            }

            var model = index.Model(declaration.SyntaxTree);
            var root = model.GetOperation(declaration, cancellation);

            // The code of a local function or a lambda belongs to the body around it.
            return root is { Parent: null } && OwnerOf(declaration, root, model) is { } owner
                ? new Body(owner, root)
                : null;
        });

    private ISymbol? OwnerOf(SyntaxNode declaration, IOperation root, SemanticModel model)
    {
        switch (root, declaration)
        {
            case (IFieldInitializerOperation field, _):
                return field.InitializedFields.FirstOrDefault();
            case (IPropertyInitializerOperation property, _):
                return property.InitializedProperties.FirstOrDefault();
            case (_, ArrowExpressionClauseSyntax):
                return (model.GetDeclaredSymbol(declaration.Parent!, cancellation) as IPropertySymbol)?.GetMethod;
            case (_, TypeDeclarationSyntax):
                var type = model.GetDeclaredSymbol(declaration, cancellation) as INamedTypeSymbol;
                return type?.InstanceConstructors.FirstOrDefault(constructor =>
                    DeclarationsOf(constructor).Contains(declaration)
                );
            default:
                return model.GetDeclaredSymbol(declaration, cancellation);
        }
    }
}
