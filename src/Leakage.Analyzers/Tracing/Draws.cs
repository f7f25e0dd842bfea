using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Reads what one expression draws from undeclared collections. It needs no constants, and sees only what is plain.</summary>
internal sealed class Draws(Code code, IOperation site, Body body)
{
    private static readonly HashSet<string> Narrowers =
    [
        "Skip",
        "Take",
        "SkipLast",
        "TakeLast",
        "SkipWhile",
        "TakeWhile",
        "Where",
        "FindAll",
        "Except",
        "Intersect",
        "GetRange",
        "Slice",
    ];
    private static readonly HashSet<string> Rearrangers =
    [
        "Reverse",
        "Order",
        "OrderDescending",
        "OrderBy",
        "OrderByDescending",
        "ThenBy",
        "ThenByDescending",
        "Distinct",
        "DistinctBy",
    ];

    private int visits;

    /// <summary>Whether some of the expression was left unread, so that draws may be missing.</summary>
    public bool IsCutShort => visits > Limits.ExpressionDepth;

    /// <summary>Whether the operation keeps only some of a collection's elements.</summary>
    public static bool Narrows(IOperation operation) =>
        operation.Type.IsCollection()
        && (
            operation is IInvocationOperation { TargetMethod: var method }
                ? Narrowers.Contains(method.Name) && method.IsFramework()
                : operation.ChildOperations.Any(child => child is IRangeOperation)
        );

    public static bool IsGroup(IOperation operation) =>
        Body.Referenced(operation) is not null && operation.Type is { Name: "IGrouping" };

    public List<Draw> Of(IOperation operation)
    {
        // Locals that double each other would otherwise be followed for ever.
        visits++;
        if (IsCutShort)
        {
            return [];
        }

        operation = operation.WithoutConversions();
        var children = operation.ChildOperations.ToList();
        return operation switch
        {
            _ when operation.IsSpread()
                    && children is [var spread]
                    && Body.Referenced(operation) is null
                    && operation is not IInvocationOperation => Of(spread),
            _ when operation.IsCollectionExpression() => Joined(
                operation,
                children.FindAll(child => child.IsSpread()),
                children.Count
            ),
            ITranslatedQueryOperation query => Of(query.Operation),
            _ when !operation.Type.HoldsCollection() => PartsInside(operation),
            _ when Body.Referenced(operation) is { } symbol =>
            [
                .. Variable(operation, symbol),
                .. children.Where(owner => Body.Referenced(owner) is null).SelectMany(Of),
            ],
            IInvocationOperation call => Call(call, call.Operands()),
            IObjectCreationOperation { Arguments: [var only], Initializer: null } creation
                when creation.Type!.IsFramework() => Of(only.Value),
            IConditionalOperation or ICoalesceOperation or IAwaitOperation => [.. children.SelectMany(Of)],
            ISwitchExpressionOperation choice => [.. choice.Arms.SelectMany(arm => Of(arm.Value))],
            _ when children is [var source, IRangeOperation range] => Cut(
                source,
                range.LeftOperand,
                1,
                range.RightOperand,
                1
            ),

            // One of several collections that a variable holds, which says nothing of the others.
            IArrayElementReferenceOperation
            or IPropertyReferenceOperation when Body.Referenced(children[0]) is not null => [],
            _ => Unknown(operation, children),
        };
    }

