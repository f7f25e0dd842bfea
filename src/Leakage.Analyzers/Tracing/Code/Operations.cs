using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Shapes of operations, whichever compiler version made them.</summary>
internal static class Operations
{
    /// <summary>The oldest supported compiler has no kinds for collection expressions; there they are known by their syntax.</summary>
    private const OperationKind CollectionExpression = (OperationKind)0x7F;

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (var parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    public static bool IsCollectionExpression(this IOperation operation) =>
        operation.Kind == CollectionExpression
        || operation is { Kind: OperationKind.None, Syntax: CollectionExpressionSyntax };

    public static bool IsSpread(this IOperation operation) => operation.Syntax is SpreadElementSyntax;

    public static bool IsInNameOf(this IOperation operation) =>
        operation.Ancestors().Any(ancestor => ancestor is INameOfOperation);

    public static IOperation WithoutConversions(this IOperation operation)
    {
        while (operation is IConversionOperation conversion)
        {
            operation = conversion.Operand;
        }

        return operation;
    }

    /// <summary>The variable, parameter, field or property that an operation names.</summary>
    public static ISymbol? Referenced(this IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter.Canonical(),
            IFieldReferenceOperation field => field.Field.Canonical(),
            IPropertyReferenceOperation { Arguments.Length: 0 } property => property.Property.Canonical(),
            _ => null,
        };

    /// <summary>The method or property whose code an operation runs, or may cause to run.</summary>
    public static ISymbol? Callee(this IOperation operation) =>
        operation switch
        {
            IInvocationOperation call => call.TargetMethod,
            IObjectCreationOperation creation => creation.Constructor,
            IMethodReferenceOperation reference => reference.Method,
            IPropertyReferenceOperation property => property.Property,
            IBinaryOperation binary => binary.OperatorMethod,
            IUnaryOperation unary => unary.OperatorMethod,
            ICompoundAssignmentOperation compound => compound.OperatorMethod,
            IConversionOperation conversion => conversion.OperatorMethod,
            _ => null,
        };

    /// <summary>The innermost lambda, local function or member around an operation.</summary>
    public static ISymbol? EnclosingSymbol(this IOperation operation, CancellationToken cancellation)
    {
        foreach (var ancestor in operation.Ancestors())
        {
            switch (ancestor)
            {
                case IAnonymousFunctionOperation lambda:
                    return lambda.Symbol;
                case ILocalFunctionOperation function:
                    return function.Symbol;
            }
        }

        return operation.SemanticModel!.GetEnclosingSymbol(operation.Syntax.SpanStart, cancellation);
    }

    /// <summary>Whether the operation is assigned to, stepped, or taken by reference.</summary>
    public static bool IsWritten(this IOperation operation) =>
        operation.Parent switch
        {
            IAssignmentOperation assignment when assignment.Target == operation => true,
            IIncrementOrDecrementOperation or IAddressOfOperation => true,
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
            ITupleOperation tuple => tuple.IsWritten(),
            _ => operation.Syntax.Parent is RefExpressionSyntax,
        };
}
