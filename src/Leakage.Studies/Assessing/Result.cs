using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>One cohort against one budget, or against none.</summary>
internal sealed class Result(Component component, StudyCohort cohort, BudgetModel? budget, CohortLoss outcome)
{
    public Component Component => component;

    public StudyCohort Cohort => cohort;

    public BudgetModel? Budget => budget;

    public CohortLoss Outcome { get; set; } = outcome;

    /// <summary>The executions that exceed the budget on their own.</summary>
    public IReadOnlyList<int> FailsAlone { get; set; } = [];

    public LossMetric Metric => budget?.Metric ?? LossMetric.Shannon;

    public double PriorBits => Outcome.Targets * cohort.Quantity.Input.PriorBits(Metric);

    /// <summary>NaN where there is no usable budget.</summary>
    public double BudgetBits => budget?.InBits(PriorBits) ?? double.NaN;

    public double? LossPercent =>
        PriorBits > 0 && !double.IsInfinity(Outcome.Estimate.Bits) ? 100 * Outcome.Estimate.Bits / PriorBits : null;

    public Verdict Verdict => FailsAlone.Count > 0 ? Verdict.Fail : Judge(Outcome, BudgetBits);

    /// <summary>Grows from the best result to the worst, and is equal for results that differ by rounding only.</summary>
    public long Severity
    {
        get
        {
            double budgetBits = BudgetBits,
                share = Math.Log(Outcome.Estimate.Bits / (budgetBits > 0 ? budgetBits : 1));
            return ((Outcome.Disclosure is null ? (long)Verdict : 3) << 30)
                + (long)Math.Round(1e6 * (Math.Max(-400, Math.Min(400, share)) + 400));
        }
    }

    /// <summary>A pass takes the upper bound and a failure the lower. Comparisons with NaN leave the rest unproven.</summary>
    public static Verdict Judge(CohortLoss outcome, double budgetBits) =>
        outcome.Disclosure is not null ? Verdict.Fail
        : Engine.Budget.Covers(budgetBits, outcome.Estimate.AtMost) ? Verdict.Pass
        : double.IsNaN(budgetBits) || Engine.Budget.Covers(budgetBits, outcome.Estimate.AtLeast) ? Verdict.Unproven
        : Verdict.Fail;

    public static Verdict Judge(CohortLoss outcome, Input input, BudgetModel budget) =>
        Judge(outcome, budget.InBits(outcome.Targets * input.PriorBits(budget.Metric)));
}
