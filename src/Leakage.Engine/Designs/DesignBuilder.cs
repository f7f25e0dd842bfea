using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>Turns cohorts into a design, merging those that nothing tells apart.</summary>
internal static class DesignBuilder
{
    /// <summary>The design, and each cohort's group: -1 for one that is constant or in no execution.</summary>
    public static (Design Design, int[] GroupOf) Build(SparseCohort[] cohorts, WorkMeter meter)
    {
        var columns = new DirectionPool(cohorts.Length);
        var factors = new Dictionary<int, Rational>();
        int[] groupOf = new int[cohorts.Length];
        int rows = 0;
        BigInteger denominator = 1;
        double largestScale = 0;
        for (int i = 0; i < cohorts.Length; i++)
        {
            var cohort = cohorts[i];
            meter.Spend(1);
            if (cohort.Input.Law is null || cohort.Executions.Length == 0)
            {
                groupOf[i] = -1;
                continue;
            }

            var (column, factor) = Direction.Of(cohort.Executions, cohort.Weights);
            if (factor is not { Numerator.IsOne: true, Denominator.IsOne: true })
            {
                factors[i] = factor;
                denominator = cohort.Input.IsDiscrete ? Rational.Lcm(denominator, factor.Denominator) : denominator;
            }

            groupOf[i] = columns.Number(column);
            rows = Math.Max(rows, cohort.Executions[cohort.Executions.Length - 1] + 1);
            largestScale = cohort.Input.IsDiscrete ? largestScale : Math.Max(largestScale, cohort.Input.Scale);
        }

        double whole = (double)denominator;
        var groups = Merge(cohorts, groupOf, columns.Count, meter, (i, input) =>
            input.IsDiscrete
                ? (
                    factors.TryGetValue(i, out var exact)
                        ? (double)(exact.Numerator * (denominator / exact.Denominator))
                        : whole
                ) * input.Scale
                : (factors.TryGetValue(i, out var factor) ? factor.ToDouble() : 1) * (input.Scale / largestScale)
        );
        return (new Design(rows, columns.ToArray(), groups, 1 / whole), groupOf);
    }

    /// <summary>Replaces each cohort's column in <paramref name="groupOf"/> by its group.</summary>
    private static Group[] Merge(
        SparseCohort[] cohorts,
        int[] groupOf,
        int columns,
        WorkMeter meter,
        Func<int, Input, double> gainOf
    )
    {
        // Most columns have one group, so only the further ones go through a dictionary.
        var groups = new Group[columns];
        int count = 0;
        int[] firsts = new int[columns];
        var others = new Dictionary<Group, int>();
        for (int i = 0; i < cohorts.Length; i++)
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            if (groupOf[i] < 0)
            {
                continue;
            }

            var key = new Group(cohorts[i].Input.Law!, gainOf(i, cohorts[i].Input), 0, groupOf[i], double.NaN);
            if (!(key.Variance is > 1e-200 and < 1e200))
            {
                throw new NotSupportedException("Weights and scales may differ by a factor of 1e100 at most.");
            }

            int index = firsts[key.Column] - 1;
            if (index < 0)
            {
                firsts[key.Column] = (index = count) + 1;
            }
            else if (
                (groups[index].Gain != key.Gain || !groups[index].Law.Equals(key.Law))
                && !others.TryGetValue(key, out index)
            )
            {
                others.Add(key, index = count);
            }

            if (index == count)
            {
                Array.Resize(ref groups, count < groups.Length ? groups.Length : 2 * count);
                groups[count++] = key;
            }

            double budget = cohorts[i].BudgetBits,
                known = groups[index].Budget;
            groups[index] = key with
            {
                Size = groups[index].Size + cohorts[i].Size,
                Budget = double.IsNaN(known) || budget < known ? budget : known,
            };
            groupOf[i] = index;
        }

        Array.Resize(ref groups, count);
        return groups;
    }
}
