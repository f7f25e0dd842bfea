using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine;

/// <summary>
/// What one target with no colluders loses, from their leverage h alone, where everybody has the same input. The leverage
/// is the share of a value's variance that the sums explain, and the loss grows with it.
/// </summary>
internal static class LeverageLoss
{
    /// <summary>The loss at a leverage of exactly 1. Whoever has shown that has the recipe too.</summary>
    public static CohortLoss Disclosed { get; } =
        new(LossEstimate.Exactly(double.PositiveInfinity), Targets: 1, Disclosure: () => null);

    public static bool IsExactFor(Input input) => input is { Law: NormalLaw, Dimensions: 1 };

    public static bool AppliesTo(Input input, LossMetric metric) =>
        IsExactFor(input) || (input is { IsDiscrete: false, Dimensions: 1 } && metric == LossMetric.Shannon);

    /// <summary>
    /// For a normal input it is -log2(1 - h) / 2. For another continuous one, the bounds are the entropy power inequality
    /// and the shares of docs/bounds.md, with each spectator as a cohort of their own: h / (1 - h) / (2 V) nats at most,
    /// where V is the protection that one spectator gives, in units of their variance.
    /// </summary>
    public static LossEstimate Of(Input input, double leverage, CancellationToken cancellation)
    {
        double left = 1 - leverage;
        double ifNormal = NormalLoss.Bits(leverage, left);
        if (IsExactFor(input))
        {
            return LossEstimate.Exactly(ifNormal);
        }

        var law = input.Law!;
        double protection = Protection.Of(law, targets: 1, law, spectators: 1, cancellation);
        double upper =
            left > 0 && protection > 0 ? leverage / left / (2 * protection * Elementary.Ln2) : double.PositiveInfinity;
        double normality = new Term(law, 1, 1).EntropyPower / law.Variance;
        return LossEstimate.Between(NormalLoss.Bits(normality * leverage, left), ifNormal, upper);
    }
}
