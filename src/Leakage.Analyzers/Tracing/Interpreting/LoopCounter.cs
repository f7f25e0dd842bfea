using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>The people that a loop goes through by position: those from its start on, out of the whole collection.</summary>
internal sealed record PeopleCounted(Sequence Whole, Sequence Visited, IReadOnlyList<Dependency> Dependencies);

/// <summary>The variable of a <c>for</c> loop that only its one step changes.</summary>
internal sealed class LoopCounter
{
    private readonly Interpreter interpreter;
    private readonly IOperation condition;
    private readonly IOperation step;
    private Reason? obstacle;

    private LoopCounter(Interpreter interpreter, IOperation condition, IOperation step, ISymbol variable, Slot slot)
    {
        this.interpreter = interpreter;
        this.condition = condition;
        this.step = step;
        Variable = variable;
        Slot = slot;
    }

    public ISymbol Variable { get; }

    public Slot Slot { get; }

    /// <summary>What its start and its bound were worked out from.</summary>
    public IReadOnlyList<Dependency> Dependencies { get; private set; } = [];

    /// <summary>Null for a loop that does not simply count.</summary>
    public static LoopCounter? Of(Interpreter interpreter, IForLoopOperation loop)
    {
        if (
            loop
            is not { Condition: { } condition, AtLoopBottom: [IExpressionStatementOperation { Operation: var step }] }
        )
        {
            return null;
        }

        var target = (step as IIncrementOrDecrementOperation)?.Target ?? (step as IAssignmentOperation)?.Target;
        if (
            target is not ILocalReferenceOperation { Local: var variable }
            || interpreter.Scope.Find(variable) is not { } slot
        )
        {
            return null;
        }

        // The body must leave the counter and its bound alone, and the condition must change nothing.
        var mentioned = condition
            .DescendantsAndSelf()
            .Concat(step.Descendants())
            .Select(Operations.Referenced)
            .OfType<ISymbol>()
            .ToList();
        bool isDisturbed = loop
            .Body.Descendants()
            .Concat(condition.Descendants())
            .Any(part =>
                part.Referenced() is { } symbol && mentioned.Contains(symbol, Symbols.Comparer) && part.IsWritten()
            );
        return isDisturbed ? null : new LoopCounter(interpreter, condition, step, variable, slot);
    }

    public Reason ReasonUnknown() => obstacle ?? Reason.RunTime(condition);

    /// <summary>Its value in each round, and one more than the limit if there are more; null if they are not known.</summary>
    public List<Value>? Values()
    {
        var trial = new Trial(interpreter);
        int mark = interpreter.Dependencies.Mark;
        var values = CountRounds();
        Dependencies = interpreter.Dependencies.Since(mark);
        interpreter.Dependencies.DropSince(mark);
        trial.Undo();
        return values;
    }

    /// <summary>Null unless the loop steps by one from a constant to the length of some people.</summary>
    public PeopleCounted? PeopleCounted()
    {
        bool stepsByOne =
            step
            is IIncrementOrDecrementOperation { Kind: OperationKind.Increment }
                or ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add, Value.ConstantValue.Value: 1 };
        if (
            !stepsByOne
            || condition
                is not IBinaryOperation
                {
                    OperatorKind: BinaryOperatorKind.LessThan or BinaryOperatorKind.NotEquals
                } test
            || !Symbols.Comparer.Equals(test.LeftOperand.WithoutConversions().Referenced(), Variable)
            || Slot.Content?.Value is not Constant { Content: double start }
        )
        {
            return null;
        }

        var whole = MeasuredBy(test.RightOperand);
        if (whole?.Value is not Sequence { HasOnlyRuns: true, Parts.Count: > 0 } people)
        {
            return null;
        }

        var visited = interpreter.Dependencies.Capture(() =>
            start == 0 ? people : new Slicing(interpreter, condition).Skip(people, (long)start)
        );
        return new PeopleCounted(people, (Sequence)visited.Value, [.. whole.Dependencies, .. visited.Dependencies]);
    }

    /// <summary>The collection whose length the bound is. A roster's length is a constant, so there the syntax must tell.</summary>
    private Traced? MeasuredBy(IOperation bound)
    {
        if (
            bound.WithoutConversions()
                is IPropertyReferenceOperation { Property.Name: "Count" or "Length", Instance: { } collection }
            && collection.Type.IsCollection()
        )
        {
            return interpreter.Dependencies.Capture(() =>
                interpreter.Collections.SequenceOf(interpreter.Evaluate(collection), collection)
            );
        }

        var length = interpreter.Trace(bound);
        return length.Value is Unknown { LengthOf: { } measured } ? length with { Value = measured } : null;
    }

    private List<Value>? CountRounds()
    {
        var values = new List<Value>();
        while (values.Count <= Limits.ExecutionsPerSite)
        {
            var counter = interpreter.Variables.Read(Slot, condition);
            var goesOn = counter is Constant ? interpreter.Evaluate(condition) : counter;
            if (Truths.Decided(goesOn) is not { } isRun)
            {
                obstacle = (goesOn as Unknown)?.Reason;
                return null;
            }

            if (!isRun)
            {
                return values;
            }

            values.Add(counter);
            interpreter.Evaluate(step);
        }

        obstacle = Reason.OverLimit(condition, "This loop has too many rounds to unroll", Limits.ExecutionsPerSite);
        return values;
    }
}
