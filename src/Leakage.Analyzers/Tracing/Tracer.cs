using System.Globalization;
using System.Runtime.CompilerServices;
using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Interprets the expressions that lead to one call, with one set of choices. Every shape that it knows is listed here or in
/// its collaborators; any other is refused.
/// </summary>
internal sealed class Tracer
{
    private int depth;
    private int steps;

    public Tracer(Code code, IOperation site, Body body, Choices choices, bool isFilling = false)
    {
        (Declared, Choices, Variables, Members) = (
            code.Declared,
            choices,
            new Variables(this, code, site, body, isFilling),
            new Members(this, code)
        );
        (Queries, Scalars, Lambdas, Collections) = (
            new Queries(this),
            new Scalars(this),
            new Lambdas(this),
            new Collections(this)
        );
    }

    public ProjectDeclarations Declared { get; }

    public Choices Choices { get; }

    public Variables Variables { get; }

    public Members Members { get; }

    public Queries Queries { get; }

    public Scalars Scalars { get; }

    public Lambdas Lambdas { get; }

    public Collections Collections { get; }

    public static Constant ConstantOf(object? content, ITypeSymbol? type) =>
        new(
            content is null or string or bool or char
                ? content
                : Convert.ToDouble(content, CultureInfo.InvariantCulture),
            type
        );

    public Value Evaluate(IOperation operation) => Nested(operation, () => Interpret(operation));

    /// <summary>One level of recursion, within the limits that keep the compiler's stack and time safe.</summary>
    public Value Nested(IOperation operation, Func<Value> evaluate)
    {
        Declared.Cancellation.ThrowIfCancellationRequested();
        if (depth >= Limits.ExpressionDepth || ++steps > Limits.StepsPerCall)
        {
            throw depth >= Limits.ExpressionDepth
                ? UntracedException.OverLimit(
                    "This expression is nested too deeply, or chains too many operators",
                    Limits.ExpressionDepth,
                    operation.Syntax
                )
                : UntracedException.OverLimit(
                    "Tracing this expression takes too many steps",
                    Limits.StepsPerCall,
                    operation.Syntax
                );
        }

        depth++;
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return evaluate() is var value && value is Unknown unknown ? throw unknown.Refusal : value;
        }
        catch (InsufficientExecutionStackException)
        {
            throw UntracedException.OverLimit(
                "This expression is nested too deeply for the compiler's stack",
                depth,
                operation.Syntax
            );
        }
        finally
        {
            depth--;
        }
    }

    /// <summary>For a part that may never be used.</summary>
    public static Value Lazily(Func<Value> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (RefusalException refusal) when (refusal.Rule == RuleIds.NotAnalysed)
        {
            return new Unknown(refusal);
        }
    }

    public long Integer(IOperation operation) =>
        Evaluate(operation) is Constant { Content: double number }
        && number == Math.Floor(number)
        && Math.Abs(number) < 1e15
            ? (long)number
            : throw UntracedException.At(operation, "is known only at run time");

    private Value Interpret(IOperation operation) =>
        operation switch
        {
            { ConstantValue: { HasValue: true, Value: var content } } => ConstantOf(content, operation.Type),
            IConversionOperation conversion => Scalars.Convert(conversion),
            ITranslatedQueryOperation query => Evaluate(query.Operation),
            ILocalReferenceOperation or IParameterReferenceOperation => Variables.Read(operation),
            IPropertyReferenceOperation { Instance: { } collection, Arguments: [var index] } indexer
                when indexer.Property.IsFramework() => Collections.Index(operation, collection, index.Value),
            IArrayElementReferenceOperation { Indices: [var index] } element => Collections.Index(
                operation,
                element.ArrayReference,
                index
            ),
            IImplicitIndexerReferenceOperation indexer when indexer.IndexerSymbol.IsFramework() => Collections.Index(
                operation,
                indexer.Instance,
                indexer.Argument
            ),
            IFieldReferenceOperation or IPropertyReferenceOperation { Arguments.Length: 0 } => Members.Read(
                (IMemberReferenceOperation)operation
            ),
            IInvocationOperation call => Queries.Call(call) ?? Scalars.Call(call),
            IArrayCreationOperation { Initializer: { } initializer, DimensionSizes.Length: 1 } => Collections.Of(
                operation,
                initializer.ElementValues
            ),
            IArrayInitializerOperation initializer => Collections.Of(operation, initializer.ElementValues),
            IObjectCreationOperation creation => Collections.Create(creation)
                ?? Scalars.Wrap(
                    creation,
                    creation.Initializer is null ? [.. creation.Arguments.Select(argument => argument.Value)] : []
                ),
            ITupleOperation tuple => new Composite([
                .. tuple.Elements.Select(
                    (element, i) =>
                        (
                            (tuple.Type as INamedTypeSymbol)?.TupleElements.ElementAtOrDefault(i)?.Name,
                            Lazily(() => Evaluate(element))
                        )
                ),
            ]),
            IAnonymousObjectCreationOperation anonymous => new Composite([
                .. anonymous
                    .Initializers.OfType<ISimpleAssignmentOperation>()
                    .Select(member =>
                        (
                            (member.Target as IPropertyReferenceOperation)?.Property.Name,
                            Lazily(() => Evaluate(member.Value))
                        )
                    ),
            ]),
            IBinaryOperation binary => Scalars.Binary(binary),
            ITupleBinaryOperation tuples => Predicates.Compare(
                tuples,
                Evaluate(tuples.LeftOperand),
                Predicates.RelationOf(tuples.OperatorKind)!.Value,
                Evaluate(tuples.RightOperand)
            ),
            IUnaryOperation unary => Scalars.Unary(unary),
            IIsPatternOperation test => Predicates.Match(this, Evaluate(test.Value), test.Pattern),
            IConditionalOperation conditional when Scalars.Vote(conditional) is { } vote => vote,
            IConditionalOperation { WhenFalse: { } otherwise } conditional => Decided(conditional.Condition)
                is { } holds
                ? Evaluate(holds ? conditional.WhenTrue : otherwise)
                : Either(operation, [conditional.WhenTrue, otherwise]),
            ISwitchExpressionOperation choice => Either(operation, [.. choice.Arms.Select(arm => arm.Value)]),
            ICoalesceOperation coalesce => Either(operation, [coalesce.Value, coalesce.WhenNull]),
            _ when operation.IsCollectionExpression() => Collections.Of(operation, [.. operation.ChildOperations]),
            IInvalidOperation => throw UntracedException.At(operation, "does not compile"),
            _ => throw UntracedException.At(operation, "is not a kind of expression that is traced"),
        };

    /// <summary>A condition's value, where it follows from the values of unrolled loops. Any other could go either way.</summary>
    public bool? Decided(IOperation condition)
    {
        int reads = Choices.Reads + Lambdas.Reads;
        return
            Lazily(() => Evaluate(condition)) is Constant { Content: bool holds }
            && Choices.Reads + Lambdas.Reads > reads
            ? holds
            : null;
    }

    private Value Either(IOperation operation, List<IOperation> arms)
    {
        if (Lambdas.IsApplying)
        {
            throw UntracedException.At(
                operation,
                "chooses between two values for each element, so who is in the sum is known only at run time"
            );
        }

        arms.RemoveAll(arm => arm.WithoutConversions() is IThrowOperation);
        var chosen = (Constant)
            Choices.Choose(operation.Syntax, null, () => [.. arms.Select((_, index) => new Constant(index))]);
        return Evaluate(arms[(int)chosen.Content!]);
    }
}
