using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>A table of ascending integers with positive masses that add up to 1.</summary>
internal sealed class CategoricalLaw : Law
{
    private readonly double[] values;
    private readonly double[] masses;

    /// <summary>The transform's modulus at even frequencies over one period.</summary>
    private float[]? moduli;

    public CategoricalLaw(double[] values, double[] masses)
        : base(KeyOf('C', [.. values, .. masses]))
    {
        this.values = values;
        this.masses = masses;
        Mean = Kernels.Dot(values, masses, 0, values.Length);
        Variance = values.Select((value, i) => masses[i] * (value - Mean) * (value - Mean)).Sum();
        Entropy = masses.Sum(Elementary.EntropyTerm);
        Mode = values[Array.IndexOf(masses, masses.Max())];
    }

    public static CategoricalLaw Coin { get; } = new([0, 1], [0.5, 0.5]);

    public override bool IsDiscrete => true;

    public override double Mean { get; }

    public override double Variance { get; }

    public override double Entropy { get; }

    public override double Mode { get; }

    public override int TransformCost => 2 * values.Length + 2;

    public override bool IsSmooth => false;

    public override double SupportSize => values.Length;

    private double Greatest => values[values.Length - 1];

    public override double TailScale(bool upper)
    {
        if (values.Length == 2)
        {
            // The tail of a vote is sub-Gaussian on the side of its likelier value.
            return Math.Max(0, upper ? 1 - 2 * Mean : 2 * Mean - 1);
        }

        return upper ? Greatest - Mean : Mean;
    }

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

    public override double LogTransformCeiling(double from, double to)
    {
        if (values.Length == 2)
        {
            // A vote's transform falls all the way to pi.
            return LogTransform(DistanceToPeriod(from, to)).Real;
        }

        // A large sample has so many frequencies to rule out that one transform of them all is cheaper.
        double deviation = Math.Sqrt(Variance);
        bool isWideInterval = (to - from) / 2 * deviation >= 0.05;
        bool usesTable = isWideInterval && values.Length > 32 && deviation <= 1 << 16;
        return usesTable ? CeilingFromTable(from, to) : Math.Min(0, Math.Log(ModulusCeilingBySlope(from, to)));
    }

    public override Complex[] LogTransformTable(int size, WorkMeter meter)
    {
        if (values.Length <= 8)
        {
            return base.LogTransformTable(size, meter);
        }

        var (real, imaginary) = Transform(size, meter);
        var table = new Complex[size / 2 + 1];
        for (int k = 1; k < table.Length; k++)
        {
            meter.Spend(4);
            table[k] =
                Elementary.Log1p(new Complex(real[k] - 1, -imaginary[k]))
                - new Complex(0, 2 * Math.PI * k / size * (Mean - (long)Mean));
        }

        return table;
    }

    public override double LogDensity(double x)
    {
        int index = Array.BinarySearch(values, x);
        return index >= 0 ? Math.Log(masses[index]) : double.NegativeInfinity;
    }

    public override double[] Knots() => values;

    public override IEnumerable<(long Value, double Mass)> Masses() =>
        values.Select((value, i) => ((long)value, masses[i]));

    private double CeilingFromTable(double from, double to)
    {
        double deviation = Math.Sqrt(Variance);
        moduli ??= Moduli((int)Elementary.NextPowerOfTwo(32 * deviation));
        double step = 2 * Math.PI / moduli.Length;
        long first = (long)(from / step);
        long last = Math.Min(first + moduli.Length, (long)(to / step) + 1);
        double highest = 0;
        for (long k = first; k <= last && highest < 0.9; k++)
        {
            highest = Math.Max(highest, moduli[k % moduli.Length]);
        }

        // The margins are for the slope between two entries, and for single precision.
        return highest >= 0.9 ? 0 : Math.Log(highest + step / 2 * deviation + 1e-6);
    }

    /// <summary>Of the values less the whole part of their mean, with the sign of the forward transform.</summary>
    private (double[] Real, double[] Imaginary) Transform(int size, WorkMeter meter)
    {
        double[] real = new double[size];
        double[] imaginary = new double[size];
        foreach (var (value, mass) in Masses())
        {
            real[((value - (long)Mean) % size + size) % size] += mass;
        }

        Fft.Forward(ref real, ref imaginary, [size], meter);
        return (real, imaginary);
    }

    private float[] Moduli(int size)
    {
        var (real, imaginary) = Transform(size, new WorkMeter(CancellationToken.None));
        return [.. real.Select((part, k) => (float)Math.Sqrt(part * part + imaginary[k] * imaginary[k]))];
    }
}
