using System.Numerics;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>What an integer input loses when its remainder is revealed.</summary>
internal static class RemainderLoss
{
    private const double MaxValues = 1e5;

    /// <summary>Whether no two values of the law share a remainder.</summary>
    public static bool Discloses(Law law, BigInteger modulus)
    {
        if (law is PoissonLaw)
        {
            return false;
        }

        if (modulus > new BigInteger(law.Range(Law.NegligibleTail).High))
        {
            return true;
        }

        var remainders = law.Masses().Select(point => point.Value % (long)modulus);
        return law is not UniformLaw && remainders.Distinct().Count() == law.SupportSize;
    }

    /// <summary>The loss, or less where the law has too many values to list.</summary>
    public static double Bits(Law law, BigInteger modulus, LossMetric metric)
    {
        double classes = Math.Min((double)modulus, law.SupportSize);
        if (law is UniformLaw && (metric == LossMetric.MinEntropy || law.SupportSize > MaxValues))
        {
            // Shannon entropy is no less than the min-entropy of the remainder.
            return Math.Log(
                metric == LossMetric.MinEntropy ? classes : law.SupportSize / Math.Ceiling(law.SupportSize / classes),
                2
            );
        }

        if (law.SupportSize > MaxValues)
        {
            return 0;
        }

        var remainders = law.Masses().GroupBy(point => point.Value % modulus, point => point.Mass);
        double nats =
            metric == LossMetric.Shannon
                ? remainders.Sum(masses => Elementary.EntropyTerm(masses.Sum()))
                : Math.Log(remainders.Sum(masses => masses.Max())) - law.LogPeak;
        return nats / Elementary.Ln2;
    }
}
