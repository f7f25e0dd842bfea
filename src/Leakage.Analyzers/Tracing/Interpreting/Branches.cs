using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Conditionals of every kind. Each arm is run, unless the condition follows from known values.</summary>
internal sealed class Branches(Interpreter interpreter)
{
    /// <summary>The value before the <c>?.</c> that is being evaluated.</summary>
    public Value AccessedValue { get; private set; } = Constant.Null;

    private Flow Flow => interpreter.Flow;

    public Value VisitConditional(IConditionalOperation conditional)
    {
        var condition = Test(conditional.Condition, () => interpreter.Evaluate(conditional.Condition));
        Alternative[] arms =
        [
            new(() => condition, conditional.WhenTrue),
            new(() => Constant.True, conditional.WhenFalse),
        ];
        return Choose(conditional, arms);
    }

    public Value VisitSwitchExpression(ISwitchExpressionOperation choice)
    {
        var value = interpreter.Trace(choice.Value);
        var arms = choice.Arms.Select(arm => new Alternative(() => Matches(value, arm.Pattern, arm.Guard), arm.Value));
        return Choose(choice, [.. arms]);
    }

    public Value VisitCoalesce(ICoalesceOperation coalesce)
    {
        var value = interpreter.Trace(coalesce.Value);
        Value isPresent = value.Value is Constant constant
            ? Constant.Of(constant.Content is not null)
            : new Unknown(Reason.RunTime(coalesce), []);
        var present = new Alternative(() => isPresent, Code: null) { Result = value };
        return Choose(coalesce, [present, new(() => Constant.True, coalesce.WhenNull)]);
    }

    /// <summary>A collection that is null holds nobody, so only the other case is followed.</summary>
    public Value VisitConditionalAccess(IConditionalAccessOperation access)
    {
        var outer = AccessedValue;
        AccessedValue = interpreter.Evaluate(access.Operation);
        Value Access() => interpreter.Evaluate(access.WhenNotNull);
        bool mayBeNull = AccessedValue is Unknown or Constant;
        var result = mayBeNull ? Provided(new Unknown(Reason.RunTime(access), []), access, Access) : Access();
        AccessedValue = outer;
        return result is Constant ? new Unknown(Reason.RunTime(access), []) : result;
    }

