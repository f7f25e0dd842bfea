using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// For each sum of the targets' inputs, the log density of the likeliest inputs with that sum, 0 at the mode. An
/// attacker who has one guess needs nothing else about them.
/// </summary>
/// <param name="LogAt">The profile.</param>
/// <param name="Knots">Ascending points that resolve it.</param>
/// <param name="Mode">Where it is 0.</param>
/// <param name="Law">One target's law.</param>
internal sealed record GuessProfile(Func<double, double> LogAt, double[] Knots, double Mode, Law Law)
{
    public double First => Knots[0];

    public double Last => Knots[Knots.Length - 1];

    /// <summary>Null past the work limit.</summary>
    public static GuessProfile? Of(Law law, long targets, WorkMeter meter)
    {
        double peak = law.LogPeak;
        var one = new GuessProfile(x => law.LogDensity(x) - peak, law.Knots(), law.Mode, law);
        if (targets == 1)
        {
            return one;
        }

        if (law.IsLogConcave)
        {
            return new GuessProfile(
                sum => EvenSplit(one, targets, sum),
                [.. one.Knots.Select(x => targets * x)],
                targets * law.Mode,
                law
            );
        }

        if (law.IsSmooth)
        {
            return Power(one, targets, meter);
        }

        var table = new SparseSum(meter).Likeliest(new Term(law, targets, 1));
        if (table is null)
        {
            return null;
        }

        double[] sums = [.. table.Keys.OrderBy(sum => sum).Select(sum => (double)sum)];
        return new GuessProfile(LogOfTable, sums, targets * law.Mode, law);

        double LogOfTable(double sum) =>
            table.TryGetValue((long)sum, out double mass) ? Math.Log(mass) : double.NegativeInfinity;
    }

    /// <summary>Under a log-concave law the likeliest inputs are as equal as they can be.</summary>
    private static double EvenSplit(GuessProfile one, long targets, double sum)
    {
        double each = one.Law.IsDiscrete ? Math.Floor(sum / targets) : sum / targets;
        double raised = one.Law.IsDiscrete ? sum - each * targets : 0;
        return (targets - raised) * one.LogAt(each) + (raised > 0 ? raised * one.LogAt(each + 1) : 0);
    }

    private static GuessProfile Power(GuessProfile one, long targets, WorkMeter meter)
    {
        if (targets == 1)
        {
            return one;
        }

        var half = Power(one, targets / 2, meter);
        var even = Join(half, half, one, targets / 2 * 2, meter);
        return targets % 2 == 0 ? even : Join(even, one, one, targets, meter);
    }

    private static GuessProfile Join(
        GuessProfile first,
        GuessProfile second,
        GuessProfile one,
        long targets,
        WorkMeter meter
    )
    {
        // Sums where everybody moves together, where one person moves alone, and ever nearer to the mode.
        double mode = first.Mode + second.Mode;
        double spread = targets * Math.Exp(-one.Law.LogPeak);
        double[] distances = [.. Enumerable.Range(1, 16).Select(k => spread / (1 << k))];
        double[] rough = Points.Ascending([
            .. one.Knots.Select(x => targets * x),
            .. one.Knots.Select(x => mode + x - one.Mode),
            .. distances.Select(distance => mode + distance),
            .. distances.Select(distance => mode - distance),
        ]);
        var points = rough
            .Concat(rough.Skip(1).Select((x, i) => (x + rough[i]) / 2))
            .OrderBy(sum => sum)
            .Select(sum => (Sum: sum, Log: Best(sum)))
            .Where(point => point.Log > -700)
            .ToList();
        double[] sums = [.. points.Select(point => point.Sum)];
        double[] logs = [.. points.Select(point => point.Log)];
        return new GuessProfile(sum => Math.Min(0, Interpolation.Parabolic(sums, logs, sum)), rough, mode, one.Law);

        double Best(double sum)
        {
            meter.Spend(8 * (first.Knots.Length + second.Knots.Length + 80));
            return Math.Max(
                Peak.Highest(x => first.LogAt(x) + second.LogAt(sum - x), first.Knots, 2, 36).Value,
                Peak.Highest(x => first.LogAt(sum - x) + second.LogAt(x), second.Knots, 2, 36).Value
            );
        }
    }
}
