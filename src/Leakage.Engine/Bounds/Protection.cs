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
    private static readonly ConcurrentDictionary<(Law Target, long Targets, Law Spectator, long Block), double> Kept = new();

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
            total += spectators < block ? 0 : spectators / block * block * Efficiency(target, targets, spectator, block, cancellation);
            spectators %= block;
        }

        return total;
    }

    /// <summary>Depends on its arguments alone and charges no caller, so keeping it changes no result.</summary>
    private static double Efficiency(Law target, long targets, Law spectator, long block, CancellationToken cancellation)
    {
        if (Kept.Count > MaxKept)
        {
            Kept.Clear();
        }

        return Kept.GetOrAdd((target, targets, spectator, block), key => 1 / WorstRatio(new Term(target, targets, 1), new Term(spectator, block, 1), new Meter(cancellation)));
    }

    /// <summary>The supremum of 2 I / s^2 over the signal-to-noise ratio s^2, by a scan towards its limit at 0.</summary>
    private static double WorstRatio(Term target, Term noise, Meter meter)
    {
        // I <= ln(1 + s^2) / 2 + D, D being the noise's distance from the normal, so above this s the ratio is below 1.
        double distance = 0.5 * Math.Log(noise.VarianceAlong(0) / EntropyPower.Of(noise)), start = Math.Sqrt(1 + 6 * distance);
        var solver = new ShannonSum(1 << 14, meter);
        double worst = 1;
        foreach (int sign in new[] { 1, -1 })
        {
            double last = 0;
            for (double s = start; ; s /= 2)
            {
                double weight = sign * s * Math.Sqrt(noise.VarianceAlong(0) / target.VarianceAlong(0));
                if (s < 1e-5 || solver.Solve(new SumProblem(target with { X = weight }, [noise], 1)) is not { Method: not LossMethod.Bounds } loss)
                {
                    return double.PositiveInfinity;
                }

                double ratio = 2 * Elementary.Ln2 * loss.Upper / (s * s), change = Math.Abs(ratio - last);
                (worst, last) = (Math.Max(worst, ratio), ratio);
                if (s < 0.1 && change < 0.003 * ratio)
                {
                    break;
                }
            }
        }

        return Margin * worst;
    }
}
