using Leakage.Studies.Common;
using Leakage.Studies.Findings;

namespace Leakage.Studies.Assessing;

/// <summary>Percent budgets that meet a prior which depends on the unit, or is not positive.</summary>
internal static class PriorFindings
{
    public static IEnumerable<Finding> Of(Population population, IEnumerable<Result> results) =>
        results
            .Where(result =>
                result.Budget?.Percent is not null
                && !result.Cohort.Quantity.Input.IsDiscrete
                && (result.Cohort.Quantity.Model.Resolution is null || !(result.PriorBits > 0))
            )
            .GroupBy(result => (result.Cohort.Quantity, IsPositive: result.PriorBits > 0))
            .Select(same =>
                Describe(population, same.First(), [.. same.SelectMany(result => result.Cohort.Executions).Distinct()])
            )
            .GroupBy(
                finding => (finding.Rule, finding.Site),
                (_, same) => same.First() with { Edits = [.. same.SelectMany(finding => finding.Edits)] }
            );

    private static Finding Describe(Population population, Result result, int[] executions)
    {
        string prior =
            $"The prior of {population.Who(result.Cohort)} is {Words.Bits(result.PriorBits / result.Outcome.Targets)}";
        var quantity = result.Cohort.Quantity;
        return result.PriorBits > 0
            ? population.At(
                RuleIds.NoResolution,
                executions,
                $"{prior} only if a difference of 1 is the smallest that matters, so a budget in Percent depends on the input's unit. "
                    + "Add Resolution to its [PrivateInput], or give the budget in Bits."
            ) with
            {
                Edits = [.. quantity.Sites.Select(site => (site, 0L))],
            }
            : population.At(
                RuleIds.Invalid,
                executions,
                $"{prior} at a Resolution of {Words.Number(quantity.Model.Resolution ?? 1)}, and a budget in Percent needs a positive one. "
                    + "Give a finer Resolution, or the budget in Bits."
            );
    }
}
