using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>The entropy that a discrete target keeps after one sum of like inputs, for each value that it may have.</summary>
internal sealed class KeptEntropy
{
    private const double MaxCells = 1 << 21;

    /// <summary>The masses of the spectators' sum, on a cyclic grid.</summary>
    private readonly double[] noise;

    /// <summary>H(target | output), in nats, on the same grid.</summary>
    private readonly double[] keptByOutput;

    public KeptEntropy(Law law, long spectators, WorkMeter meter)
    {
        var others = new Term(law, spectators, 1);
        var lattice = LatticeGrid.For([others, new Term(law, 1, 1)], 1);
        if (lattice.Cells > MaxCells)
        {
            throw new NotSupportedException(
                FormattableString.Invariant($"The sum needs {lattice.Cells:N0} cells; the limit is {MaxCells:N0}.")
            );
        }

        noise = lattice.Convolve([others], null, meter).Masses;
        double[] prior = new double[noise.Length];
        foreach (var (value, mass) in law.Masses())
        {
            prior[CellOf(value)] += mass;
        }

        // With prior p and noise q, P(o) H(X | o) is P(o) ln P(o) less the sum over x of p q ln(p q), at x and o - x.
        // The logarithm of the product splits that sum into two convolutions.
        double[] outputs = Fft.Convolve(prior, noise, meter);
        double[] fromPrior = Fft.Convolve(Array.ConvertAll(prior, Elementary.EntropyTerm), noise, meter);
        double[] fromNoise = Fft.Convolve(prior, Array.ConvertAll(noise, Elementary.EntropyTerm), meter);
        keptByOutput = new double[noise.Length];
        for (int output = 0; output < outputs.Length; output++)
        {
            if (outputs[output] > 1e-15)
            {
                double nats = (fromPrior[output] + fromNoise[output]) / outputs[output] + Math.Log(outputs[output]);
                keptByOutput[output] = Elementary.Clamp(nats, 0, Math.Log(law.SupportSize));
            }
        }
    }

    /// <summary>On average over the spectators' inputs, for a target who drew this value from the law.</summary>
    public double BitsAt(long value) =>
        noise.Select((mass, sum) => mass * keptByOutput[CellOf(sum + value)]).Sum() / Elementary.Ln2;

    private long CellOf(long value) => value & (noise.Length - 1);
}
