using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

internal static class Estimates
{
    /// <summary>What is promised of discrete inputs, in bits, and the share of the loss that is enough for the rest.</summary>
    private const double Absolute = 1e-6;
    private const double Relative = 1e-3;

    /// <summary>A loss that lies between two others. Where those are exact and meet, so is it.</summary>
    public static LossEstimate Between(LossEstimate lower, LossEstimate upper)
    {
        double gap = upper.Bits - lower.Bits;
        bool meet = upper.Bits == lower.Bits || gap <= Math.Min(Absolute, Relative * lower.Bits) / 10;
        return upper.IsExact && lower.IsExact && meet ? upper : Between(lower.Lower, upper.Upper);
    }

    /// <summary>With no better guess, the lower bound stands for the loss: the upper is often far off, or infinite.</summary>
    public static LossEstimate Between(double lower, double upper) => LossEstimate.Between(lower, lower, upper);

    public static LossEstimate FromNats(double nats, double errorBits, LossMethod method) =>
        LossEstimate.Around(nats / Elementary.Ln2, errorBits, method);

    /// <summary>The loss of so many independent coordinates, under either metric.</summary>
    public static LossEstimate Times(LossEstimate loss, int coordinates) =>
        new(loss.Bits * coordinates, loss.Lower * coordinates, loss.Upper * coordinates, loss.Method);
}
