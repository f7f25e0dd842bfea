using System.Collections.Concurrent;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>
/// How much variance a normal noise would need to hide small signals as well as some spectators do: a V such that
/// I(X; cX + Y) &lt;= c^2 Var(X) / (2V) nats for every c, X being the targets' sum and Y the spectators'.
/// </summary>
internal static class Protection
{
    private const int MaxKept = 4096;
    private const double Margin = 1.01;

    private static readonly long[] Blocks = [4096, 1024, 256, 96, 48, 32, 24, 16, 12, 8, 6, 5, 4, 3, 2, 1];
    private static readonly ConcurrentDictionary<
        (Law Target, long Targets, Law Spectator, long BlockRows),
        double
    > Kept = new();

    /// <summary>In units of one spectator's variance. Revealing the sums of blocks of them only helps the attacker, so blocks add up.</summary>
    public static double Of(Law target, long targets, Law spectator, long spectators, CancellationToken cancellation)
    {
        if (spectator is NormalLaw)
        {
            return spectators;
        }

        double total = 0;
        foreach (long block in Blocks)
        {
            total +=
                spectators < block
                    ? 0
                    : spectators / block * block * Efficiency(target, targets, spectator, block, cancellation);
            spectators %= block;
        }

        return total;
    }

    /// <summary>Depends on its arguments alone and charges no caller, so keeping it changes no result.</summary>
    private static double Efficiency(
        Law target,
        long targets,
        Law spectator,
        long block,
        CancellationToken cancellation
    )
    {
        if (Kept.Count > MaxKept)
        {
            Kept.Clear();
        }

        return Kept.GetOrAdd((target, targets, spectator, block), key =>
            1 / WorstRatio(new Term(target, targets, 1), new Term(spectator, block, 1), new WorkMeter(cancellation))
        );
    }

    /// <summary>The supremum of 2 I / s^2 over the signal-to-noise ratio s^2, for signals of either sign.</summary>
    private static double WorstRatio(Term target, Term noise, WorkMeter meter)
    {
        // I <= ln(1 + s^2) / 2 + D, D being the noise's distance from the normal, so above this s the ratio is below 1.
        double distance = 0.5 * Math.Log(noise.VarianceAlong(0) / noise.EntropyPower);
        double start = Math.Sqrt(1 + 6 * distance);

        // The ratio can still turn for as long as the target's rare extremes stand out from the noise.
        var (low, high) = target.Law.Range(1e-9);
        double calm = Math.Min(
            0.1,
            0.5 * Math.Sqrt(target.Law.Variance) / Math.Max(high - target.Law.Mean, target.Law.Mean - low)
        );
        double unit = Math.Sqrt(noise.VarianceAlong(0) / target.VarianceAlong(0));
        var solver = new ShannonSum(1 << 14, meter);
        return Margin * Math.Max(1, Math.Max(Scan(Ratio, start, calm), Scan(s => Ratio(-s), start, calm)));

        double Ratio(double s) =>
            Math.Abs(s) >= 1e-5
            && solver.Solve(new SumProblem(target with { X = s * unit }, [noise], 1)) is { IsExact: true } loss
                ? 2 * Elementary.Ln2 * loss.Upper / (s * s)
                : double.PositiveInfinity;
    }

    /// <summary>Halves s until the ratio has settled on its limit at 0, and climbs each peak that it passes.</summary>
    private static double Scan(Func<double, double> ratioAt, double start, double calm)
    {
        double worst = 0;
        double last = 0;
        bool rose = false;
        for (double s = start; ; s /= 2)
        {
            double ratio = ratioAt(s);
            worst = Math.Max(worst, rose && ratio < last ? Climb(ratioAt, 2 * s, last) : ratio);
            if (double.IsInfinity(worst) || (s < calm && Math.Abs(ratio - last) < 0.003 * ratio))
            {
                return worst;
            }

            rose = ratio >= last;
            last = ratio;
        }
    }

    /// <summary>The top of a peak that lies within a factor of 2 of s.</summary>
    private static double Climb(Func<double, double> ratioAt, double s, double ratio)
    {
        for (double step = Math.Sqrt(2); step > 1.05; step = Math.Sqrt(step))
        {
            double above = ratioAt(s * step);
            double below = ratioAt(s / step);
            (s, ratio) =
                ratio >= Math.Max(above, below) ? (s, ratio)
                : above > below ? (s * step, above)
                : (s / step, below);
        }

        return ratio;
    }
}
