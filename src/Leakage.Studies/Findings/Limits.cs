using Leakage.Studies.Common;

namespace Leakage.Studies.Findings;

/// <summary>The limits that docs/rules/LEAK102.md states.</summary>
internal static class Limits
{
    public const int LinkedExecutions = 2_000;
    public const int ExecutionsPerSite = 10_000;
    public const int ExpressionDepth = 250;
    public const int StepsPerMethod = 4_000_000;
    public const int CallDepth = 32;
    public const int SampleValues = 100_000;

    public static RefusalException Exceeded(string what, long limit) =>
        new(RuleIds.Limit, $"{what}; the limit is {Words.Count(limit)}.");
}
