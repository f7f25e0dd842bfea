using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// The integral over outputs o of max over x of r(x) q(o - weight x), less the integral of q: by how much the chance of a
/// right first guess grows, r being the targets' profile and q the spectators' density.
/// </summary>
internal sealed class GuessingGain(GuessProfile profile, double weight, WorkMeter meter)
{
    /// <summary>For a density given by the masses of cells that are one <paramref name="step"/> wide.</summary>
    public double OfMasses(double[] masses, double step, double relative, double absolute)
    {
        double total = masses.Sum(mass => Math.Max(0, mass));
        return total < absolute * 1e-2 ? 0 : OfDensity(LogDensity, KnotsOf(masses, total, step), relative, absolute);

        double LogDensity(double y)
        {
            double position = y / step;
            if (!(position >= 1 && position < masses.Length - 2))
            {
                return double.NegativeInfinity;
            }

            double mass = Interpolation.Cubic(masses, (int)position, position - (int)position);
            return mass > 0 ? Math.Log(mass / step) : double.NegativeInfinity;
        }
    }

    /// <summary>For a density given by its logarithm and by knots that resolve it, to a relative or an absolute tolerance.</summary>
    public double OfDensity(Func<double, double> logDensity, double[] knots, double relative, double absolute) =>
        Quadrature.OfKinked(
            output => GainAt(output, logDensity, knots),
            OutputKnots(logDensity, knots),
            relative,
            absolute
        );

    /// <summary>Quantiles find the mass wherever it is; even knots and the peaks cover what they step over.</summary>
    private static double[] KnotsOf(double[] masses, double total, double step)
    {
        var knots = Points.Evenly(0, (masses.Length - 1) * step, 16).ToList();
        double leastPeak = 1e-4 * masses.Max();
        double below = 0;
        double nextQuantile = 1e-6;
        for (int i = 1; i < masses.Length - 1; i++)
        {
            below += Math.Max(0, masses[i]) / total;
            bool isPeak = masses[i] > leastPeak && masses[i] > masses[i - 1] && masses[i] >= masses[i + 1];
            if (below >= nextQuantile || isPeak)
            {
                knots.Add(i * step);
                nextQuantile = below + Elementary.Clamp(Math.Min(4 * below, 0.8 * (1 - below)), 1e-6, 0.06);
            }
        }

        return Points.Ascending(knots);
    }

    /// <summary>The spectators' features at the targets' mode, the targets' at the spectators' mode, and both extremes.</summary>
    private double[] OutputKnots(Func<double, double> logDensity, double[] knots)
    {
        double spectatorsMode = Peak.Highest(logDensity, knots, reach: 0, steps: 0).At;
        var ownKnots = profile.Knots.Where((_, i) => i % 2 == 0 || !profile.Law.IsSmooth);
        return Points.Ascending([
            .. knots.Select(y => y + weight * profile.Mode),
            .. ownKnots.Select(x => spectatorsMode + weight * x),
            knots[0] + weight * profile.First,
            knots[knots.Length - 1] + weight * profile.Last,
        ]);
    }

    private double GainAt(double output, Func<double, double> logDensity, double[] knots)
    {
        meter.Spend(3 * (profile.Knots.Length + (profile.Law.IsSmooth ? knots.Length + 64 : 0)));
        double blind = logDensity(output - weight * profile.Mode);
        double best = Math.Max(blind, BestNear(profile.Knots));
        if (profile.Law.IsSmooth)
        {
            // The guesses that would put the spectators at one of their own knots.
            double[] guesses = Array.ConvertAll(knots, y => (output - y) / weight);
            Array.Reverse(guesses);
            best = Math.Max(best, BestNear(guesses));
        }

        // e^best - e^blind, without the cancellation.
        return best < -700 ? 0 : -Math.Exp(best) * Elementary.Expm1(blind - best);

        double LogJoint(double x) => profile.LogAt(x) + logDensity(output - weight * x);

        double BestNear(double[] guesses)
        {
            var peak = Peak.Highest(LogJoint, guesses, reach: 1, steps: profile.Law.IsSmooth ? 30 : 0);
            return profile.Law.IsDiscrete
                ? Math.Max(LogJoint(Math.Floor(peak.At)), LogJoint(Math.Ceiling(peak.At)))
                : peak.Value;
        }
    }
}