    public void VisitSwitch(ISwitchOperation choice)
    {
        var value = interpreter.Trace(choice.Value);
        var exit = Flow.Open(choice.Syntax);
        interpreter.Frame.JumpTargets[choice.ExitLabel] = exit;
        bool hasGoto = choice.Descendants().Any(part => part is IBranchOperation { BranchKind: BranchKind.GoTo });
        if (hasGoto)
        {
            var reason = Reason.NotFollowed(choice, "has a goto, which is not traced");
            interpreter.Variables.ForgetWrittenIn(choice, reason);
            value = Traced.Plain(new Unknown(reason, []));
        }

        var defaultLast = choice.Cases.OrderBy(section =>
            section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default)
        );
        var arms = defaultLast.Select(section => new Alternative(() => Matches(value, section), section));
        Choose(choice, [.. arms, new(() => Constant.True, Code: null)]);
        Flow.Close(exit);
    }

    /// <summary>Runs code that runs only if the condition holds, as the right side of <c>&amp;&amp;</c> does.</summary>
    public Value Provided(Value condition, IOperation cause, Func<Value> run)
    {
        var junction = Flow.Open(cause.Syntax);
        Flow.Assume(condition);
        var result = run();
        Flow.JumpTo(junction);
        Flow.Restart(junction);
        Flow.Assume(Truths.Not(condition));
        Flow.Close(junction);
        return result;
    }

    /// <summary>Runs one action for each of several things that may be the case, and merges their results.</summary>
    public Value EachOf(IOperation cause, IReadOnlyList<Func<Value>> actions)
    {
        var junction = Flow.Open(cause.Syntax);
        foreach (var action in actions)
        {
            Flow.Restart(junction);
            Flow.Assume(new Unknown(Reason.RunTime(cause), []));
            Flow.JumpTo(junction, interpreter.Dependencies.Capture(action));
        }

        return Flow.Close(junction) is { } result ? interpreter.Dependencies.Use(result) : Constant.Null;
    }

    /// <summary>
    /// A constant in the source is a switch that will be thrown one day, so it decides nothing. An argument decides, but
    /// leaves the execution's name to the arm.
    /// </summary>
    private Value Test(IOperation condition, Func<Value> evaluate)
    {
        var traced = interpreter.Dependencies.Capture(evaluate);
        foreach (
            var dependency in traced.Dependencies.Where(dependency =>
                dependency is not Label { Kind: LabelKind.Argument }
            )
        )
        {
            interpreter.Dependencies.Add(dependency);
        }

        if (condition.ConstantValue.HasValue)
        {
            return new Unknown(Reason.RunTime(condition), []);
        }

        var truth = Comparisons.Truth(traced.Value, condition);
        bool reliesOnMember = traced.Dependencies.Any(dependency => dependency is Unchanged or Unsettled);
        return truth is Constant && reliesOnMember && !IsFromRound(traced.Dependencies)
            ? new Unknown(Reason.RunTime(condition), [])
            : truth;
    }

    private static bool IsFromRound(IEnumerable<Dependency> dependencies) =>
        dependencies.Any(dependency => dependency is Label { Kind: LabelKind.Round });

    private Value Matches(Traced value, IPatternOperation pattern, IOperation? guard)
    {
        var matches = Test(pattern, () =>
            new Patterns(interpreter).Match(interpreter.Dependencies.Use(value), pattern)
        );
        return guard is null ? matches : Truths.All([matches, Test(guard, () => interpreter.Evaluate(guard))]);
    }

    private Value Matches(Traced value, ISwitchCaseOperation section) =>
        Truths.Any([.. section.Clauses.Select(clause => Matches(value, clause))]);

    private Value Matches(Traced value, ICaseClauseOperation clause) =>
        clause switch
        {
            IPatternCaseClauseOperation pattern => Matches(value, pattern.Pattern, pattern.Guard),
            ISingleValueCaseClauseOperation single => Test(clause, () =>
                Comparisons.Compare(
                    clause,
                    interpreter.Dependencies.Use(value),
                    Tables.Relation.Equal,
                    interpreter.Evaluate(single.Value)
                )
            ),
            _ => Constant.True,
        };

    private Value Choose(IOperation choice, IReadOnlyList<Alternative> alternatives)
    {
        int mark = interpreter.Dependencies.Mark;
        var junction = Flow.Open(choice.Syntax);
        var failed = new List<Value>();
        bool isSettled = false;
        int chosen = 0;
        foreach (var alternative in alternatives)
        {
            if (!isSettled)
            {
                Flow.Restart(junction);
                failed.ForEach(Flow.Assume);
            }

            var condition = isSettled ? Constant.False : alternative.Condition();
            if (Truths.Decided(condition) == false)
            {
                interpreter.Project.MarkDead(alternative.Code);
                chosen += isSettled || IsThrow(alternative) ? 0 : 1;
                continue;
            }

            isSettled = Truths.Decided(condition) == true;
            if (!isSettled)
            {
                Flow.Assume(condition);
                failed.Add(Truths.Not(condition));
            }

            Flow.JumpTo(junction, Run(alternative));
        }

        var result = Flow.Close(junction);
        if (choice.Type is null || result is null)
        {
            return Constant.Null;
        }

        if (junction.Arrivals.Count == 1)
        {
            NameOnlyArm(chosen, isDecided: failed.Count == 0, mark);
        }

        return interpreter.Dependencies.Use(result);
    }

    private static bool IsThrow(Alternative alternative) => alternative.Code?.WithoutConversions() is IThrowOperation;

    /// <summary>An execution is named after its arm, unless a loop's value chose that arm and so names it already.</summary>
    private void NameOnlyArm(int index, bool isDecided, int mark)
    {
        if (isDecided && (IsFromRound(interpreter.Dependencies.Since(mark)) || interpreter.Loops.IsInRound))
        {
            return;
        }

        var label = new Label(LabelKind.Arm, Name: null, Constant.Null, index);
        interpreter.Frame.Labels.Add(label);
        interpreter.Dependencies.Add(label);
    }

    private Traced? Run(Alternative alternative)
    {
        if (alternative.Code is ISwitchCaseOperation section)
        {
            interpreter.Statements.VisitAll(section.Body);
            return null;
        }

        return alternative.Code is null ? alternative.Result : interpreter.Trace(alternative.Code);
    }

    /// <summary>An arm: when it is taken if no earlier one is, and its code or else its value.</summary>
    private sealed record Alternative(Func<Value> Condition, IOperation? Code)
    {
        public Traced? Result { get; init; }
    }
}
