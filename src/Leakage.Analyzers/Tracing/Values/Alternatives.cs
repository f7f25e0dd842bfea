namespace Leakage.Analyzers.Tracing;

/// <summary>Joins the values that come from different paths, and computes with each of them.</summary>
internal static class Alternatives
{
    public const int MaxArms = 256;

    /// <summary>The arms exclude each other.</summary>
    public static Value Merge(IReadOnlyList<Arm> arms, SyntaxNode cause)
    {
        if (arms.All(arm => AreSame(arm.Value, arms[0].Value)))
        {
            return arms[0].Value;
        }

        if (
            arms[0].Value is Growing first
            && arms.All(arm => (arm.Value as Growing)?.Accumulation == first.Accumulation)
        )
        {
            // Each addition carries its own condition.
            var additions = arms.SelectMany(arm => ((Growing)arm.Value).Additions).Distinct();
            return first with { Additions = [.. additions], Origins = Origins.Of(arms.Select(arm => arm.Value)) };
        }

        if (
            arms.All(arm => arm.Value is RowTest or Constant { Content: bool })
            && arms.Any(arm => arm.Condition is RowTest)
        )
        {
            return Truths.Any([.. arms.Select(arm => Truths.All([arm.Condition, arm.Value]))]);
        }

        List<Arm> flat = [.. arms.SelectMany(Flatten)];
        if (flat.Count > MaxArms || flat.Count == 0)
        {
            var reason = new Reason(cause, "chooses among too many values at run time", Cure.Ledger);
            return Unknown.From(reason, arms.Select(arm => arm.Value));
        }

        return flat.Count == 1 ? flat[0].Value : new Either([.. flat], cause);
    }

    /// <summary>Applies a function to the value, or to each value that it can be.</summary>
    public static Value Map(Value value, Func<Value, Value> function)
    {
        if (value is not Either either)
        {
            return function(value);
        }

        return Merge([.. either.Arms.Select(arm => arm with { Value = function(arm.Value) })], either.Cause);
    }

    public static IEnumerable<Arm> ArmsOf(Value value) =>
        value is Either either ? either.Arms : [new Arm(Constant.True, value, [])];

    private static bool AreSame(Value one, Value other) => ReferenceEquals(one, other) || one.Equals(other);

    private static IEnumerable<Arm> Flatten(Arm outer)
    {
        if (outer.Value is not Either inner)
        {
            return [outer];
        }

        return inner
            .Arms.Where(arm => CanMeet(outer, arm))
            .Select(arm => new Arm(
                Truths.All([outer.Condition, arm.Condition]),
                arm.Value,
                [.. outer.Choices.Union(arm.Choices)]
            ));
    }

    private static bool CanMeet(Arm one, Arm other) =>
        !one.Choices.Any(choice =>
            other.Choices.Any(rival => rival.Conditional == choice.Conditional && rival != choice)
        );
}
