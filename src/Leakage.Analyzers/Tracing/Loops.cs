using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Unrolls the loops around a call: for, foreach, and lambdas that LINQ applies to each element.</summary>
internal sealed class Loops(Tracer tracer, IOperation site, Body body)
{
    private static readonly HashSet<string> Appliers =
    [
        "Select",
        "SelectMany",
        "ToDictionary",
        "ToLookup",
        "ForEach",
        "Where",
        "OrderBy",
        "OrderByDescending",
        "Sum",
        "Min",
        "Max",
        "MinBy",
        "MaxBy",
        "Average",
        "Any",
        "All",
        "Count",
        "ConvertAll",
    ];

    /// <summary>Whether the conditions around the call, and the jumps before it, let it run with the choices made.</summary>
    public static bool Reaches(Tracer tracer, IOperation call)
    {
        var child = call;
        foreach (var parent in call.Ancestors())
        {
            bool skips = parent switch
            {
                IConditionalOperation branch when child != branch.Condition => tracer.Decided(branch.Condition)
                    == (child != branch.WhenTrue),
                IBlockOperation block
                    when block.Operations.All(statement => statement is not ILabeledOperation)
                        && child is not ILocalFunctionOperation => block
                    .Operations.TakeWhile(statement => statement != child)
                    .Any(statement =>
                        statement is IConditionalOperation { WhenFalse: null } guard
                        && Leaves(guard.WhenTrue)
                        && tracer.Decided(guard.Condition) == true
                    ),
                _ => false,
            };
            if (skips)
            {
                return false;
            }

            child = parent;
        }

        return true;

        static bool Leaves(IOperation statement) =>
            statement
                is IBranchOperation { BranchKind: BranchKind.Continue }
                    or IReturnOperation { Kind: OperationKind.Return }
            || (statement is IBlockOperation { Operations: [.., var last] } && Leaves(last));
    }

    /// <summary>The value of a for loop's variable; null for any other symbol.</summary>
    public Value? Counter(ISymbol symbol, IOperation reference)
    {
        if (
            body.Declarator(symbol) is not { Parent.Parent.Parent: IForLoopOperation loop } declarator
            || !loop.Before.Contains(declarator.Parent.Parent)
        )
        {
            return null;
        }

        var writes = body.Mentions(symbol).Where(mention => mention.IsWritten()).ToList();
        if (
            loop
                is not {
                    Condition: { } condition,
                    AtLoopBottom: [IExpressionStatementOperation { Operation: var step }]
                }
            || declarator.GetVariableInitializer() is not { } start
            || writes is not [var written]
            || written.Parent != step
        )
        {
            throw UntracedException.At(reference, "is the variable of a loop that does not simply count");
        }

        // A for loop has one variable for all its rounds, so a lambda that runs later sees a later value.
        if (
            site.Ancestors()
                .TakeWhile(ancestor => ancestor != loop)
                .Any(ancestor => ancestor is IAnonymousFunctionOperation or ILocalFunctionOperation)
        )
        {
            throw UntracedException.At(
                reference,
                "is captured, and may have moved on when the call runs; copy it to a local inside the loop"
            );
        }

        return tracer.Choices.Choose(declarator.Syntax, symbol.Name, () => tracer.Lambdas.Outside(() =>
            {
                var values = new List<Value>();
                for (Value value = tracer.Evaluate(start.Value); Holds(value); value = Next(value))
                {
                    values.Add(value);
                    if (values.Count > Limits.ExecutionsPerSite)
                    {
                        throw UntracedException.OverLimit(
                            "This loop has too many rounds to unroll",
                            Limits.ExecutionsPerSite,
                            condition.Syntax
                        );
                    }
                }

                return values;
            }));

        bool Holds(Value value) =>
            tracer.Lambdas.With([(symbol, value)], () => tracer.Evaluate(condition)) is Constant { Content: bool holds }
                ? holds
                : throw UntracedException.At(condition, "is known only at run time");

        Value Next(Value value) =>
            step switch
            {
                IIncrementOrDecrementOperation => Scalars.Arithmetic(
                    step,
                    step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract,
                    value,
                    new Constant(1.0)
                ),
                ICompoundAssignmentOperation compound => Scalars.Arithmetic(
                    step,
                    compound.OperatorKind,
                    value,
                    tracer.Lambdas.With([(symbol, value)], () => tracer.Evaluate(compound.Value))
                ),
                ISimpleAssignmentOperation simple => tracer.Lambdas.With([(symbol, value)], () =>
                    tracer.Evaluate(simple.Value)
                ),
                _ => throw UntracedException.At(step, "is not a step that is traced"),
            };
    }

