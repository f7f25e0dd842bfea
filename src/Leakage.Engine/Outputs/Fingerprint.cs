using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>
/// Stands for a vector of outputs, however long: two scrambled combinations of its coordinates, modulo a prime. The
/// fingerprint of a sum is the sum of the fingerprints, and two different vectors share one with a chance of 2^-122.
/// </summary>
internal readonly record struct Fingerprint(long First, long Second)
{
    private const long Prime = (1L << 61) - 1;

    public static Fingerprint operator +(Fingerprint a, Fingerprint b) =>
        new(Reduce(a.First + b.First), Reduce(a.Second + b.Second));

    /// <summary>Of the vector that has an amount in one coordinate, and zeros elsewhere.</summary>
    public static Fingerprint Of(int coordinate, Rational amount)
    {
        var residue = (amount.Numerator % Prime) + Prime;
        if (!amount.Denominator.IsOne)
        {
            residue *= BigInteger.ModPow(amount.Denominator, Prime - 2, Prime);
        }

        return new Fingerprint(
            (long)(residue * Scramble(2L * coordinate + 1) % Prime),
            (long)(residue * Scramble(2L * coordinate + 2) % Prime)
        );
    }

    public override int GetHashCode() => unchecked((int)(First ^ (First >> 32)));

    private static long Reduce(long sum) => sum >= Prime ? sum - Prime : sum;

    /// <summary>SplitMix64, so that every machine has the same multipliers.</summary>
    private static ulong Scramble(long seed)
    {
        unchecked
        {
            ulong bits = (ulong)seed * 0x9E3779B97F4A7C15;
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            return bits ^ (bits >> 31);
        }
    }
}
