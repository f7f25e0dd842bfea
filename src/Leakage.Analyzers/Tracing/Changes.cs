using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Finds what could change a variable or its collection. It follows aliases, and takes whatever it does not know to be harmless for a change.</summary>
internal sealed class Changes(Declared declared, Bodies bodies)
{
    private const int MaxDepth = 8;

    private static readonly HashSet<string> Readers =
    [
        "ToArray", "ToList", "ToString", "Contains", "IndexOf", "LastIndexOf", "BinarySearch", "GetRange", "GetEnumerator", "AsReadOnly", "CopyTo", "TryCopyTo", "Exists", "TrueForAll", "Find",
        "FindAll", "FindIndex", "FindLast", "ConvertAll", "ForEach", "Clone", "Equals", "GetHashCode", "GetType", "GetLength", "Peek", "Join", "Concat", "WriteLine", "Write", "SequenceEqual", "ToImmutableArray", "Deconstruct",
    ];

    private static readonly HashSet<string> Views = ["AsSpan", "AsMemory", "Slice", "AsEnumerable", "Cast"];
    private static readonly HashSet<string> Shrinkers = ["Remove", "RemoveAt", "RemoveAll", "RemoveRange", "RemoveWhere", "RemoveFirst", "RemoveLast", "Dequeue", "Pop", "TryDequeue", "TryPop", "ExceptWith", "IntersectWith"];

    private readonly Dictionary<Body, Dictionary<ISymbol, IOperation?>> known = [];

    /// <summary>
    /// In the body itself or in code that it calls. Filling a member somewhere else is how sets come to be, but taking
    /// people out of one counts wherever it stands.
    /// </summary>
    public IOperation? Around(ISymbol symbol, Body body)
    {
        if (!known.TryGetValue(body, out var bySymbol))
        {
            known[body] = bySymbol = new Dictionary<ISymbol, IOperation?>(Symbols.Comparer);
        }

        if (!bySymbol.TryGetValue(symbol, out var change))
        {
            var elsewhere = symbol is ILocalSymbol ? [] : bodies.Relevant.Where(other => other != body).Select(other => (Body: other, Change: In(symbol, other, 0))).Where(found => found.Change is not null).ToList();
            var called = elsewhere.Count == 0 ? [] : Called(body);
            bySymbol[symbol] = change = In(symbol, body, 0)
                ?? elsewhere.Find(found => called.Contains(found.Body)).Change
                ?? elsewhere.SelectMany(found => found.Body.Mentions(symbol)).Select(mention => mention.Parent).FirstOrDefault(use => use is IInvocationOperation call && Shrinkers.Contains(call.TargetMethod.Name));
        }

        return change;
    }

    private static bool IsMutable(ITypeSymbol? type) => type.IsCollection() && !(type.WithoutNullable() is INamedTypeSymbol named && named.IsFramework()
        && (named.Name is "IEnumerable" or "IGrouping" or "IOrderedEnumerable" or "IQueryable" or "ILookup" || named.Name.Contains("ReadOnly") || named.Name.Contains("Immutable") || named.Name.Contains("Frozen")));

    /// <summary>A value through which some collection can be changed: that collection, or something that holds it.</summary>
    private static bool CanReach(ITypeSymbol? type) => IsMutable(type) || IsMutable(type.ElementType()) || type is { IsTupleType: true } or { IsAnonymousType: true } or { TypeKind: TypeKind.Dynamic };

    private HashSet<Body> Called(Body start)
    {
        var reached = new HashSet<Body> { start };
        var seen = new HashSet<ISymbol>(Symbols.Comparer);
        for (var pending = new Queue<Body>(reached); pending.Count > 0;)
        {
            var members = pending.Dequeue().Operations.Select(operation => (operation as IInvocationOperation)?.TargetMethod ?? (operation as IMemberReferenceOperation)?.Member);
            foreach (var body in members.OfType<ISymbol>().Where(member => member is not IFieldSymbol).Select(Symbols.Canonical).Where(seen.Add).SelectMany(bodies.Of).Where(reached.Add))
            {
                pending.Enqueue(body);
            }
        }

        return reached;
    }

    private IOperation? In(ISymbol symbol, Body body, int depth) =>
        body.Mentions(symbol).Where(mention => !mention.IsInNameOf()).Select(mention =>
            depth == 0 && mention.IsWritten() ? mention.Parent : symbol.ValueType().IsCollection() || depth > 0 ? Through(mention, body, depth) : null).FirstOrDefault(change => change is not null);