    /// <summary>The value of a foreach variable, or of the parameter of a lambda around the call; null for any other symbol.</summary>
    public Value? Element(ISymbol symbol)
    {
        foreach (var ancestor in site.Ancestors())
        {
            if (
                ancestor is IForEachLoopOperation { IsAsynchronous: false } loop
                && loop.Locals.Contains(symbol, Symbols.Comparer)
            )
            {
                var element = Choose(
                    loop.LoopControlVariable.Syntax,
                    loop.Locals.Length == 1 ? symbol.Name : null,
                    loop.Collection,
                    () => tracer.Evaluate(loop.Collection)
                );
                return loop.LoopControlVariable is IVariableDeclaratorOperation
                    ? element
                    : Deconstructed(loop.LoopControlVariable, element, symbol);
            }

            if (
                ancestor is IAnonymousFunctionOperation lambda
                && lambda.Symbol.Parameters.Contains(symbol, Symbols.Comparer)
                && lambda
                    .Ancestors()
                    .FirstOrDefault(above => above is not (IDelegateCreationOperation or IConversionOperation))
                    is IArgumentOperation { Parent: IInvocationOperation call } argument
                && call.TargetMethod.IsFramework()
            )
            {
                return Applied(lambda, (IParameterSymbol)symbol, call, argument);
            }
        }

        return null;
    }

    private static Value? Deconstructed(IOperation target, Value value, ISymbol symbol) =>
        target switch
        {
            IDeclarationExpressionOperation declaration => Deconstructed(declaration.Expression, value, symbol),
            ITupleOperation tuple when value is Composite composite && composite.Parts.Count == tuple.Elements.Length =>
                tuple
                    .Elements.Select((element, index) => Deconstructed(element, composite.Parts[index].Value, symbol))
                    .FirstOrDefault(found => found is not null),
            _ => Symbols.Comparer.Equals(Body.Referenced(target), symbol) ? value : null,
        };

    private Value? Applied(
        IAnonymousFunctionOperation lambda,
        IParameterSymbol parameter,
        IInvocationOperation call,
        IArgumentOperation argument
    )
    {
        var operands = call.Operands();
        if (call.TargetMethod.Name == "GroupBy" && operands.Count == 3 && argument.Parameter?.Name == "resultSelector")
        {
            var group = (People)Choose(lambda.Syntax, null, call, () =>
                tracer.Queries.Groups(call, operands[0], operands[1], null)
            );
            return parameter.Ordinal == 0 ? group.Key : group;
        }

        if (call.TargetMethod.Name == "SelectMany" && operands.Count == 3 && argument.Value == operands[2])
        {
            var outer = Choose(operands[1].Syntax.Parent!, lambda.Symbol.Parameters[0].Name, operands[0], () =>
                tracer.Evaluate(operands[0])
            );
            return parameter.Ordinal == 0
                ? outer
                : Choose(lambda.Syntax, parameter.Name, operands[1], () => tracer.Lambdas.Apply(operands[1], outer));
        }

        return Appliers.Contains(call.TargetMethod.Name) && parameter.Ordinal == 0
            ? Choose(lambda.Syntax, parameter.Name, operands[0], () => tracer.Evaluate(operands[0]))
            : null;
    }

    private Value Choose(SyntaxNode key, string? name, IOperation collection, Func<Value> evaluate) =>
        tracer.Choices.Choose(key, name, () => evaluate() switch
            {
                Items items => items.All,
                _ => throw UntracedException.At(
                    collection,
                    "is gone through one by one, and is not a collection of constants, groups or sets"
                ),
            });
}
