using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// The masses of the spectators' sum on a cyclic grid, and beside them the change that adding the target makes.
/// Keeping the change apart is what lets a loss of 1e-8 bits survive between entropies of 30.
/// </summary>
internal sealed class MassGrid
{
    private double[] masses;
    private double[] changes;

    public MassGrid(int[] sizes)
    {
        Sizes = sizes;
        masses = new double[sizes.Aggregate(1, (cells, size) => cells * size)];
        changes = new double[masses.Length];
    }

    /// <summary>Gives the transforms of the masses and of the change at whole-numbered frequencies.</summary>
    public delegate (Complex Masses, Complex Change) Spectrum(int x, int y, int z);

    public int[] Sizes { get; }

    /// <summary>Lines along axis 0 follow one another.</summary>
    public double[] Masses => masses;

    /// <summary>Both results are real, so half the frequencies give the rest, and one complex transform carries both.</summary>
    public MassGrid Fill(Spectrum spectrum, double cost, WorkMeter meter)
    {
        int width = Sizes[0],
            height = Sizes.Length > 1 ? Sizes[1] : 1,
            depth = Sizes.Length > 2 ? Sizes[2] : 1;
        double scale = 1.0 / masses.Length;
        for (int line = 0; line < height * depth; line++)
        {
            int y = line % height,
                z = line / height,
                mirrorLine = (height - y) % height + (depth - z) % depth * height;
            for (int x = 0; x <= width / 2; x++)
            {
                meter.Spend(cost);
                var (q, d) = spectrum(x, 2 * y > height ? y - height : y, 2 * z > depth ? z - depth : z);
                int cell = line * width + x,
                    mirror = mirrorLine * width + (x == 0 ? 0 : width - x);
                (masses[mirror], changes[mirror]) = (scale * (q.Real + d.Imaginary), scale * (d.Real - q.Imaginary));
                (masses[cell], changes[cell]) = (scale * (q.Real - d.Imaginary), scale * (d.Real + q.Imaginary));
            }
        }

        Fft.Forward(ref masses, ref changes, Sizes, meter);
        return this;
    }

    /// <summary>H(spectators), in bits.</summary>
    public double Entropy(WorkMeter meter)
    {
        meter.Spend(masses.Length);
        double sum = 0;
        foreach (double mass in masses)
        {
            sum += Elementary.Surprise(mass);
        }

        return sum / Elementary.Ln2;
    }

    /// <summary>H(spectators + target) - H(spectators), in bits.</summary>
    public double EntropyRise(WorkMeter meter)
    {
        meter.Spend(masses.Length);
        double sum = 0;
        for (int i = 0; i < masses.Length; i++)
        {
            double q = masses[i],
                d = changes[i];
            if (Math.Abs(q) + Math.Abs(d) > 1e-22)
            {
                sum +=
                    Math.Abs(d) < 1e-3 * q
                        ? -d * Math.Log(q + d) - q * Elementary.Log1p(d / q)
                        : Elementary.Surprise(q + d) - Elementary.Surprise(q);
            }
        }

        return sum / Elementary.Ln2;
    }
}
