using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// Upper bounds on the loss of continuous targets, from the Fisher information J that the outputs hold about a shift of
/// one draw from the targets' law. The proofs are in docs/bounds.md.
/// </summary>
internal static class FisherLoss
{
    /// <summary>Infinite for a mixture under Shannon entropy.</summary>
    public static double UpperBits(Law law, long targets, double information, LossMetric metric)
    {
        if (metric == LossMetric.Shannon)
        {
            return targets * Elementary.HalfLog2OnePlus(law.MeanSquaredSlope * information);
        }

        if (targets == 1 && law is not MixtureLaw)
        {
            return Elementary.Log1p(GainOfOneHump(law, information)) / Elementary.Ln2;
        }

        // The attacker may guess once for each choice of parts, and a part's width is 1 over its peak.
        double widest = law.Parts.Max(part => part.Scale * Math.Exp(-part.Law.LogPeak));
        double peaks = law.Parts.Sum(part => part.Weight / part.Scale * Math.Exp(part.Law.LogPeak - law.LogPeak));
        return (targets * Math.Log(peaks) + Elementary.Log1p(targets * widest * Math.Sqrt(information) / 2))
            / Elementary.Ln2;
    }

    /// <summary>The integral of r (sqrt(g^2 + J) - g) / 2, where r is the density over its peak and g the size of the slope of ln r.</summary>
    private static double GainOfOneHump(Law law, double information)
    {
        // Between two knots r is at most its value at the inner one, and ln r falls at least as the flatter end does.
        double[] knots = law.Knots();
        double[] fine =
        [
            .. knots.Skip(1).SelectMany((to, i) => Points.Evenly(knots[i], to, 16).Skip(1)).Prepend(knots[0]),
        ];
        double logPeak = law.LogPeak;
        double gain = 0;
        for (int i = 1; i < fine.Length; i++)
        {
            double height = Math.Exp(Math.Max(law.LogDensity(fine[i - 1]), law.LogDensity(fine[i])) - logPeak);
            double slope = Math.Min(Math.Abs(law.LogDensitySlope(fine[i - 1])), Math.Abs(law.LogDensitySlope(fine[i])));
            gain +=
                (fine[i] - fine[i - 1]) * height * information / (Math.Sqrt(slope * slope + information) + slope) / 2;
        }

        // The knots leave out less than this share of the mass, and there g counts as 0.
        return gain + 1e-8 * Math.Exp(-logPeak) * Math.Sqrt(information) / 2;
    }
}
