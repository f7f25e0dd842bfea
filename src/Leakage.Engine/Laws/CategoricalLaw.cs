using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>A table of ascending integers with positive masses that add up to 1.</summary>
internal sealed class CategoricalLaw : Law
{
    private readonly double[] values;
    private readonly double[] masses;
    private float[]? moduli;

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
    public override double TailScale(bool upper) =>
        values.Length == 2 ? Math.Max(0, upper ? 1 - 2 * Mean : 2 * Mean - 1)
        : upper ? Greatest - Mean
        : Mean;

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

        double deviation = Math.Sqrt(Variance),
            slack = (to - from) / 2 * deviation;
        if (slack < 0.05 || values.Length <= 32 || deviation > 1 << 16)
        {
            return slack >= 1 ? 0 : Math.Min(0, Math.Log(Math.Exp(LogTransform((from + to) / 2).Real) + slack));
        }

        // A large sample has so many frequencies to rule out that one transform of them all is cheaper.
        float[] table = moduli ??= Moduli((int)Elementary.NextPowerOfTwo(32 * deviation));
        double step = 2 * Math.PI / table.Length,
            highest = 0;
        for (
            long k = (long)(from / step), last = Math.Min(k + table.Length, (long)(to / step) + 1);
            k <= last && highest < 0.9;
            k++
        )
        {
            highest = Math.Max(highest, table[k % table.Length]);
        }

        return highest >= 0.9 ? 0 : Math.Log(highest + step / 2 * deviation + 1e-6);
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

    public override double LogDensity(double x) =>
        Array.BinarySearch(values, x) is >= 0 and var i ? Math.Log(masses[i]) : double.NegativeInfinity;

    public override double[] Knots() => values;

    public override IEnumerable<(long Value, double Mass)> Masses() =>
        values.Select((value, i) => ((long)value, masses[i]));

    /// <summary>Of the values less the whole part of their mean, with the sign of the forward transform.</summary>
    private (double[] Real, double[] Imaginary) Transform(int size, WorkMeter meter)
    {
        double[] real = new double[size],
            imaginary = new double[size];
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