    private static bool IsLocal(ISymbol? symbol) =>
        symbol
            is ILocalSymbol
                or IParameterSymbol { ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.Constructor } };

    /// <summary>A step that no other expression has.</summary>
    private static string Unique(IOperation operation) =>
        $"{operation.Syntax.SyntaxTree.FilePath} {operation.Syntax.Span}";

    /// <summary>Members are told apart by the object that they are read from, and a local object is one body's own.</summary>
    private (string, Body?) Owner(IOperation reference) =>
        (reference as IMemberReferenceOperation)?.Instance is { } owner and not IInstanceReferenceOperation
            ? (owner.Syntax.ToString(), owner.DescendantsAndSelf().Select(Body.Referenced).Any(IsLocal) ? body : null)
            : ("", null);

    private static List<Draw> With(List<Draw> draws, IEnumerable<string> steps) =>
        draws.ConvertAll(draw => draw with { Steps = [.. draw.Steps, .. steps] });

    private static List<Draw> Shifted(List<Draw> draws, IEnumerable<string> operation) =>
        draws.ConvertAll(draw => draw.Shifted(string.Join(" ", operation)));

    /// <summary>The parts of a function that are joined by &amp;&amp;, whatever its parameter is called.</summary>
    private static IEnumerable<string> Conditions(IOperation function)
    {
        if (
            function.Lambda()
            is not { Symbol.Parameters: [var element], Body.Operations: [IReturnOperation { ReturnedValue: { } test }] }
        )
        {
            return [function.Syntax.ToString()];
        }

        var parts = new List<IOperation>();
        for (
            ;
            test is IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } both;
            test = both.LeftOperand
        )
        {
            parts.Add(both.RightOperand);
        }

        return parts
            .Append(test)
            .Select(part =>
                string.Join(
                    " ",
                    part.Syntax.DescendantTokens().Select(token => token.Text == element.Name ? "_" : token.Text)
                )
            );
    }

    /// <summary>A key that ignores the element can only be random, so the same text gives another order each time.</summary>
    private bool IsRandomKey(IOperation key) =>
        key.Lambda() is { Symbol.Parameters: [var element] } && !body.Mentions(element).Any();

    private static long? Position(IOperation? bound) =>
        bound?.WithoutConversions() switch
        {
            { ConstantValue.Value: int position } => position,
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat, Operand.ConstantValue.Value: int back and > 0 } =>
                -back,
            _ => null,
        };

    private List<Draw> Variable(IOperation reference, ISymbol symbol) =>
        symbol is ILocalSymbol
        && body.Declarator(symbol)?.GetVariableInitializer() is { } initializer
        && code.Changes.Around(symbol, body) is null
        && Of(initializer.Value) is [_, ..] earlier
            ? earlier
        : symbol is IFieldSymbol or IPropertySymbol && symbol.IsFramework() && symbol.IsStatic ? []
        : [new Draw(symbol, Owner(reference))];

    private List<Draw> Call(IInvocationOperation call, List<IOperation> operands) =>
        (call.TargetMethod.IsFramework() ? call.TargetMethod.Name : "", operands) switch
        {
            (var name, [var source]) when Queries.Copies.Contains(name) => Of(source),
            ("Take" or "AsSpan", [var source, var argument])
                when argument.WithoutConversions() is IRangeOperation range => Cut(
                source,
                range.LeftOperand,
                1,
                range.RightOperand,
                1
            ),
            ("Take", [var source, var count]) => Cut(source, null, 1, count, 1),
            ("Skip", [var source, var count]) => Cut(source, count, 1, null, 1),
            ("TakeLast", [var source, var count]) => Cut(source, count, -1, null, 1),
            ("SkipLast", [var source, var count]) => Position(count) == 0
                ? Of(source)
                : Cut(source, null, 1, count, -1),
            ("GetRange" or "Slice" or "AsSpan", [var source, var start, var count]) => Cut(
                Cut(source, start, 1, null, 1),
                null,
                1,
                count,
                1
            ),
            ("Select" or "ConvertAll", [var source, var function]) => With(Of(source), Conditions(function)),
            ("Where" or "FindAll", [var source, var function]) => Shifted(
                With(Of(source), Conditions(function)),
                Conditions(function)
            ),
            ("Concat" or "Append" or "Prepend" or "Union", _) => Joined(call, operands, operands.Count),
            (_, [var source]) when call.TargetMethod.Name.StartsWith("Shuffle", StringComparison.Ordinal) => Shifted(
                Of(source),
                [Unique(call)]
            ),
            (var name, [var source, var key, ..]) when Rearrangers.Contains(name) && IsRandomKey(key) => Shifted(
                Of(source),
                [Unique(call)]
            ),
            (var name, [var source, ..]) when Rearrangers.Contains(name) => Shifted(
                Of(source),
                operands.Skip(1).SelectMany(Conditions).Prepend(name)
            ),
            (_, [var source]) => Shifted(With(Of(source), [call.TargetMethod.Name]), [call.TargetMethod.Name])
                .ConvertAll(draw => draw with { Most = null }),
            _ => Unknown(call, operands),
        };

    /// <summary>What the operation picks is unknown, so it may share elements with any plain cut of the collection and with its own parts.</summary>
    private List<Draw> Unknown(IOperation operation, List<IOperation> operands) =>
        [
            .. operands
                .SelectMany(Of)
                .Select(draw =>
                    new Draw(draw.Source, draw.Owner) { Steps = [.. draw.Steps, Unique(operation)] }.Shifted(
                        Unique(operation)
                    )
                ),
        ];

    /// <summary>An object or a function can carry a part that is cut inside it.</summary>
    private List<Draw> PartsInside(IOperation operation) =>
        [
            .. operation
                .Descendants()
                .Where(part => Narrows(part) && !part.Ancestors().TakeWhile(above => above != operation).Any(Narrows))
                .SelectMany(Of)
                .Select(draw =>
                    draw.Shifted(Unique(operation)) with
                    {
                        Steps = [.. draw.Steps, Unique(operation)],
                        Most = null,
                    }
                ),
        ];

    private List<Draw> Joined(IOperation whole, List<IOperation> parts, int count) =>
        [
            .. parts
                .SelectMany(Of)
                .Select(draw => count == 1 ? draw : draw.Shifted(whole.Syntax.ToString()) with { Most = null }),
        ];

    private List<Draw> Cut(IOperation source, IOperation? from, int fromSign, IOperation? to, int toSign) =>
        Cut(Of(source), from, fromSign, to, toSign);

    private List<Draw> Cut(List<Draw> draws, IOperation? from, int fromSign, IOperation? to, int toSign)
    {
        List<IOperation> unknown = [.. new[] { from, to }.OfType<IOperation>().Where(bound => Position(bound) is null)];
        bool moves = unknown
            .SelectMany(bound => bound.DescendantsAndSelf())
            .Select(Body.Referenced)
            .OfType<ISymbol>()
            .Any(Moves);
        return draws.ConvertAll(draw =>
            draw.Cut((fromSign * Position(from), from is not null), (toSign * Position(to), to is not null)) with
            {
                Bounds = [.. draw.Bounds, .. unknown.Select(bound => bound.Syntax.ToString())],
                Moves = draw.Moves || moves,
            }
        );
    }

    private bool Moves(ISymbol variable) =>
        site.Ancestors()
            .Any(around =>
                around switch
                {
                    ILoopOperation loop => loop.Locals.Contains(variable, Symbols.Comparer)
                        || body.Mentions(variable)
                            .Any(mention => mention.IsWritten() && mention.Ancestors().Contains(loop)),
                    IAnonymousFunctionOperation lambda => lambda.Symbol.Parameters.Contains(variable, Symbols.Comparer),
                    _ => false,
                }
            );
}
