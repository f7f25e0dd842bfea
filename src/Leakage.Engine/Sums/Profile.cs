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
internal sealed record Profile(Func<double, double> LogAt, double[] Knots, double Mode, Law Law)
{
    /// <summary>Null past the work limit.</summary>
    public static Profile? Of(Law law, long targets, WorkMeter meter)
    {
        double peak = law.LogPeak;
        var one = new Profile(x => law.LogDensity(x) - peak, law.Knots(), law.Mode, law);
        if (targets == 1)
        {
            return one;
        }

        if (law.IsLogConcave)
        {
            return new Profile(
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

        return new SparseSum(meter).Power(new Term(law, targets, 1), greatest: true) is { } table
            ? new Profile(
                sum => table.TryGetValue((long)sum, out double mass) ? Math.Log(mass) : double.NegativeInfinity,
                [.. table.Keys.OrderBy(sum => sum).Select(sum => (double)sum)],
                targets * law.Mode,
                law
            )
            : null;
    }

    /// <summary>Under a log-concave law the likeliest inputs are as equal as they can be.</summary>
    private static double EvenSplit(Profile one, long targets, double sum)
    {
        double each = one.Law.IsDiscrete ? Math.Floor(sum / targets) : sum / targets,
            raised = one.Law.IsDiscrete ? sum - each * targets : 0;
        return (targets - raised) * one.LogAt(each) + (raised > 0 ? raised * one.LogAt(each + 1) : 0);
    }

    private static Profile Power(Profile one, long targets, WorkMeter meter)
    {
        if (targets == 1)
        {
            return one;
        }

        var half = Power(one, targets / 2, meter);
        var even = Join(half, half, one, targets / 2 * 2, meter);
        return targets % 2 == 0 ? even : Join(even, one, one, targets, meter);
    }

    private static Profile Join(Profile first, Profile second, Profile one, long targets, WorkMeter meter)
    {
        // Sums where everybody moves together, where one person moves alone, and ever nearer to the mode.
        double mode = first.Mode + second.Mode,
            spread = targets * Math.Exp(-one.Law.LogPeak);
        double[] rough = Calculus.Ascending(
            one.Knots.SelectMany(x => new[] { targets * x, mode + x - one.Mode })
                .Concat(
                    Enumerable
                        .Range(1, 16)
                        .SelectMany(k => new[] { mode + spread / (1 << k), mode - spread / (1 << k) })
                )
        );
        var points = rough
            .Concat(rough.Skip(1).Select((x, i) => (x + rough[i]) / 2))
            .OrderBy(sum => sum)
            .Select(sum => (Sum: sum, Log: Best(sum)))
            .Where(point => point.Log > -700)
            .ToList();
        double[] sums = [.. points.Select(point => point.Sum)],
            logs = [.. points.Select(point => point.Log)];
        return new Profile(sum => Interpolate(sums, logs, sum), rough, mode, one.Law);

        double Best(double sum)
        {
            meter.Spend(8 * (first.Knots.Length + second.Knots.Length + 80));
            return Math.Max(
                Calculus.Maximise(x => first.LogAt(x) + second.LogAt(sum - x), first.Knots, 2, 36).Value,
                Calculus.Maximise(x => first.LogAt(sum - x) + second.LogAt(x), second.Knots, 2, 36).Value
            );
        }
    }

    /// <summary>The parabola through the three nearest points, held near the chord so that a kink cannot make it overshoot.</summary>
    private static double Interpolate(double[] xs, double[] ys, double x)
    {
        int found = Array.BinarySearch(xs, x),
            i = ~found - 1;
        if (found >= 0 || i < 0 || i >= xs.Length - 1)
        {
            return found >= 0 ? ys[found] : double.NegativeInfinity;
        }

        double slope = (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]),
            before = Bend(i - 1),
            after = Bend(i + 2);
        double bend = before * after <= 0 ? 0 : 2 * before * after / (before + after);
        return Math.Min(0, ys[i] + (x - xs[i]) * (slope + bend * (x - xs[i + 1])));

        double Bend(int k) =>
            k < 0 || k >= xs.Length ? 0 : ((ys[k] - ys[i]) / (xs[k] - xs[i]) - slope) / (xs[k] - xs[i + 1]);
    }
}
