using Leakage.Engine;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Advising;

/// <summary>Finds changes that bring a component within its budgets. Every one has passed the engine.</summary>
internal sealed class Adviser(RequiredSizes requiredSizes, CancellationToken cancellation)
{
    private const int MaxCohortsToSearch = 64;

    /// <summary>Shared by all advice for a study. Once it is spent, only the cheaper bounds can prove a change.</summary>
    private readonly WorkMeter meter = new(cancellation, WorkMeter.DefaultLimit / 2);

    /// <param name="component">The executions that are judged together.</param>
    /// <param name="failing">The results to cure, the worst first.</param>
    public Cure CureFor(Component component, IReadOnlyList<CohortResult> failing)
    {
        // Even if a cohort's own sum were revealed, this many in it would do.
        long enough = failing.Max(result => requiredSizes.LeastAlike(result) ?? long.MaxValue);
        if (enough == long.MaxValue)
        {
            return new Cure.None();
        }

        // Bounds need not improve with size, so a cohort can be large enough and still unproven.
        if (failing.All(result => result.Cohort.Size >= enough))
        {
            return new Cure.ExactFigures();
        }

        if (component.Cohorts.Count > MaxCohortsToSearch || meter.IsExhausted)
        {
            return new Cure.LargerCohorts(enough);
        }

        return LeastGrowth(component, failing, enough);
    }

    /// <summary>Those in both of two plain sums of like people, if the component is just that.</summary>
    private static StudyCohort? StayersOfTwoSums(Component component)
    {
        if (component.Executions.Length != 2 || component.Cohorts.Count != 3)
        {
            return null;
        }

        var quantity = component.Cohorts[0].Quantity;
        bool areAlike = component.Cohorts.TrueForAll(cohort =>
            cohort.Quantity == quantity && Array.TrueForAll(cohort.Weights, weight => weight == 1)
        );
        return areAlike ? component.Cohorts.Find(cohort => cohort.Executions.Length == 2) : null;
    }

    private Cure.Growth LeastGrowth(Component component, IReadOnlyList<CohortResult> failing, long enough)
    {
        List<StudyCohort> failingCohorts = [.. failing.Select(result => result.Cohort).Distinct()];
        bool Passes(List<StudyCohort> grown, long size) =>
            JointLosses.WouldPass(
                component,
                cohort => grown.Contains(cohort) ? Math.Max(size, cohort.Size) : cohort.Size,
                failingCohorts.Contains,
                meter
            );

        var worst = failing[0];
        bool hasOthers = failingCohorts.Count > 1;
        bool worstSuffices = worst.Cohort.Size < enough && (!hasOthers || Passes([worst.Cohort], enough));
        List<StudyCohort> growing = worstSuffices ? [worst.Cohort] : failingCohorts;

        // A loss is about inversely proportional to the size. One cohort that drags others down is a few people short.
        long least = growing.Min(cohort => cohort.Size) + 1;
        double guess =
            worstSuffices && hasOthers ? least + 2 : worst.Cohort.Size * worst.Loss.Estimate.AtMost / worst.BudgetBits;
        long size = MonotoneSearch.Least(least, Math.Max(least, enough), guess, tried => Passes(growing, tried))
            ?? enough;
        return new Cure.Growth(growing.FindAll(cohort => cohort.Size < size), size, NearestPassingOverlap(component));
    }

    /// <summary>For two sums of like people: the nearest shared count that passes, both keeping their size.</summary>
    private long? NearestPassingOverlap(Component component)
    {
        if (StayersOfTwoSums(component) is not { } stayers)
        {
            return null;
        }

        // Sharing half of the smaller sum is about the best that can be done, so the search goes no further.
        long smallerSum =
            stayers.Size + component.Cohorts.Where(cohort => cohort != stayers).Min(cohort => cohort.Size);
        long distanceToHalf = smallerSum / 2 - stayers.Size;
        if (distanceToHalf == 0)
        {
            return null;
        }

        int direction = Math.Sign(distanceToHalf);
        long? steps = MonotoneSearch.Least(1, Math.Abs(distanceToHalf), guess: 1, tried => Passes(tried * direction));
        return stayers.Size + steps * direction;

        bool Passes(long moreShared) =>
            JointLosses.WouldPass(
                component,
                cohort => cohort == stayers ? cohort.Size + moreShared : cohort.Size - moreShared,
                _ => true,
                meter
            );
    }
}
