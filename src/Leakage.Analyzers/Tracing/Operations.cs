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

    public static IOperation WithoutConversions(this IOperation operation)
    {
        while (operation is IConversionOperation conversion)
        {
            operation = conversion.Operand;
        }

        return operation;
    }

    /// <summary>The receiver, if there is one, and then the arguments in the order of the parameters.</summary>
    public static List<IOperation> Operands(this IInvocationOperation call) =>
        [
            .. call.Instance is null ? [] : new[] { call.Instance },
            .. call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value),
        ];

    /// <summary>The lambda that an argument is, if it is one.</summary>
    public static IAnonymousFunctionOperation? Lambda(this IOperation operation) =>
        operation.WithoutConversions() switch
        {
            IDelegateCreationOperation creation => creation.Target as IAnonymousFunctionOperation,
            var other => other as IAnonymousFunctionOperation,
        };

    /// <summary>The other operands of the call to which a lambda or method group is passed: where its arguments come from.</summary>
    public static IEnumerable<IOperation> FellowOperands(IOperation function) =>
        function.Ancestors().FirstOrDefault(above => above is not (IDelegateCreationOperation or IConversionOperation))
            is IArgumentOperation { Parent: IInvocationOperation call } argument
            ? call.Operands().Where(operand => operand != argument.Value)
            : [];

    /// <summary>The method or property whose code an operation runs, or may cause to run.</summary>
    public static ISymbol? Callee(IOperation operation) =>
        (
            (operation as IInvocationOperation)?.TargetMethod
            ?? (operation as IMethodReferenceOperation)?.Method
            ?? (ISymbol?)(operation as IPropertyReferenceOperation)?.Property
        )?.Canonical();

    /// <summary>The value that an operation returns, yields or initialises a member with.</summary>
    public static IOperation? Result(IOperation operation) =>
        (operation as IReturnOperation)?.ReturnedValue
        ?? (operation is IVariableInitializerOperation ? null : (operation as ISymbolInitializerOperation)?.Value);

    public static ISymbol? PatternVariable(IOperation operation) =>
        (operation as IDeclarationPatternOperation)?.DeclaredSymbol
        ?? (operation as IRecursivePatternOperation)?.DeclaredSymbol
        ?? (operation as IListPatternOperation)?.DeclaredSymbol;

    public static bool IsInNameOf(this IOperation operation) =>
        operation.Ancestors().Any(ancestor => ancestor is INameOfOperation);

    /// <summary>Whether the operation is assigned to, stepped, or taken by reference.</summary>
    public static bool IsWritten(this IOperation operation) =>
        operation.Parent switch
        {
            ISimpleAssignmentOperation
            {
                Parent: IObjectOrCollectionInitializerOperation or IAnonymousObjectCreationOperation,
                Target: IFieldReferenceOperation or IPropertyReferenceOperation { Arguments.Length: 0 }
            } => false,
            IAssignmentOperation assignment when assignment.Target == operation => true,
            IIncrementOrDecrementOperation or IAddressOfOperation => true,
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
            ITupleOperation tuple => tuple.IsWritten(),
            _ => operation.Syntax.Parent is RefExpressionSyntax,
        };
}
