using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Model;

namespace Leakage.Studies.Judging;

/// <summary>One cohort against one budget, or against none.</summary>
internal sealed class CohortResult(Component component, StudyCohort cohort, BudgetModel? budget, CohortLoss loss)
{
    /// <summary>Logarithms of a loss's share of its budget are cut off at this size and kept to six decimals.</summary>
    private const double MaxLogShare = 400;
    private const double LogShareSteps = 1e6;

    /// <summary>Enough for 2 * MaxLogShare * LogShareSteps.</summary>
    private const int LogShareBits = 30;
    private const long DisclosedRank = (long)Verdict.Fail + 1;

    public Component Component => component;

    public StudyCohort Cohort => cohort;

    public BudgetModel? Budget => budget;

    public CohortLoss Loss => loss;

    /// <summary>The executions that exceed the budget on their own, the worst first.</summary>
    public IReadOnlyList<int> FailsAlone { get; init; } = [];

    public LossMetric Metric => budget?.Metric ?? LossMetric.Shannon;

    public double PriorBits => loss.Targets * cohort.Quantity.Input.PriorBits(Metric);

    /// <summary>NaN where there is no usable budget.</summary>
    public double BudgetBits => budget?.InBits(PriorBits) ?? double.NaN;

    public double? LossPercent =>
        PriorBits > 0 && !double.IsInfinity(loss.Estimate.Bits) ? 100 * loss.Estimate.Bits / PriorBits : null;

    public Verdict Verdict => FailsAlone.Count > 0 ? Verdict.Fail : Budgets.VerdictOn(loss, BudgetBits);

    /// <summary>
    /// Grows from the best result to the worst: by verdict, and then by the share of the budget that is spent. It is
    /// equal for results that differ by rounding only.
    /// </summary>
    public long Severity
    {
        get
        {
            long rank = loss.IsDisclosed ? DisclosedRank : (long)Verdict;
            double budgetBits = BudgetBits;
            double logShare = Math.Log(loss.Estimate.Bits / (budgetBits > 0 ? budgetBits : 1));
            double cutOff = Math.Max(-MaxLogShare, Math.Min(MaxLogShare, logShare));
            return (rank << LogShareBits) + (long)Math.Round(LogShareSteps * (cutOff + MaxLogShare));
        }
    }
}
