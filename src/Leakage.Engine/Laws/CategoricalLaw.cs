using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>A table of ascending integers with positive masses that add up to 1.</summary>
internal sealed class CategoricalLaw : Law
{
    private readonly double[] values;
    private readonly double[] masses;

    public CategoricalLaw(double[] values, double[] masses)
        : base(KeyOf('C', [.. values, .. masses]))
    {
        (this.values, this.masses) = (values, masses);
        Mean = Kernels.Dot(values, masses, 0, values.Length);
        Variance = values.Select((value, i) => masses[i] * (value - Mean) * (value - Mean)).Sum();
        Entropy = masses.Sum(Elementary.Surprise);
        Mode = values[Array.IndexOf(masses, masses.Max())];
    }

    public static CategoricalLaw Coin { get; } = new([0, 1], [0.5, 0.5]);

    public override bool IsDiscrete => true;

    public override double Mean { get; }

    public override double Variance { get; }

    public override double Entropy { get; }

    public override double Mode { get; }

    public override int Cost => 2 * values.Length + 2;

    public override bool IsSmooth => false;

    public override double SupportSize => values.Length;

    private double Greatest => values[values.Length - 1];

    /// <summary>The tail of a vote is sub-Gaussian on the side of its likelier value.</summary>
    public override double TailScale(bool upper) => values.Length == 2 ? Math.Max(0, upper ? 1 - 2 * Mean : 2 * Mean - 1) : upper ? Greatest - Mean : Mean;

    public override (double Low, double High) Range(double tail) => (0, Greatest);

    public override Complex LogTransform(double frequency)
    {
        Complex excess = 0;
        for (int i = 0; i < values.Length; i++)
        {
            excess += masses[i] * Elementary.Expm1(new Complex(0, frequency * (values[i] - Mean)));
        }

        return Elementary.Log1p(excess);
    }

    /// <summary>A vote's transform falls all the way to pi; any other changes by at most one deviation per unit of frequency.</summary>
    public override double LogTransformCeiling(double from, double to)
    {
        if (values.Length == 2)
        {
            return LogTransform(DistanceToPeriod(from, to)).Real;
        }

        double slack = (to - from) / 2 * Math.Sqrt(Variance);
        return slack >= 1 ? 0 : Math.Min(0, Math.Log(Math.Exp(LogTransform((from + to) / 2).Real) + slack));
    }

    public override Complex[] LogTransformTable(int size, Meter meter)
    {
        if (values.Length <= 8)
        {
            return base.LogTransformTable(size, meter);
        }

        double[] real = new double[size], imaginary = new double[size];
        foreach (var (value, mass) in Masses())
        {
            real[((value - (long)Mean) % size + size) % size] += mass;
        }

        Fft.Forward(ref real, ref imaginary, [size], meter);
        var table = new Complex[size / 2 + 1];
        for (int k = 1; k < table.Length; k++)
        {
            meter.Spend(4);
            table[k] = Elementary.Log1p(new Complex(real[k] - 1, -imaginary[k])) - new Complex(0, 2 * Math.PI * k / size * (Mean - (long)Mean));
        }

        return table;
    }

    public override double LogDensity(double x) => Array.BinarySearch(values, x) is >= 0 and var i ? Math.Log(masses[i]) : double.NegativeInfinity;

    public override double[] Knots() => values;

    public override IEnumerable<(long Value, double Mass)> Masses() => values.Select((value, i) => ((long)value, masses[i]));
}
