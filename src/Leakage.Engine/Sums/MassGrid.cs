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

    public MassGrid(int[] sizes, double[] masses, double[] changes)
    {
        Sizes = sizes;
        this.masses = masses;
        this.changes = changes;
    }

    /// <summary>Gives the transforms of the masses and of the change at whole-numbered frequencies.</summary>
    public delegate (Complex Masses, Complex Change) Spectrum(int x, int y, int z);

    public int[] Sizes { get; }

    /// <summary>Lines along axis 0 follow one another.</summary>
    public double[] Masses => masses;

    /// <summary>Both results are real, so half the frequencies give the rest, and one complex transform carries both.</summary>
    public MassGrid Fill(Spectrum spectrum, double cost, WorkMeter meter)
    {
        int width = Sizes[0];
        int height = Sizes.Length > 1 ? Sizes[1] : 1;
        int depth = Sizes.Length > 2 ? Sizes[2] : 1;
        double scale = 1.0 / masses.Length;
        for (int line = 0; line < height * depth; line++)
        {
            int y = line % height;
            int z = line / height;
            int mirrorLine = (height - y) % height + (depth - z) % depth * height;
            for (int x = 0; x <= width / 2; x++)
            {
                meter.Spend(cost);

                // A cell holds q + i d, for the transforms q of the masses and d of the change; its mirror holds their conjugates.
                var (q, d) = spectrum(x, Signed(y, height), Signed(z, depth));
                int cell = line * width + x;
                int mirror = mirrorLine * width + (x == 0 ? 0 : width - x);
                masses[mirror] = scale * (q.Real + d.Imaginary);
                changes[mirror] = scale * (d.Real - q.Imaginary);
                masses[cell] = scale * (q.Real - d.Imaginary);
                changes[cell] = scale * (d.Real + q.Imaginary);
            }
        }

        Fft.Forward(ref masses, ref changes, Sizes, meter);
        return this;
    }

    /// <summary>H(spectators), in bits.</summary>
    public double EntropyBits(WorkMeter meter)
    {
        meter.Spend(masses.Length);
        double sum = 0;
        foreach (double mass in masses)
        {
            sum += Elementary.EntropyTerm(mass);
        }

        return sum / Elementary.Ln2;
    }

    /// <summary>H(spectators + target) - H(spectators), in bits.</summary>
    public double EntropyRiseBits(WorkMeter meter)
    {
        meter.Spend(masses.Length);
        double sum = 0;
        for (int i = 0; i < masses.Length; i++)
        {
            sum += EntropyRise(masses[i], changes[i]);
        }

        return sum / Elementary.Ln2;
    }

    private static double EntropyRise(double mass, double change)
    {
        if (Math.Abs(mass) + Math.Abs(change) <= 1e-22)
        {
            return 0;
        }

        if (Math.Abs(change) < 1e-3 * mass)
        {
            // The same difference, arranged so that nothing cancels.
            return -change * Math.Log(mass + change) - mass * Elementary.Log1p(change / mass);
        }

        return Elementary.EntropyTerm(mass + change) - Elementary.EntropyTerm(mass);
    }

    /// <summary>The upper half of an axis holds the negative frequencies.</summary>
    private static int Signed(int index, int size) => 2 * index > size ? index - size : index;
}
