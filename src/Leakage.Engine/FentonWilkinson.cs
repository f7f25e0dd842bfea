using Leakage.Engine.Numerics;

namespace Leakage.Engine;

/// <summary>
/// The paper's approximation, which takes a sum of log-normals for the log-normal with the same mean and variance. It can be
/// too low, by 7% at a sigma squared of 2 with 100 spectators, so it is for comparison only and never decides a verdict.
/// </summary>
public static class FentonWilkinson
{
    /// <summary>The approximate Shannon loss of one log-normal input among equally distributed spectators.</summary>
    /// <param name="sigmaSquared">The variance of the input's logarithm. Its mean does not matter.</param>
    /// <param name="spectators">The other participants, less the attacker's.</param>
    public static double LossBits(double sigmaSquared, long spectators)
    {
        Guard.InRange(sigmaSquared, sigmaSquared is >= 1e-8 and <= 25, "from 1e-8 to 25");
        Guard.People(spectators);
        double relativeVariance = Elementary.Expm1(sigmaSquared);
        double before = Elementary.Log1p(relativeVariance / spectators);
        double after = Elementary.Log1p(relativeVariance / (spectators + 1));

        // A log-normal's entropy is mu + ln(2 pi e sigma^2) / 2, and the matched mu is ln(n * mean) - sigma^2 / 2.
        return (Elementary.Log1p(1.0 / spectators) + (before - after) / 2 + Math.Log(after / before) / 2)
            / Elementary.Ln2;
    }
}
