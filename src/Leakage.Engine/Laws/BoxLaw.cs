using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>The continuous uniform law between 0 and 1. It is never an input: bounds use it as a spectator.</summary>
internal sealed class BoxLaw() : Law("B")
{
    public static BoxLaw Standard { get; } = new();

    public override bool IsDiscrete => false;

    public override double Mean => 0.5;

    public override double Variance => 1.0 / 12;

    public override double Entropy => 0;

    public override double Mode => 0.5;

    public override int TransformCost => 2;

    public override (double Low, double High) Range(double tail) => (0, 1);

    /// <summary>About the mean, it is sin(x) / x at half the frequency.</summary>
    public static double Transform(double frequency) => frequency == 0 ? 1 : Math.Sin(frequency / 2) / (frequency / 2);

    public override Complex LogTransform(double frequency)
    {
        double transform = Transform(frequency);
        return new Complex(Math.Log(Math.Abs(transform)), transform < 0 ? Math.PI : 0);
    }

    /// <summary>The square of sin(x) / x is at most 1 / (1 + x^2 / 3).</summary>
    public override double LogTransformCeiling(double from, double to) => -Elementary.Log1p(from * from / 12) / 2;

    public override double LogDensity(double x) => x is >= 0 and <= 1 ? 0 : double.NegativeInfinity;

    public override double[] Knots() => [.. Points.Evenly(0, 1, 16)];
}
