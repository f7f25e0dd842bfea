using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>The closed form for normal inputs: t targets of leverage h lose -log2(1 - t h) / 2, under both metrics.</summary>
internal static class NormalLoss
{
    public const double Tolerance = 1e-9;

    /// <summary>The loss when the outputs explain a share of the targets' variance and leave the rest.</summary>
    public static double Bits(double explained, double left) =>
        left > 0 ? Elementary.HalfLog2OnePlus(explained / left) : double.PositiveInfinity;

    /// <summary>Bounds that meet count as an exact figure.</summary>
    public static LossEstimate Bounded(double lower, double guess, double upper) =>
        upper - lower <= 2 * Tolerance || lower == upper
            ? LossEstimate.Exactly(Elementary.Clamp(guess, lower, upper))
            : LossEstimate.Between(lower, guess, upper);
}
