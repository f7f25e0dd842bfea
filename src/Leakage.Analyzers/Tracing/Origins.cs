using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Finds whose inputs can flow into an expression, by any path and whether or not it can be traced. Within a method it follows
/// every value; from one member to another only collections, since single values pass through helpers that everybody shares.
/// </summary>
internal sealed class Origins(ProjectDeclarations declared, Bodies bodies)
{
    /// <summary>The first member found that holds a set, or else variable that <paramref name="isPersonal"/> picks.</summary>
    public ISymbol? Of(IOperation expression, Body body, Func<ISymbol, bool>? isPersonal = null)
    {
        var seen = new HashSet<ISymbol>(Symbols.Comparer);
        for (var pending = new Stack<Step>([new Step(expression, body, IsCalled: false)]); pending.Count > 0; )
        {
            declared.Cancellation.ThrowIfCancellationRequested();
            var step = pending.Pop();
            if (HoldsNoInput(step.Operation))
            {
                continue;
            }

            var symbol = Body.Referenced(step.Operation) ?? Operations.Callee(step.Operation);
            if (symbol is not null && (declared.Sets.HeldBy(symbol) is not null || isPersonal?.Invoke(symbol) == true))
            {
                return symbol;
            }

            foreach (
                var next in step
                    .Operation.ChildOperations.Select(child => step with { Operation = child })
                    .Concat(symbol is not null && symbol.IsInSource() && seen.Add(symbol) ? Sources(symbol, step) : [])
            )
            {
                pending.Push(next);
            }
        }

        return null;
    }

    /// <summary>What is ever put into a variable or member in one body.</summary>
    public static IEnumerable<IOperation> Fillings(ISymbol symbol, Body body) =>
        body.Mentions(symbol)
            .SelectMany(mention =>
                mention
                    .Ancestors()
                    .Take(4)
                    .SelectMany<IOperation, IOperation>(use =>
                        use switch
                        {
                            IAssignmentOperation assignment when IsTarget(assignment.Target, mention) =>
                            [
                                assignment.Value,
                            ],
                            IForEachLoopOperation loop when IsTarget(loop.LoopControlVariable, mention) =>
                            [
                                loop.Collection,
                            ],
                            IInvocationOperation call
                                when call.Instance == mention
                                    && call.TargetMethod.Name
                                        is "Add"
                                            or "AddRange"
                                            or "Insert"
                                            or "InsertRange"
                                            or "UnionWith"
                                            or "Enqueue"
                                            or "Push"
                                            or "TryAdd" => call.Operands().Skip(1),
                            IInvocationOperation call
                                when call.Operands()
                                    .Exists(operand =>
                                        IsTarget(operand, mention)
                                        && (Writes.IsCopiedInto(call, operand) || operand.IsWritten())
                                    ) => call.Operands().Where(operand => !IsTarget(operand, mention)),
                            _ => [],
                        }
                    )
            );

    /// <summary>The arguments that a parameter is given anywhere in the project.</summary>
    public IEnumerable<(IOperation Value, Body Body)> Arguments(IParameterSymbol parameter, Body body) =>
        (
            parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
                ? [body]
                : bodies.Mentioning(parameter.ContainingSymbol).Union(bodies.Relevant)
        ).SelectMany(caller =>
            caller
                .Operations.OfType<IArgumentOperation>()
                .Where(argument => Symbols.Comparer.Equals(argument.Parameter?.OriginalDefinition, parameter))
                .Select(argument => (argument.Value, caller))
        );

    /// <summary>The variable itself, an element of it, or a part of a deconstruction.</summary>
    private static bool IsTarget(IOperation target, IOperation mention) =>
        target.WithoutConversions() is var bare
        && (
            bare == mention
            || bare switch
            {
                IArrayElementReferenceOperation element => element.ArrayReference == mention,
                IPropertyReferenceOperation { Arguments.Length: > 0 } indexer => indexer.Instance == mention,
                ITupleOperation or IDeclarationExpressionOperation => bare.ChildOperations.Any(part =>
                    IsTarget(part, mention)
                ),
                _ => false,
            }
        );

    private bool HoldsNoInput(IOperation operation) =>
        operation is INameOfOperation or IPropertyReferenceOperation { Property.Name: "Length" or "Count" }
        || (
            operation is IInvocationOperation { TargetMethod: var method }
            && (method is { Name: "Count", Parameters.Length: 1 } || declared.Methods.OfCall(method) is not null)
        );

    private IEnumerable<Step> Sources(ISymbol symbol, Step step)
    {
        var body = step.Body;
        if (
            symbol
            is ILocalSymbol
                or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } }
        )
        {
            return Fillings(symbol, body)
                .Concat(Definitions(symbol, step))
                .Select(source => step with { Operation = source });
        }

        if (!((symbol as IMethodSymbol)?.ReturnType ?? symbol.ValueType()).HoldsCollection())
        {
            return [];
        }

        // In code that was entered through a call, the arguments of that call have been seen, and other callers' do not matter.
        var parameter =
            symbol as IParameterSymbol
            ?? (symbol is IPropertySymbol property ? Symbols.PositionalParameter(property) : null);
        var passed =
            parameter is null
            || (step.IsCalled && parameter.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.Constructor })
                ? []
                : Arguments(parameter, body);
        var stored =
            symbol is IMethodSymbol
                ? []
                : (symbol is IParameterSymbol ? [body] : bodies.Mentioning(symbol)).SelectMany(place =>
                    Fillings(symbol, place).Select(value => (Value: value, Body: place))
                );
        var returned = bodies
            .Of(symbol)
            .SelectMany(code =>
                code.Operations.Select(Operations.Result)
                    .OfType<IOperation>()
                    .Select(value => new Step(value, code, IsCalled: true))
            );
        return passed
            .Concat(stored)
            .Select(source => new Step(source.Value, source.Body, IsCalled: false))
            .Concat(returned);
    }

    /// <summary>Where a local or a lambda's parameter gets its first value.</summary>
    private static IEnumerable<IOperation> Definitions(ISymbol symbol, Step step)
    {
        var declarator = step.Body.Declarator(symbol);
        var pattern =
            declarator is null && symbol is ILocalSymbol
                ? step.Body.Operations.Find(operation =>
                    Symbols.Comparer.Equals(Operations.PatternVariable(operation), symbol)
                )
                : null;
        var tested = pattern
            ?.Ancestors()
            .Select(use =>
                (use as IIsPatternOperation)?.Value
                ?? (use as ISwitchOperation)?.Value
                ?? (use as ISwitchExpressionOperation)?.Value
            )
            .FirstOrDefault(value => value is not null);
        var lambda = step
            .Operation.Ancestors()
            .OfType<IAnonymousFunctionOperation>()
            .FirstOrDefault(function => function.Symbol.Parameters.Contains(symbol, Symbols.Comparer));
        IOperation?[] direct =
        [
            declarator?.GetVariableInitializer()?.Value,
            (declarator?.Parent as IForEachLoopOperation)?.Collection,
            tested,
        ];
        return direct.OfType<IOperation>().Concat(lambda is null ? [] : Operations.FellowOperands(lambda));
    }

    private sealed record Step(IOperation Operation, Body Body, bool IsCalled);
}
