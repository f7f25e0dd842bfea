using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Rules;

/// <summary>A budget in Percent meets a prior that depends on the unit (LEAK008), or is not positive (LEAK100).</summary>
internal sealed class PriorRule(Population population)
{
    public IEnumerable<Finding> Check(IEnumerable<CohortResult> worstFirst)
    {
        var findings = worstFirst
            .Where(HasUnsuitablePrior)
            .GroupBy(result => (result.Cohort.Quantity, HasPositivePrior(result)))
            .Select(Describe);

        // One finding stands at each place, and its fix mends every input there.
        foreach (var here in findings.GroupBy(finding => (finding.Rule, finding.Site)))
        {
            yield return here.First() with
            {
                Edits = [.. here.SelectMany(finding => finding.Edits)],
            };
        }
    }

    private static bool HasPositivePrior(CohortResult result) => result.PriorBits > 0;

    private static bool HasUnsuitablePrior(CohortResult result)
    {
        var quantity = result.Cohort.Quantity;
        if (result.Budget?.Percent is null || quantity.Input.IsDiscrete)
        {
            return false;
        }

        return quantity.Model.Resolution is null || !HasPositivePrior(result);
    }

    private Finding Describe(IEnumerable<CohortResult> ofOneQuantity)
    {
        var worst = ofOneQuantity.First();
        var quantity = worst.Cohort.Quantity;
        var executions = ofOneQuantity.SelectMany(result => result.Cohort.Executions).Distinct();
        string prior =
            $"The prior of {population.Who(worst.Cohort)} is {Words.Bits(worst.PriorBits / worst.Loss.Targets)}";
        if (!HasPositivePrior(worst))
        {
            return population.FindingAt(
                RuleIds.Invalid,
                executions,
                $"{prior} at a Resolution of {Words.Number(quantity.Model.Resolution ?? 1)}, and a budget in Percent needs a positive one. "
                    + "Give a finer Resolution, or the budget in Bits."
            );
        }

        var finding = population.FindingAt(
            RuleIds.NoResolution,
            executions,
            $"{prior} only if a difference of 1 is the smallest that matters, so a budget in Percent depends on the input's unit. "
                + "Add Resolution to its [PrivateInput], or give the budget in Bits."
        );
        return finding with { Edits = [.. quantity.Sites.Select(site => (site, 0L))] };
    }
}
