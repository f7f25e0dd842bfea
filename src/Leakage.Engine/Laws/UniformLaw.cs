using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>The integers from 0 to count - 1.</summary>
internal sealed class UniformLaw(double count) : Law(KeyOf('U', count))
{
    public override bool IsDiscrete => true;

    public override double Mean => (count - 1) / 2;

    public override double Variance => (count * count - 1) / 12;

    public override double Entropy => Math.Log(count);

    public override double Mode => Math.Floor(Mean);

    public override bool IsLogConcave => true;

    public override double SupportSize => count;

    public override (double Low, double High) Range(double tail) => (0, count - 1);

    /// <summary>The Dirichlet kernel, sin(N w / 2) / (N sin(w / 2)).</summary>
    public override Complex LogTransform(double frequency)
    {
        double turns = Math.Round(frequency / (2 * Math.PI));
        double half = frequency / 2 - turns * Math.PI;
        double phase = turns != 0 && turns % 2 != 0 && count % 2 == 0 ? Math.PI : 0;
        if (Math.Abs(count * half) < 0.5)
        {
            // The kernel less 1, written so that nothing cancels near the peak.
            double numerator = Elementary.SinLessIdentity(count * half) / count - Elementary.SinLessIdentity(half);
            double excess = half == 0 ? 0 : numerator / Math.Sin(half);
            return new Complex(Elementary.Log1p(excess), phase);
        }

        double kernel = Math.Sin(count * half) / (count * Math.Sin(half));
        return new Complex(Math.Log(Math.Max(Math.Abs(kernel), 1e-300)), kernel < 0 ? Math.PI - phase : phase);
    }

    /// <summary>The main lobe lies under a normal curve, the side lobes under 1 / (N sin(w / 2)).</summary>
    public override double LogTransformCeiling(double from, double to)
    {
        double distance = DistanceToPeriod(from, to);
        double firstZero = 2 * Math.PI / count;
        double sideLobes = -Math.Log(count * Math.Sin(Math.Max(distance, firstZero) / 2));
        return distance >= firstZero ? sideLobes : Math.Max(sideLobes, -Variance * distance * distance / 2);
    }

    public override double LogDensity(double x) => x >= -0.5 && x < count - 0.5 ? -Entropy : double.NegativeInfinity;

    public override double[] Knots() => Points.Ascending(Points.Evenly(0, count - 1, 32).Select(Math.Floor));
}
