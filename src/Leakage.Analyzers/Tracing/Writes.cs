using System.Runtime.CompilerServices;
using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Finds the operations that may change a variable or its collection, starting from one body. It follows aliases, also into
/// other methods, and takes whatever it does not know to be harmless for a change.
/// </summary>
internal sealed class Writes(ProjectDeclarations declared, Bodies bodies)
{
    private static readonly HashSet<string> Readers =
    [
        "ToArray",
        "ToList",
        "ToString",
        "Contains",
        "ContainsKey",
        "TryGetValue",
        "IndexOf",
        "LastIndexOf",
        "BinarySearch",
        "GetRange",
        "GetEnumerator",
        "AsReadOnly",
        "CopyTo",
        "TryCopyTo",
        "Exists",
        "TrueForAll",
        "Find",
        "FindAll",
        "FindIndex",
        "FindLast",
        "ConvertAll",
        "ForEach",
        "Clone",
        "Equals",
        "GetHashCode",
        "GetType",
        "GetLength",
        "Peek",
        "Join",
        "Concat",
        "WriteLine",
        "Write",
        "SequenceEqual",
        "ToImmutableArray",
        "Deconstruct",
        "Create",
    ];

    private static readonly HashSet<string> Views = ["AsSpan", "AsMemory", "Slice", "AsEnumerable", "Cast"];

    private readonly HashSet<ISymbol> followed = new(Symbols.Comparer);

    /// <summary>Whether a framework method writes into this operand, as the destination of a copy.</summary>
    public static bool IsCopiedInto(IInvocationOperation call, IOperation operand) =>
        call.TargetMethod.Name is "Copy" or "CopyTo" or "TryCopyTo"
        && call.TargetMethod.IsFramework()
        && call.Operands()[0] != operand
        && operand.WithoutConversions().Type.IsCollection();

    /// <summary>Each change, with the mention in this body that leads to it.</summary>
    public List<(IOperation Mention, IOperation Change)> Of(ISymbol symbol, Body body)
    {
        followed.Clear();
        followed.Add(symbol);
        return
        [
            .. body.Mentions(symbol)
                .Where(mention => !mention.IsInNameOf())
                .SelectMany(mention =>
                    (
                        mention.IsWritten() ? [Statement(mention)]
                        : symbol.ValueType().IsCollection() ? Through(mention, body)
                        : []
                    ).Select(change => (mention, change))
                ),
        ];
    }

    private static IOperation Statement(IOperation written) =>
        written.Parent is IArgumentOperation { Parent: { } call } ? call : written.Parent!;

    private static bool IsMutable(ITypeSymbol? type) =>
        type.IsCollection()
        && !(
            type.WithoutNullable() is INamedTypeSymbol named
            && named.IsFramework()
            && (
                named.Name is "IEnumerable" or "IGrouping" or "IOrderedEnumerable" or "IQueryable" or "ILookup"
                || named.Name.Contains("ReadOnly")
                || named.Name.Contains("Immutable")
                || named.Name.Contains("Frozen")
            )
        );

    /// <summary>A value through which some collection can be changed: that collection, or something that holds it.</summary>
    private static bool CanReach(ITypeSymbol? type) =>
        IsMutable(type)
        || IsMutable(type.ElementType())
        || type is { IsTupleType: true } or { IsAnonymousType: true } or { TypeKind: TypeKind.Dynamic };

