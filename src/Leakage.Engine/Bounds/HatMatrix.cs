using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Bounds;

/// <summary>
/// What colluders do in a normal model: a set K raises a target's leverage by H_tK (I - H_KK)^-1 H_Kt, where H is the
/// hat matrix. The trace of H_KK bounds its largest eigenvalue.
/// </summary>
internal sealed class HatMatrix(Design design, NormalModel model, int colluders, WorkMeter meter)
{
    private readonly (int Group, double Value)[] leaders = Largest(
        design,
        model.Leverage,
        colluders == 0 ? 0 : colluders + 1L
    );

    /// <summary>No less than a' C^-1 a with any colluders taken out of C. Uses H_tj^2 &lt;= H_tt H_jj.</summary>
    public double PrecisionCeiling(int group)
    {
        double room = 1 - Top(leaders, group) * (1 + model.Error);
        return room > 0 ? model.Precision(group) * (1 + model.Error) / room : double.PositiveInfinity;
    }

    /// <summary>No less than the leverage with any colluders, from the target's own row of H.</summary>
    public double LeverageCeiling(int group)
    {
        double[] row = Row(group);
        double room = 1 - Top(leaders, group) * (1 + model.Error);
        double rise = Top(Largest(design, other => row[other] * row[other], colluders + 1L), group) / room;
        return room > 0 ? (model.Leverage(group) + rise) * (1 + 4 * model.Error) : double.PositiveInfinity;
    }

    /// <summary>H between one member of a group and one of each group.</summary>
    public double[] Row(int group)
    {
        meter.Spend(design.Entries + 20.0 * design.Groups.Length);
        double[] combination = model.BestCombination(group);
        double deviation = Math.Sqrt(model.Variances[group]);
        return
        [
            .. model.Variances.Select(
                (variance, other) => Math.Sqrt(variance) * deviation * design.ColumnOf(other).Dot(combination)
            ),
        ];
    }

    /// <summary>How many of each group a greedy attacker recruits: each time the one who raises the leverage most.</summary>
    public long[] GreedyChoice(int group, long targets)
    {
        long[] taken = new long[design.Groups.Length];
        double[] toTarget = Row(group);
        double[] free = [.. taken.Select((_, other) => 1 - model.Leverage(other))];
        var updates = new List<double[]>();
        for (long left = colluders; left > 0; )
        {
            long Available(int other) => design.Groups[other].Size - taken[other] - (other == group ? targets : 0);
            int best = MostHarmful(toTarget, free, other => Available(other) > 0);
            if (best < 0)
            {
                break;
            }

            // Recruiting a member makes the next of the same group more valuable still, so they are taken together.
            long count = Math.Min(left, Available(best));
            taken[best] = taken[best] + count;
            left = left - count;
            double[] row = Row(best);
            updates.ForEach(update => Kernels.AddScaled(row, update[best], update, row.Length));
            meter.Spend(updates.Count * row.Length / 8.0);
            double room = 1 - count * row[best];
            if (room > 1e-9 && !meter.IsExhausted)
            {
                double[] update = [.. row.Select(entry => entry * Math.Sqrt(count / room))];
                Kernels.AddScaled(toTarget, update[group], update, update.Length);
                free = [.. free.Select((value, other) => value - update[other] * update[other])];
                updates.Add(update);
            }
        }

        return taken;
    }

    /// <summary>The available group whose member raises the target's leverage most, by H_tj^2 / (1 - H_jj); -1 for none.</summary>
    private static int MostHarmful(double[] toTarget, double[] free, Func<int, bool> isAvailable)
    {
        int best = -1;
        double greatestRise = -1;
        for (int group = 0; group < free.Length; group++)
        {
            double rise = free[group] > 1e-9 ? toTarget[group] * toTarget[group] / free[group] : 0;
            if (rise > greatestRise && isAvailable(group))
            {
                best = group;
                greatestRise = rise;
            }
        }

        return best;
    }

    private static (int Group, double Value)[] Largest(Design design, Func<int, double> value, long count)
    {
        var all = Enumerable.Range(0, design.Groups.Length).Select(group => (Group: group, Value: value(group)));
        return count == 0
            ? []
            : [.. all.OrderByDescending(pair => pair.Value).Take((int)Math.Min(count, int.MaxValue))];
    }

    /// <summary>The sum over as many people as there are colluders, from the top, the target left out.</summary>
    private double Top((int Group, double Value)[] descending, int target)
    {
        double sum = 0;
        long left = colluders;
        for (int i = 0; i < descending.Length && left > 0; i++)
        {
            long count = Math.Min(
                left,
                design.Groups[descending[i].Group].Size - (descending[i].Group == target ? 1 : 0)
            );
            sum = sum + count * descending[i].Value;
            left = left - count;
        }

        return sum;
    }
}
