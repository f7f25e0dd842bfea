using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Model;

namespace Leakage.Studies.Judging;

/// <summary>Holds losses against budgets.</summary>
internal static class Budgets
{
    public static Attack ToAttack(this BudgetModel budget) => new(budget.Metric, budget.Targets, budget.Colluders);

    /// <summary>What so many targets may lose together; NaN for a percentage of a prior that is not positive.</summary>
    public static double BitsFor(this BudgetModel budget, Input input, long targets) =>
        budget.InBits(targets * input.PriorBits(budget.Metric));

    /// <summary>The least that any budget for the same attack as <paramref name="sample"/> allows a cohort, or NaN.</summary>
    public static double StrictestBits(IReadOnlyList<BudgetModel> budgets, BudgetModel sample, Input input, long size)
    {
        double strictest = double.NaN;
        for (int index = 0; index < budgets.Count; index++)
        {
            var budget = budgets[index];
            if (!budget.IsValid || budget.Attack != sample.Attack)
            {
                continue;
            }

            double bits = budget.BitsFor(input, Math.Min(budget.Targets, size));
            if (double.IsNaN(strictest) || bits < strictest)
            {
                strictest = bits;
            }
        }

        return strictest;
    }

    public static Verdict VerdictOn(this BudgetModel budget, CohortLoss loss, Input input) =>
        VerdictOn(loss, budget.BitsFor(input, loss.Targets));

    /// <summary>A pass takes the upper bound, and a failure the lower. A budget of NaN proves neither.</summary>
    public static Verdict VerdictOn(CohortLoss loss, double budgetBits)
    {
        if (loss.IsDisclosed)
        {
            return Verdict.Fail;
        }

        if (Budget.Covers(budgetBits, loss.Estimate.AtMost))
        {
            return Verdict.Pass;
        }

        bool mayBeWithin = double.IsNaN(budgetBits) || Budget.Covers(budgetBits, loss.Estimate.AtLeast);
        return mayBeWithin ? Verdict.Unproven : Verdict.Fail;
    }
}
