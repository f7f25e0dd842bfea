using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>One member's code, lambdas and local functions included, indexed by the variables and members that it mentions.</summary>
internal sealed class Body
{
    private readonly ILookup<ISymbol?, IOperation> mentions;
    private readonly Dictionary<ISymbol, IVariableDeclaratorOperation> declarators = new(Symbols.Comparer);

    public Body(IOperation root, CancellationToken cancellation)
    {
        Operations = [.. root.DescendantsAndSelf()];
        mentions = Operations
            .Where(operation => Referenced(operation) is not null)
            .ToLookup(Referenced, Symbols.Comparer);
        foreach (var declarator in Operations.OfType<IVariableDeclaratorOperation>())
        {
            declarators[declarator.Symbol] = declarator;
        }

        Owner = ScopeOf(
                Operations.Find(operation =>
                    operation is not (IMethodBodyBaseOperation or IBlockOperation or ISymbolInitializerOperation)
                ) ?? root,
                cancellation
            )
            .Scopes()
            .FirstOrDefault(scope => scope.ContainingSymbol is INamedTypeSymbol);
    }

    public List<IOperation> Operations { get; }

    /// <summary>The method, accessor, field or property whose code this is.</summary>
    public ISymbol? Owner { get; }

    /// <summary>The variable, parameter, field or property that an operation names.</summary>
    public static ISymbol? Referenced(IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter.Canonical(),
            IFieldReferenceOperation field => field.Field.Canonical(),
            IPropertyReferenceOperation { Arguments.Length: 0 } property => property.Property.Canonical(),
            _ => null,
        };

    /// <summary>The innermost lambda, local function or member around an operation.</summary>
    public static ISymbol? ScopeOf(IOperation operation, CancellationToken cancellation) =>
        operation
            .Ancestors()
            .Select(ancestor =>
                (ancestor as IAnonymousFunctionOperation)?.Symbol ?? (ancestor as ILocalFunctionOperation)?.Symbol
            )
            .FirstOrDefault(symbol => symbol is not null)
        ?? operation.SemanticModel!.GetEnclosingSymbol(operation.Syntax.SpanStart, cancellation);

    public IEnumerable<IOperation> Mentions(ISymbol symbol) => mentions[symbol];

    public IVariableDeclaratorOperation? Declarator(ISymbol local) =>
        declarators.TryGetValue(local, out var declarator) ? declarator : null;
}
