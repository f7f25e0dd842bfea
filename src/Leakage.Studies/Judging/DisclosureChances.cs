using Leakage.Engine;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;

namespace Leakage.Studies.Judging;

/// <summary>The chance that the outputs give a discrete input away, in the cases where one sum decides it.</summary>
internal sealed class DisclosureChances(SingleExecutions singles, CancellationToken cancellation)
{
    /// <summary>Shared by all results of a study, since no verdict needs these figures.</summary>
    private readonly WorkMeter meter = new(cancellation, WorkMeter.DefaultLimit / 50);
    private readonly Dictionary<(Quantity, long Size), double?> amongAlike = [];

    /// <summary>Null for a continuous input, and where it is not known.</summary>
    public double? Of(CohortResult result)
    {
        var cohort = result.Cohort;
        if (!cohort.Quantity.Input.IsDiscrete)
        {
            return null;
        }

        if (result.Loss.IsDisclosed)
        {
            return 1;
        }

        if (
            cohort.Quantity.Input.Dimensions > 1
            || !cohort.Executions.All(own => result.Component.OutputOf(own).IsPlainSum)
        )
        {
            return null;
        }

        // Given the cohort's own sum, no other sum tells anything about its members.
        int colluders = result.Budget?.Colluders ?? 0;
        if (cohort.Executions.Any(execution => IsOwnSum(singles.SumOf(result.Component, execution), cohort)))
        {
            long size = Math.Max(1, cohort.Size - colluders);
            var alike = new SparseCohort(cohort.Quantity.Input, size, [0], [1]);
            return amongAlike.GetOrAdd((cohort.Quantity, size), () => DisclosureChance.InOneSum([alike], 0, meter));
        }

        if (result.Component.Executions is not [int only] || colluders > 0)
        {
            return null;
        }

        var sum = singles.SumOf(result.Component, only);
        return DisclosureChance.InOneSum(sum.Parts, sum.PartOf(cohort), meter);
    }

    private static bool IsOwnSum(SingleSum sum, StudyCohort cohort) =>
        sum.Parts is [var only] && only.Size == cohort.Size;
}
