using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Rules;

/// <summary>Decides which of the rules about losses a cohort breaks.</summary>
internal static class LossRules
{
    /// <summary>A cohort is reported under the first of these that applies to it under any of its budgets.</summary>
    private static readonly string[] Precedence =
    [
        RuleIds.Disclosed,
        RuleIds.OverBudgetAlone,
        RuleIds.OverBudgetTogether,
        RuleIds.Unproven,
    ];

    /// <summary>The results to report under each rule, the worst first.</summary>
    public static ILookup<string, CohortResult> Classify(
        IEnumerable<CohortResult> worstFirst,
        CancellationToken cancellation
    )
    {
        var breaking = worstFirst.Until(cancellation).Where(result => RuleOf(result) is not null);
        return breaking
            .GroupBy(result => result.Cohort)
            .SelectMany(UnderFirstRule)
            .OrderByDescending(result => result.Severity)
            .ToLookup(result => RuleOf(result)!);
    }

    public static bool IsBroken(CohortResult result) => RuleOf(result) is not null;

    private static IEnumerable<CohortResult> UnderFirstRule(IEnumerable<CohortResult> ofOneCohort)
    {
        string rule = Precedence[ofOneCohort.Min(result => Array.IndexOf(Precedence, RuleOf(result)))];
        return ofOneCohort.Where(result => RuleOf(result) == rule);
    }

    private static string? RuleOf(CohortResult result)
    {
        if (result.Loss.IsDisclosed)
        {
            return RuleIds.Disclosed;
        }

        return result.Verdict switch
        {
            Verdict.Fail when result.FailsAlone.Count > 0 => RuleIds.OverBudgetAlone,
            Verdict.Fail => RuleIds.OverBudgetTogether,

            // A budget that is missing or unusable has a rule of its own.
            Verdict.Unproven when !double.IsNaN(result.BudgetBits) => RuleIds.Unproven,
            _ => null,
        };
    }
}
