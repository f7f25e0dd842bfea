using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// The integral over outputs o of max over x of r(x) q(o - weight x), less the integral of q: by how much the chance of a
/// right first guess grows, r being the targets' profile and q the spectators' density.
/// </summary>
internal sealed class GuessingGain(Profile profile, double weight, WorkMeter meter)
{
    /// <summary>For a density given by samples from <paramref name="start"/> on, one <paramref name="step"/> apart.</summary>
    public double OfSamples(double[] masses, int start, int count, double step, double relative, double absolute)
    {
        double total = 0;
        int highest = 0;
        for (int i = 0; i < count; i++)
        {
            total += Math.Max(0, masses[start + i]);
            highest = masses[start + i] > masses[start + highest] ? i : highest;
        }

        if (total < absolute * 1e-2)
        {
            return 0;
        }

        // Quantiles find the mass wherever it is; the even knots and the peaks cover what they step over.
        var knots = Calculus.Evenly(0, (count - 1) * step, 16).ToList();
        double below = 0,
            next = 1e-6,
            floor = 1e-4 * masses[start + highest];
        for (int i = 1; i < count - 1; i++)
        {
            double mass = masses[start + i];
            below += Math.Max(0, mass) / total;
            if (below >= next || (mass > floor && mass > masses[start + i - 1] && mass >= masses[start + i + 1]))
            {
                knots.Add(i * step);
                next = below + Elementary.Clamp(Math.Min(4 * below, 0.8 * (1 - below)), 1e-6, 0.06);
            }
        }

        return Of(LogDensity, Calculus.Ascending(knots), relative, absolute);

        double LogDensity(double y)
        {
            double position = y / step;
            if (!(position >= 1 && position < count - 2))
            {
                return double.NegativeInfinity;
            }

            double cubic = Calculus.Cubic(masses, start + (int)position, position - (int)position);
            return cubic > 0 ? Math.Log(cubic / step) : double.NegativeInfinity;
        }
    }

    public double Of(Func<double, double> logDensity, double[] knots, double relative, double absolute)
    {
        double centre = Calculus.Maximise(logDensity, knots, 0, 0).At;
        double[] own = profile.Knots;
        double[] outputs = Calculus.Ascending(
            knots
                .Select(y => y + weight * profile.Mode)
                .Concat(own.Where((_, i) => i % 2 == 0 || !profile.Law.IsSmooth).Select(x => centre + weight * x))
                .Concat([knots[0] + weight * own[0], knots[knots.Length - 1] + weight * own[own.Length - 1]])
        );
        double[] fromSpectators = new double[knots.Length];
        return Calculus.Integrate(Gain, outputs, relative, absolute);

        double Gain(double output)
        {
            meter.Spend(3 * (own.Length + (profile.Law.IsSmooth ? knots.Length + 64 : 0)));
            double blind = logDensity(output - weight * profile.Mode),
                best = Math.Max(blind, Search(own));
            if (profile.Law.IsSmooth)
            {
                for (int i = 0; i < knots.Length; i++)
                {
                    fromSpectators[i] = (output - knots[knots.Length - 1 - i]) / weight;
                }

                best = Math.Max(best, Search(fromSpectators));
            }

            return best < -700 ? 0 : -Math.Exp(best) * Elementary.Expm1(blind - best);

            double LogJoint(double x) => profile.LogAt(x) + logDensity(output - weight * x);

            double Search(double[] candidates)
            {
                var (at, value) = Calculus.Maximise(LogJoint, candidates, 1, profile.Law.IsSmooth ? 30 : 0);
                return profile.Law.IsDiscrete ? Math.Max(LogJoint(Math.Floor(at)), LogJoint(Math.Ceiling(at))) : value;
            }
        }
    }
}
