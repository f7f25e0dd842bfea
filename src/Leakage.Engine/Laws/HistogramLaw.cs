using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>A density that is constant on each unit interval from 0 on. It is never an input: bounds use it as a spectator.</summary>
internal sealed class HistogramLaw : Law
{
    /// <summary>Frequencies in the table for each cell. Interpolating between them errs by less than 1e-8.</summary>
    private const int Oversampling = 256;

    private readonly double[] masses;

    /// <summary>The transform of the cell's number, over one period and with three more entries around it.</summary>
    private readonly double[] real;
    private readonly double[] imaginary;

    /// <summary>From masses that add up to 1.</summary>
    public HistogramLaw(double[] masses, WorkMeter meter)
        : base(KeyOf('H', masses))
    {
        this.masses = masses;
        Mean = masses.Select((mass, cell) => mass * (cell + 0.5)).Sum();
        Variance = masses.Select((mass, cell) => mass * Math.Pow(cell + 0.5 - Mean, 2)).Sum() + 1.0 / 12;
        Entropy = masses.Sum(Elementary.EntropyTerm);
        Mode = Array.IndexOf(masses, masses.Max()) + 0.5;

        int size = (int)Elementary.NextPowerOfTwo(Oversampling * masses.Length);
        double[] cosines = new double[size];
        double[] sines = new double[size];
        masses.CopyTo(cosines, 0);
        Fft.Forward(ref cosines, ref sines, [size], meter);
        real = [cosines[size - 1], .. cosines, cosines[0], cosines[1]];
        imaginary = [sines[size - 1], .. sines, sines[0], sines[1]];
    }

    public override bool IsDiscrete => false;

    public override double Mean { get; }

    public override double Variance { get; }

    public override double Entropy { get; }

    public override double Mode { get; }

    public override (double Low, double High) Range(double tail) => (0, masses.Length);

    public override Complex LogTransform(double frequency)
    {
        // The table's transform turns the other way, so its imaginary part changes sign.
        int size = real.Length - 3;
        double turns = frequency / (2 * Math.PI);
        double position = (turns - Math.Floor(turns)) * size;
        int index = Math.Min((int)position, size - 1);
        var ofCell = new Complex(
            Interpolation.Cubic(real, index + 1, position - index),
            -Interpolation.Cubic(imaginary, index + 1, position - index)
        );
        var centring = new Complex(0, frequency * (0.5 - Mean));
        return Elementary.Log1p(ofCell * BoxLaw.Transform(frequency) - 1) + centring;
    }

    public override double LogTransformCeiling(double from, double to) => BoxLaw.Standard.LogTransformCeiling(from, to);

    public override double LogDensity(double x) =>
        x >= 0 && x < masses.Length ? Math.Log(masses[(int)x]) : double.NegativeInfinity;

    public override double[] Knots() => [.. masses.Select((_, cell) => cell + 0.5)];
}
