using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>A periodic grid for two totals, and characteristic functions at its frequencies. Axis 0 is contiguous.</summary>
internal sealed class PairGrid(int[] sizes, double[] periods, WorkMeter meter)
{
    public int[] Sizes => sizes;

    public int Cells => sizes[0] * sizes[1];

    public double[] HighestFrequencies => [Math.PI * sizes[0] / periods[0], Math.PI * sizes[1] / periods[1]];

    /// <summary>value^count, or 0 where that is below rounding error.</summary>
    public static Complex Power(Complex value, long count)
    {
        if (count == 1)
        {
            return value;
        }

        double logModulus = count * Math.Log(value.Real * value.Real + value.Imaginary * value.Imaginary) / 2;
        return logModulus < -45 ? 0 : Complex.FromPolarCoordinates(Math.Exp(logModulus), count * value.Phase);
    }

    /// <summary>The sum over the points of mass * exp(i w . point), at every frequency w.</summary>
    public Complex[] TransformOf(PairPoint[] points)
    {
        int width = sizes[0];
        var waves = Array.ConvertAll(points, point => Waves(axis: 0, point.Sum));
        double[][] cosines = Array.ConvertAll(waves, wave => Array.ConvertAll(wave, entry => entry.Real));
        double[][] sines = Array.ConvertAll(waves, wave => Array.ConvertAll(wave, entry => entry.Imaginary));
        var transform = new Complex[Cells];
        for (int row = 0; row <= sizes[1] / 2; row++)
        {
            meter.Spend(points.Length * (2 + width / 8.0));
            double[] real = new double[width];
            double[] imaginary = new double[width];
            for (int i = 0; i < points.Length; i++)
            {
                var factor = Complex.FromPolarCoordinates(points[i].Mass, Frequency(axis: 1, row) * points[i].Square);
                Kernels.AddScaled(real, factor.Real, cosines[i], width);
                Kernels.AddScaled(real, -factor.Imaginary, sines[i], width);
                Kernels.AddScaled(imaginary, factor.Real, sines[i], width);
                Kernels.AddScaled(imaginary, factor.Imaginary, cosines[i], width);
            }

            // The opposite frequency has the conjugate.
            int oppositeRow = (sizes[1] - row) % sizes[1];
            for (int column = 0; column < width; column++)
            {
                transform[oppositeRow * width + (width - column) % width] = new Complex(
                    real[column],
                    -imaginary[column]
                );
                transform[row * width + column] = new Complex(real[column], imaginary[column]);
            }
        }

        return transform;
    }

    /// <summary>
    /// No less than the modulus of the transform along the highest frequency of an axis. Humps are added without their
    /// phases, since humps that cancel there may agree again further out.
    /// </summary>
    public double[] RimOf(PairPoint[] points, int axis)
    {
        int along = 1 - axis;
        double[] moduli = new double[sizes[along]];
        foreach (var hump in points.GroupBy(point => point.Hump))
        {
            var sums = new Complex[moduli.Length];
            foreach (var point in hump)
            {
                meter.Spend(moduli.Length);
                var factor = Complex.FromPolarCoordinates(point.Mass, HighestFrequencies[axis] * point[axis]);
                var waves = Waves(along, point[along]);
                for (int k = 0; k < sums.Length; k++)
                {
                    sums[k] += factor * waves[k];
                }
            }

            for (int k = 0; k < sums.Length; k++)
            {
                moduli[k] += sums[k].Magnitude;
            }
        }

        return moduli;
    }

    /// <summary>The transform of a distribution, moved by a point.</summary>
    public Complex[] Shifted(Complex[] transform, PairPoint by)
    {
        var columns = Waves(axis: 0, by.Sum);
        var rows = Waves(axis: 1, by.Square);
        var shifted = new Complex[Cells];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                int cell = row * columns.Length + column;
                shifted[cell] = transform[cell] * columns[column] * rows[row];
            }
        }

        return shifted;
    }

    /// <summary>The transform of normal noise with a deviation of two cells on each axis, which is negligible at the rim.</summary>
    public Complex[] Blur()
    {
        double Exponent(int axis, int k) => -2 * Math.Pow(Frequency(axis, k) * periods[axis] / sizes[axis], 2);

        var blur = new Complex[Cells];
        for (int cell = 0; cell < blur.Length; cell++)
        {
            blur[cell] = Math.Exp(Exponent(0, cell % sizes[0]) + Exponent(1, cell / sizes[0]));
        }

        return blur;
    }

    /// <summary>The masses in the cells. Both are real, so one transform finds them as its real and imaginary part.</summary>
    public (double[] First, double[] Second) MassesOf(Complex[] first, Complex[] second)
    {
        double[] real = new double[Cells];
        double[] imaginary = new double[Cells];
        for (int cell = 0; cell < real.Length; cell++)
        {
            real[cell] = (first[cell].Real - second[cell].Imaginary) / Cells;
            imaginary[cell] = (first[cell].Imaginary + second[cell].Real) / Cells;
        }

        Fft.Forward(ref real, ref imaginary, sizes, meter);
        return (real, imaginary);
    }

    private double Frequency(int axis, int k) =>
        2 * Math.PI * (k <= sizes[axis] / 2 ? k : k - sizes[axis]) / periods[axis];

    private Complex[] Waves(int axis, double position)
    {
        var waves = new Complex[sizes[axis]];
        for (int k = 0; k < waves.Length; k++)
        {
            waves[k] = Complex.FromPolarCoordinates(1, Frequency(axis, k) * position);
        }

        return waves;
    }
}
