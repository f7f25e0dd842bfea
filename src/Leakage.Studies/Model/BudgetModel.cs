using Leakage.Engine;

namespace Leakage.Studies.Model;

/// <summary>A [LossBudget]. With neither bits nor a percentage it stands for one that is invalid, and has been reported.</summary>
internal sealed record BudgetModel(double? Bits, double? Percent, LossMetric Metric, int Targets, int Colluders)
{
    public static BudgetModel Invalid { get; } = new(null, null, LossMetric.Shannon, 1, 0);

    public bool IsValid => Bits is not null || Percent is not null;

    public (LossMetric Metric, int Targets, int Colluders) Attack => (Metric, Targets, Colluders);

    /// <summary>The stricter of the two limits; NaN for a percentage of a prior that is not positive.</summary>
    public double InBits(double priorBits)
    {
        double bits = Bits ?? double.PositiveInfinity;
        if (Percent is not { } percent)
        {
            return bits;
        }

        return priorBits > 0 ? Math.Min(bits, percent / 100 * priorBits) : double.NaN;
    }
}
