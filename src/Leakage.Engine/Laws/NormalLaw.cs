using System.Numerics;
using Leakage.Engine.Numerics;
using MathNet.Numerics;

namespace Leakage.Engine.Laws;

internal sealed class NormalLaw() : Law("N")
{
    public const double LogSqrt2Pi = Constants.LogSqrt2Pi;

    public static NormalLaw Standard { get; } = new();

    public override bool IsDiscrete => false;

    public override double Mean => 0;

    public override double Variance => 1;

    public override double Entropy => LogSqrt2Pi + 0.5;

    public override double Mode => 0;

    public override int TransformCost => 1;

    public override bool IsLogConcave => true;

    public override Sensitivity Sensitivity => Sensitivity.ShiftOnly(1);

    public override double MeanSquaredSlope => 1;

    /// <summary>The point above which the standard normal has mass <paramref name="tail"/>.</summary>
    public static double UpperQuantile(double tail) => Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * tail);

    public override (double Low, double High) Range(double tail) => (-UpperQuantile(tail), UpperQuantile(tail));

    public override Complex LogTransform(double frequency) => -frequency * frequency / 2;

    public override double LogTransformCeiling(double from, double to) => -from * from / 2;

    public override double LogDensity(double x) => -x * x / 2 - LogSqrt2Pi;

    public override double LogDensitySlope(double x) => -x;

    public override double[] Knots() => [.. Points.Evenly(-7, 7, 56)];
}
