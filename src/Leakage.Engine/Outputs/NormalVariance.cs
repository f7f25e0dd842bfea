using Leakage.Engine.Numerics;
using MathNet.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>The loss from the sum and the sum of squares of like normal inputs.</summary>
internal static class NormalVariance
{
    /// <summary>Above this shape the series is exact to rounding, and the formula begins to cancel.</summary>
    private const double SeriesShape = 200;

    /// <summary>
    /// The pair tells the same as the sum and the squared deviations from the mean, which are independent, and gamma with
    /// shape (n - 1) / 2. The Shannon loss is what the targets add to the two entropies. The best guess is always the mean,
    /// so under min-entropy the squares add nothing, but for two spectators or fewer, who make the density unbounded.
    /// </summary>
    public static LossEstimate Loss(long targets, long spectators, LossMetric metric)
    {
        if (spectators < (metric == LossMetric.Shannon ? 2 : 3))
        {
            return LossEstimate.Exactly(double.PositiveInfinity);
        }

        double bySum = Elementary.HalfLog2OnePlus(targets / (double)spectators);
        if (metric == LossMetric.MinEntropy)
        {
            return LossEstimate.Exactly(bySum);
        }

        double bySpread = Elementary.HalfLog2OnePlus(targets / (spectators - 1.0));
        double byShape = ShortOfNormal((spectators - 1) / 2.0) - ShortOfNormal((spectators + targets - 1) / 2.0);
        return LossEstimate.Exactly(bySum + bySpread + byShape / Elementary.Ln2);
    }

    /// <summary>How far a gamma variable's entropy lies below that of a normal with its variance, in nats.</summary>
    private static double ShortOfNormal(double shape)
    {
        if (shape > SeriesShape)
        {
            return (1.0 / 3 + (1.0 / 12 + (1.0 / 90 - 1.0 / 120 / shape) / shape) / shape) / shape;
        }

        double entropy = shape + SpecialFunctions.GammaLn(shape) + (1 - shape) * SpecialFunctions.DiGamma(shape);
        return 0.5 * Math.Log(2 * Math.PI * Math.E * shape) - entropy;
    }
}
