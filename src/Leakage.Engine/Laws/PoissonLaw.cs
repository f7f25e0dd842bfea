using System.Numerics;
using Leakage.Engine.Numerics;
using MathNet.Numerics;

namespace Leakage.Engine.Laws;

internal sealed class PoissonLaw(double rate) : Law(KeyOf('P', rate))
{
    private double? entropy;

    public override bool IsDiscrete => true;

    public override double Mean => rate;

    public override double Variance => rate;

    /// <summary>The asymptotic series is used only where its next term, 9 / (80 rate^4), is below 1e-12.</summary>
    public override double Entropy =>
        entropy ??=
            rate < 1000
                ? Masses().Sum(point => Elementary.EntropyTerm(point.Mass))
                : 0.5 * Math.Log(2 * Math.PI * Math.E * rate)
                    - (1.0 / 12 + (1.0 / 24 + 19.0 / 360 / rate) / rate) / rate;

    public override double Mode => Math.Floor(rate);

    public override bool IsLogConcave => true;

    public override double SupportSize => Range(Law.NegligibleTail).High - Range(Law.NegligibleTail).Low + 1;

    public override double TailScale(bool upper) => upper ? 1 : 0;

    /// <summary>Bernstein's inequality.</summary>
    public override (double Low, double High) Range(double tail)
    {
        double exponent = -Math.Log(tail);
        double spread = Math.Sqrt(2 * rate * exponent);
        return (Math.Max(0, Math.Floor(rate - spread)), Math.Ceiling(rate + spread + exponent / 3));
    }

    public override Complex LogTransform(double frequency)
    {
        double sine = Math.Sin(frequency / 2);
        return new Complex(-2 * rate * sine * sine, rate * Elementary.SinLessIdentity(frequency));
    }

    public override double LogTransformCeiling(double from, double to) => LogTransform(DistanceToPeriod(from, to)).Real;

    public override double LogDensity(double x)
    {
        if (x < 200)
        {
            return x < -0.5 ? double.NegativeInfinity : x * Math.Log(rate) - rate - SpecialFunctions.GammaLn(x + 1);
        }

        // Stirling's series, arranged so that terms of size x ln x never meet.
        return x
            - rate
            - x * Elementary.Log1p((x - rate) / rate)
            - 0.5 * Math.Log(2 * Math.PI * x)
            - (1 - 1 / (30 * x * x)) / (12 * x);
    }

    public override double[] Knots()
    {
        var (low, high) = Range(1e-12);
        return Points.Ascending(Points.Evenly(low, high, 64).Select(Math.Floor).Append(Mode));
    }
}
