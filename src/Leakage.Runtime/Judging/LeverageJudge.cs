using Leakage.Engine;
using Leakage.Runtime.History;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Runtime.Judging;

/// <summary>
/// Judges by leverages alone, which takes one pass over the cohorts. It gives only verdicts that rounding cannot have
/// caused, and null for the rest, which are the whole engine's.
/// </summary>
internal sealed class LeverageJudge
{
    private const double Below = 1 - SumBasis.RelativeError;
    private const double Above = 1 + SumBasis.RelativeError;

    private readonly Input input;
    private readonly LossMetric metric;
    private readonly double budgetBits;
    private readonly CancellationToken cancellation;

    /// <summary>For budgets that it <see cref="Suits"/>.</summary>
    public LeverageJudge(Input input, IReadOnlyList<BudgetModel> budgets, CancellationToken cancellation)
    {
        var strictest = budgets.MinBy(budget => budget.BitsFor(input, targets: 1))!;
        this.input = input;
        this.cancellation = cancellation;
        metric = strictest.Metric;
        budgetBits = strictest.BitsFor(input, targets: 1);
    }

    public static bool Suits(Input input, IReadOnlyList<BudgetModel> budgets) =>
        budgets.All(budget => budget is { Targets: 1, Colluders: 0 } && LeverageLoss.AppliesTo(input, budget.Metric));

    public Judgement? Pass(LeverageUpdate leverages) =>
        IsProven(leverages.Greatest) ? new Judgement(LossAt(leverages.Greatest), budgetBits) : null;

    public Judgement? Refuse(LeverageUpdate leverages, Extension extension, bool isByVersion)
    {
        bool isSurelyOver = LeverageLoss.Of(input, leverages.Greatest * Below, cancellation).Lower > budgetBits;
        if (!isSurelyOver)
        {
            return null;
        }

        // Only a leverage of exactly 1 is a disclosure, and only whole numbers can show that it is.
        bool mayBeDisclosed = leverages.Greatest * Above >= 1;
        int[]? blamed = mayBeDisclosed ? SumsThatDisclose(leverages, extension) : extension.Sums();
        if (blamed is null)
        {
            return null;
        }

        var loss = mayBeDisclosed ? new Loss(LeverageLoss.Disclosed, input, metric) : LossAt(leverages.Greatest);
        double proven = GreatestProvenLeverage();
        var failing = leverages.Cohorts().Where(cohort => cohort.Leverage > proven).Select(cohort => cohort.Shape);
        return new Judgement(loss, budgetBits)
        {
            Reason = mayBeDisclosed ? RefusalReason.Disclosed : RefusalReason.OverBudget,
            PeopleAffected = Refusals.CountPeople(failing, extension, isByVersion),
            EarlierReleases = Refusals.NamesOfEarlier(blamed, extension),
        };
    }

    private static int[]? SumsThatDisclose(LeverageUpdate leverages, Extension extension)
    {
        var worst = leverages.Cohorts().MaxBy(cohort => cohort.Leverage).Shape;
        return Bases.SumsThatIsolate(worst, leverages.Basis, extension.Cohorts());
    }

    private bool IsProven(double leverage) =>
        LeverageLoss.Of(input, leverage * Above, cancellation).Upper <= budgetBits;

    private Loss LossAt(double leverage) =>
        new(new CohortLoss(LeverageLoss.Of(input, leverage, cancellation), Targets: 1), input, metric);

    /// <summary>By halving, so that a million cohorts each need one comparison and no loss.</summary>
    private double GreatestProvenLeverage()
    {
        double proven = 0;
        for (double step = 0.5; step > 1e-15; step /= 2)
        {
            if (Budget.Covers(budgetBits, LeverageLoss.Of(input, proven + step, cancellation).Upper))
            {
                proven += step;
            }
        }

        return proven;
    }
}
