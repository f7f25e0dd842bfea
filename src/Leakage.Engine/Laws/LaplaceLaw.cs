using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>Noise with the density exp(-|x|) / 2.</summary>
internal sealed class LaplaceLaw() : Law("E")
{
    public static LaplaceLaw Standard { get; } = new();

    public override bool IsDiscrete => false;

    public override double Mean => 0;

    public override double Variance => 2;

    public override double Entropy => 1 + Elementary.Ln2;

    public override double Mode => 0;

    public override bool IsLogConcave => true;

    /// <summary>The score is 1 or -1, so the Fisher information is 1, or 2 in units of the deviation.</summary>
    public override Sensitivity Sensitivity => Sensitivity.ShiftOnly(2);

    public override double TailScale(bool upper) => 1;

    public override double LongestJump(bool upper, double tail) => Range(tail).High;

    public override (double Low, double High) Range(double tail) => (Math.Log(2 * tail), -Math.Log(2 * tail));

    public override Complex LogTransform(double frequency) => -Elementary.Log1p(frequency * frequency);

    public override double LogTransformCeiling(double from, double to) => LogTransform(from).Real;

    public override double LogDensity(double x) => -Math.Abs(x) - Elementary.Ln2;

    public override double[] Knots() => [.. Points.Evenly(-28, 28, 112)];
}