    /// <summary>What changes the collection through this value of it.</summary>
    private IOperation? Through(IOperation value, Body body, int depth)
    {
        var use = value.Parent;
        return depth > MaxDepth ? use : use switch
        {
            IConversionOperation or ICoalesceOperation or IConditionalOperation or ISwitchExpressionArmOperation or ISwitchExpressionOperation or IArrayInitializerOperation
                or IArrayCreationOperation or ITupleOperation or IAnonymousObjectCreationOperation or IWithOperation => Through(use, body, depth),
            IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => In(declarator.Symbol, body, depth + 1),
            IAssignmentOperation assignment => assignment.Target == value ? null : Stored(assignment, body, depth),
            IArgumentOperation argument => Passed(argument, body, depth),
            IInvocationOperation call => Views.Contains(call.TargetMethod.Name) ? Through(call, body, depth)
                : IsMutable(value.Type) && !Readers.Contains(call.TargetMethod.Name) && declared.Methods.OfCall(call.TargetMethod) is null ? call : Iterated(call, body, depth),
            IMethodReferenceOperation method => IsMutable(value.Type) && !Readers.Contains(method.Method.Name) ? method : null,
            IArrayElementReferenceOperation or IPropertyReferenceOperation or IFieldReferenceOperation or IImplicitIndexerReferenceOperation =>
                use.IsWritten() ? use.Parent : CanReach(use.Type) && !(use is IArrayElementReferenceOperation && Symbols.Comparer.Equals(use.Type, value.Type)) ? Through(use, body, depth) : null,
            IForEachLoopOperation loop => loop.Locals.Any(local => local.RefKind == RefKind.Ref) ? loop.LoopControlVariable : Aliases(loop.Locals.Where(local => CanReach(local.Type)), body, depth),
            IIsPatternOperation test => Aliases(test.Pattern.DescendantsAndSelf().Select(part => (part as IDeclarationPatternOperation)?.DeclaredSymbol ?? (part as IRecursivePatternOperation)?.DeclaredSymbol), body, depth),
            IConditionalAccessOperation access => access.Operation != value ? Through(access, body, depth) : access.WhenNotNull.DescendantsAndSelf().OfType<IConditionalAccessInstanceOperation>()
                .Select(instance => Through(instance, body, depth)).FirstOrDefault(change => change is not null),
            IReturnOperation or ISymbolInitializerOperation => IsMutable(value.Type) && use.Ancestors().All(ancestor => ancestor is not IAnonymousFunctionOperation) ? use : null,
            IDynamicInvocationOperation or IDynamicMemberReferenceOperation or IDynamicIndexerAccessOperation => use,
            _ => use is not null && use.IsCollectionExpression() && !value.IsSpread() ? Through(use, body, depth) : null,
        };
    }

    private IOperation? Aliases(IEnumerable<ISymbol?> symbols, Body body, int depth) => symbols.OfType<ISymbol>().Select(alias => In(alias, body, depth + 1)).FirstOrDefault(change => change is not null);

    /// <summary>A lambda that is handed the collections inside a collection.</summary>
    private IOperation? Iterated(IInvocationOperation call, Body body, int depth) =>
        Aliases(call.Arguments.SelectMany(argument => argument.Value.Lambda()?.Symbol.Parameters.AsEnumerable() ?? []).Where(parameter => CanReach(parameter.Type)), body, depth);

    private IOperation? Stored(IAssignmentOperation assignment, Body body, int depth) => assignment switch
    {
        { Parent: IAnonymousObjectCreationOperation holder } => Through(holder, body, depth),
        IDeconstructionAssignmentOperation => Aliases(assignment.Target.DescendantsAndSelf().Select(Body.Referenced).Where(alias => CanReach(alias?.ValueType())), body, depth),
        { Target: ILocalReferenceOperation local } => In(local.Local, body, depth + 1),
        { Target: IDiscardOperation } => null,
        _ => Body.Referenced(assignment.Target) is { } member && declared.Sets.HeldBy(member) is not null ? In(member, body, depth + 1) : CanReach(assignment.Target.Type) ? assignment : null,
    };

    private IOperation? Passed(IArgumentOperation argument, Body body, int depth)
    {
        if (argument is not { Parameter: { } parameter, Parent: { } call } || parameter.ContainingSymbol is not IMethodSymbol method || declared.Methods.OfCall(method) is not null)
        {
            return null;
        }

        if (method.IsFramework())
        {
            return Views.Contains(method.Name) || (method.MethodKind == MethodKind.Constructor && method.ContainingType.Name is "Span" or "Memory" or "ArraySegment") ? Through(call, body, depth)
                : (IsMutable(parameter.OriginalDefinition.Type) || parameter.Type.SpecialType == SpecialType.System_Array || parameter.Type.Name == "Array")
                    && (!Readers.Contains(method.Name) || method.Name.EndsWith("CopyTo", StringComparison.Ordinal) && call is IInvocationOperation copy && copy.Operands()[0] != argument.Value) && method.Name != "Create" ? call
                : call is IInvocationOperation query ? Iterated(query, body, depth) : null;
        }

        var code = bodies.Of(method.Canonical()).ToList();
        return code.Count > 0 && !(method.IsVirtual || method.IsAbstract || method.IsOverride)
            ? (CanReach(parameter.Type) && code.Exists(callee => In(parameter.Canonical(), callee, depth + 1) is not null) ? call : null)
            : CanReach(parameter.OriginalDefinition.Type) && declared.Sets.HeldBy(parameter) is null ? call : null;
    }
}
