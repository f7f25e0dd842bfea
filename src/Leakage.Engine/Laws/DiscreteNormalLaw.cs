using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>
/// Noise with the normal density's values as its masses. From a deviation of 2.5 on, its moments, entropy and transform
/// are the normal's to within rounding error. The centre leaves a negligible tail below 0.
/// </summary>
internal sealed class DiscreteNormalLaw(double deviation) : Law(KeyOf('G', deviation))
{
    private readonly double centre = Math.Ceiling(deviation * NormalLaw.UpperQuantile(NegligibleTail));

    public override bool IsDiscrete => true;

    public override double Mean => centre;

    public override double Variance => deviation * deviation;

    public override double Entropy => NormalLaw.Standard.Entropy + Math.Log(deviation);

    public override double Mode => centre;

    public override bool IsLogConcave => true;

    public override double SupportSize => 2 * centre + 1;

    public override (double Low, double High) Range(double tail)
    {
        double reach = Math.Min(centre, Math.Ceiling(deviation * NormalLaw.UpperQuantile(tail)));
        return (centre - reach, centre + reach);
    }

    public override Complex LogTransform(double frequency) => LogTransformCeiling(frequency, frequency);

    public override double LogTransformCeiling(double from, double to)
    {
        double distance = DistanceToPeriod(from, to);
        return -Variance * distance * distance / 2;
    }

    public override double LogDensity(double x) =>
        NormalLaw.Standard.LogDensity((x - centre) / deviation) - Math.Log(deviation);

    public override double[] Knots() =>
        Points.Ascending(Points.Evenly(0, 2 * centre, 64).Select(Math.Floor).Append(centre));
}