    /// <summary>What changes the collection through this value of it.</summary>
    private IEnumerable<IOperation> Through(IOperation value, Body body)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var use = value.Parent;
        return use switch
        {
            IConversionOperation
            or ICoalesceOperation
            or IConditionalOperation
            or ISwitchExpressionArmOperation
            or ISwitchExpressionOperation
            or IArrayInitializerOperation
            or IArrayCreationOperation
            or ITupleOperation
            or IAnonymousObjectCreationOperation
            or IWithOperation => Through(use, body),
            IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => Aliases(
                [declarator.Symbol],
                body
            ),
            IAssignmentOperation assignment => assignment.Target == value ? [] : Stored(assignment, body),
            IArgumentOperation argument => Passed(argument, body),
            IInvocationOperation call => Views.Contains(call.TargetMethod.Name) ? Through(call, body)
            : IsMutable(value.Type)
            && !Readers.Contains(call.TargetMethod.Name)
            && declared.Methods.OfCall(call.TargetMethod) is null
                ? [call]
            : Iterated(call, body),
            IMethodReferenceOperation method => IsMutable(value.Type) && !Readers.Contains(method.Method.Name)
                ? [method]
                : [],
            IArrayElementReferenceOperation
            or IPropertyReferenceOperation
            or IFieldReferenceOperation
            or IImplicitIndexerReferenceOperation => use.IsWritten() ? [Statement(use)]
            : CanReach(use.Type)
            && !(use is IArrayElementReferenceOperation && Symbols.Comparer.Equals(use.Type, value.Type))
                ? Through(use, body)
            : [],
            IForEachLoopOperation loop => loop.Locals.Any(local => local.RefKind == RefKind.Ref)
                ? [loop.LoopControlVariable]
                : Aliases(loop.Locals.Where(local => CanReach(local.Type)), body),
            IIsPatternOperation test => Aliases(
                test.Pattern.DescendantsAndSelf().Select(Operations.PatternVariable),
                body
            ),
            IConditionalAccessOperation access => access.Operation != value
                ? Through(access, body)
                : access
                    .WhenNotNull.DescendantsAndSelf()
                    .OfType<IConditionalAccessInstanceOperation>()
                    .SelectMany(instance => Through(instance, body)),
            IReturnOperation
                when Body.ScopeOf(use, declared.Cancellation) is IMethodSymbol { AssociatedSymbol: { } property } =>
                Everywhere(property),
            IReturnOperation => IsMutable(value.Type)
            && use.Ancestors().All(ancestor => ancestor is not IAnonymousFunctionOperation)
                ? [use]
                : [],
            ISymbolInitializerOperation => body.Owner is { } member ? Everywhere(member) : [],
            IDynamicInvocationOperation or IDynamicMemberReferenceOperation or IDynamicIndexerAccessOperation => [use],
            _ => use is not null && use.IsCollectionExpression() && !value.IsSpread() ? Through(use, body) : [],
        };
    }

    private IEnumerable<IOperation> Aliases(IEnumerable<ISymbol?> symbols, params IEnumerable<Body> places) =>
        symbols
            .OfType<ISymbol>()
            .Select(Symbols.Canonical)
            .Where(followed.Add)
            .ToList()
            .SelectMany(alias =>
                places.SelectMany(body =>
                    body.Mentions(alias)
                        .SelectMany(mention =>
                            alias is ILocalSymbol { RefKind: RefKind.Ref } && mention.IsWritten()
                                ? [Statement(mention)]
                                : Through(mention, body)
                        )
                )
            );

    private IEnumerable<IOperation> Everywhere(ISymbol member) =>
        CanReach(member.ValueType()) ? Aliases([member], bodies.Mentioning(member)) : [];

    /// <summary>A lambda that is handed the collections inside a collection.</summary>
    private IEnumerable<IOperation> Iterated(IInvocationOperation call, Body body) =>
        Aliases(
            call.Arguments.SelectMany(argument => argument.Value.Lambda()?.Symbol.Parameters.AsEnumerable() ?? [])
                .Where(parameter => CanReach(parameter.Type)),
            body
        );

    private IEnumerable<IOperation> Stored(IAssignmentOperation assignment, Body body) =>
        assignment switch
        {
            { Parent: IAnonymousObjectCreationOperation holder } => Through(holder, body),
            IDeconstructionAssignmentOperation => Aliases(
                assignment
                    .Target.DescendantsAndSelf()
                    .Select(Body.Referenced)
                    .Where(alias => CanReach(alias?.ValueType())),
                body
            ),
            { Target: ILocalReferenceOperation or IParameterReferenceOperation } => Aliases(
                [Body.Referenced(assignment.Target)],
                body
            ),
            { Target: IDiscardOperation } => [],
            _ => Body.Referenced(assignment.Target) is { } member && member.IsInSource() ? Everywhere(member)
            : CanReach(assignment.Target.Type) ? [assignment]
            : [],
        };

    private IEnumerable<IOperation> Passed(IArgumentOperation argument, Body body)
    {
        if (
            argument is not { Parameter: { } parameter, Parent: { } call }
            || parameter.ContainingSymbol is not IMethodSymbol method
            || declared.Methods.OfCall(method) is not null
        )
        {
            return [];
        }

        if (method.IsFramework())
        {
            bool takesMutable =
                IsMutable(parameter.OriginalDefinition.Type) || parameter.Type.SpecialType == SpecialType.System_Array;
            return Views.Contains(method.Name)
                || (
                    method.MethodKind == MethodKind.Constructor
                    && method.ContainingType.Name is "Span" or "Memory" or "ArraySegment"
                )
                    ? Through(call, body)
                : call is not IInvocationOperation known ? (takesMutable ? [call] : [])
                : IsCopiedInto(known, argument.Value)
                || (takesMutable && !Readers.Contains(method.Name) && method.Name != "Copy")
                    ? [call]
                : Iterated(known, body);
        }

        var code = bodies.Of(method.Canonical()).ToList();
        return !CanReach(parameter.Type) ? []
            : code.Count > 0 && !(method.IsVirtual || method.IsAbstract || method.IsOverride)
                ? Aliases([parameter], code)
            : method.MethodKind == MethodKind.Constructor && method.IsInSource() ? Everywhere(parameter.Canonical())
            : CanReach(parameter.OriginalDefinition.Type) && declared.Sets.HeldBy(parameter) is null ? [call]
            : [];
    }
}
