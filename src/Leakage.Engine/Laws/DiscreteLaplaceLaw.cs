using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>Noise with masses proportional to exp(-decay |k - centre|). The centre leaves a negligible tail below 0.</summary>
internal sealed class DiscreteLaplaceLaw(double decay) : Law(KeyOf('D', decay))
{
    private readonly double centre = Math.Ceiling(-Math.Log(NegligibleTail) / decay);
    private readonly double logPeak = Math.Log(Math.Tanh(decay / 2));

    public override bool IsDiscrete => true;

    public override double Mean => centre;

    public override double Variance { get; } = 0.5 / Math.Pow(Math.Sinh(decay / 2), 2);

    public override double Entropy => decay / Math.Sinh(decay) - logPeak;

    public override double Mode => centre;

    public override bool IsLogConcave => true;

    public override double SupportSize => 2 * centre + 1;

    public override double TailScale(bool upper) => Math.Max(1, 1 / decay);

    public override double LongestJump(bool upper, double tail) => Reach(tail);

    public override (double Low, double High) Range(double tail) => (centre - Reach(tail), centre + Reach(tail));

    /// <summary>The transform is 1 / (1 + 2 Variance sin²(w / 2)).</summary>
    public override Complex LogTransform(double frequency)
    {
        double sine = Math.Sin(frequency / 2);
        return -Elementary.Log1p(2 * Variance * sine * sine);
    }

    public override double LogTransformCeiling(double from, double to) => LogTransform(DistanceToPeriod(from, to)).Real;

    public override double LogDensity(double x) => logPeak - decay * Math.Abs(x - centre);

    public override double[] Knots() =>
        Points.Ascending(Points.Evenly(0, 2 * centre, 128).Select(Math.Floor).Append(centre));

    private double Reach(double tail) => Math.Min(centre, Math.Ceiling(-Math.Log(tail) / decay));
}
