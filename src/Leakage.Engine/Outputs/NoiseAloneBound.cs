using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>
/// An upper bound in which the attacker knows every spectator, so that only the noise protects. The draws are then
/// independent given the targets, and the loss is at most the total of what each draw tells.
/// </summary>
internal static class NoiseAloneBound
{
    private const double MaxValues = 1e6;

    /// <summary>Infinite unless every execution that the cohort joins is a noisy sum or a noisy histogram.</summary>
    public static double Bits(SparseCohort cohort, IReadOnlyList<Output> outputs, long targets, LossMetric metric)
    {
        double nats = 0;
        for (int entry = 0; entry < cohort.Executions.Length; entry++)
        {
            var output = outputs[cohort.Executions[entry]];
            double weight = Math.Abs(cohort.Weights[entry]);
            if (output.Noise is not { } noise || output.Statistic == Statistic.Variance || output.HasNoiseOnFunction)
            {
                return double.PositiveInfinity;
            }

            // A weight may scale the value or its count, so the larger effect is taken.
            bool isSum = output.Statistic == Statistic.Sum;
            double step = isSum ? weight * cohort.Input.Scale : Math.Max(1, weight);
            bool showsRemainder = noise.Family == NoiseFamily.DiscreteLaplace && !Elementary.IsExactInteger(step);
            if (showsRemainder)
            {
                return double.PositiveInfinity;
            }

            var law = cohort.Input.Law!;
            double perDraw = isSum
                ? OfSum(law, step, targets, noise, metric)
                : OfCounts(law, step, targets, noise, metric);
            nats += noise.SeparateDraws * perDraw;
        }

        return nats / Elementary.Ln2;
    }

    private static double OfSum(Law law, double step, long targets, AddedNoise noise, LossMetric metric)
    {
        if (metric == LossMetric.Shannon)
        {
            return Information(targets * step * step * law.Variance, noise);
        }

        var (low, high) = law.Range(Law.NegligibleTail);
        return law.IsDiscrete ? Guessing(targets * step * (high - low), noise) : double.PositiveInfinity;
    }

    private static double OfCounts(Law law, double step, long targets, AddedNoise noise, LossMetric metric)
    {
        if (metric == LossMetric.MinEntropy)
        {
            return law.SupportSize * Guessing(targets * step, noise);
        }

        // The variances p (1 - p) of a person's counts add up to at most 1.
        double variance = law.SupportSize > MaxValues ? 1 : 1 - law.Masses().Sum(point => point.Mass * point.Mass);
        return law.SupportSize * Information(targets * step * step * variance / law.SupportSize, noise);
    }

    /// <summary>
    /// What one draw tells of a signal with this variance, which is concave in it. For normal noise it is the channel's
    /// capacity. Moving Laplace noise by d is a divergence of at most (decay d)² / 2, and the information is at most the mean
    /// divergence from the mean signal; for integers, from another signal, which doubles it.
    /// </summary>
    private static double Information(double variance, AddedNoise noise) =>
        noise.Family switch
        {
            NoiseFamily.Normal => Elementary.Log1p(variance / Math.Pow(noise.SeparateStdDev, 2)) / 2,
            NoiseFamily.Laplace => variance * noise.Decay * noise.Decay / 2,
            _ => variance * noise.Decay * noise.Decay,
        };

    /// <summary>The highest of the densities of noise with one hump, over shifts within a range, adds up to 1 + range * peak.</summary>
    private static double Guessing(double range, AddedNoise noise) => Elementary.Log1p(range * noise.Peak);
}
