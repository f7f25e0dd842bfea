using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>exp(sigma Z) for a standard normal Z.</summary>
internal sealed class LogNormalLaw(double sigmaSquared) : Law(KeyOf('L', sigmaSquared))
{
    private readonly double sigma = Math.Sqrt(sigmaSquared);
    private LogNormalTransform? transform;

    public override bool IsDiscrete => false;

    public override double Mean { get; } = Math.Exp(sigmaSquared / 2);

    public override double Variance { get; } = Elementary.Expm1(sigmaSquared) * Math.Exp(sigmaSquared);

    public override double Entropy => NormalLaw.LogSqrt2Pi + 0.5 + Math.Log(sigma);

    public override double Mode => Math.Exp(-sigmaSquared);

    public override int TransformCost => 6;

    /// <summary>With y = e^(sZ), the score of a shift is (1 + Z / s) / y, and that of a stretch Z / (s mean).</summary>
    public override Sensitivity Sensitivity =>
        new(
            Shift: Variance * (1 + 1 / sigmaSquared) * Mean * Mean * Mean * Mean,
            Stretch: Variance / (sigmaSquared * Mean * Mean),
            Shared: Variance / sigmaSquared,
            Spread: Variance / (Mean * Mean)
        );

    public override double MeanSquaredSlope => sigmaSquared * Mean * Mean * Mean * Mean;

    private LogNormalTransform Transform => transform ??= new LogNormalTransform(sigmaSquared);

    public override double LongestJump(bool upper, double tail) => upper ? Math.Max(0, Range(tail).High - Mean) : 0;

    public override (double Low, double High) Range(double tail)
    {
        double high = Math.Exp(sigma * NormalLaw.UpperQuantile(tail));
        return (1 / high, high);
    }

    public override Complex LogTransform(double frequency) =>
        frequency < 0 ? Complex.Conjugate(Transform.Log(-frequency)) : Transform.Log(frequency);

    /// <summary>The modulus falls monotonically, since a log-normal is a limit of sums of gamma variables (Thorin, 1977).</summary>
    public override double LogTransformCeiling(double from, double to) => Transform.SaddlePointLogModulus(from);

    public override double LogDensity(double x)
    {
        if (x <= 0)
        {
            return double.NegativeInfinity;
        }

        double log = Math.Log(x);
        return -log * log / (2 * sigmaSquared) - log - (NormalLaw.LogSqrt2Pi + Math.Log(sigma));
    }

    public override double LogDensitySlope(double x) => -(1 + Math.Log(x) / sigmaSquared) / x;

    public override double[] Knots() =>
        Points.Ascending(Points.Evenly(-6 - sigma, 7, 64).Select(z => Math.Exp(sigma * z)).Append(Mode));
}
