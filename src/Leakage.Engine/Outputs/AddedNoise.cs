using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>Noise that is drawn afresh each of the <c>Draws</c> times that a result is opened.</summary>
internal sealed record AddedNoise(NoiseFamily Family, double StdDev, int Draws)
{
    /// <summary>The mean of normal draws tells all that they do. Other draws tell more than their mean.</summary>
    public int SeparateDraws => Family == NoiseFamily.Normal ? 1 : Draws;

    /// <summary>Of each of the <see cref="SeparateDraws"/>.</summary>
    public double SeparateStdDev => Family == NoiseFamily.Normal ? StdDev / Math.Sqrt(Draws) : StdDev;

    /// <summary>For the two Laplace families: the density is proportional to exp(-Decay |x|).</summary>
    public double Decay
    {
        get
        {
            if (Family == NoiseFamily.Laplace)
            {
                return Math.Sqrt(2) / StdDev;
            }

            // The variance is 1 / (cosh(decay) - 1).
            double excess = 1 / (StdDev * StdDev);
            return Elementary.Log1p(excess + Math.Sqrt(excess * (excess + 2)));
        }
    }

    /// <summary>The highest density or mass of one separate draw.</summary>
    public double Peak =>
        Family switch
        {
            NoiseFamily.Normal => 1 / (SeparateStdDev * Math.Sqrt(2 * Math.PI)),
            NoiseFamily.Laplace => Decay / 2,
            _ => Math.Tanh(Decay / 2),
        };
}
