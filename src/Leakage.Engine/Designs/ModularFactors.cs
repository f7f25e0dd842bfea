using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>
/// G = L D L' modulo a prime, on the rows that are independent. There is no pivoting: G is positive semi-definite, so
/// a zero pivot marks a dependent row, unless the prime happens to divide it.
/// </summary>
internal sealed class ModularFactors
{
    /// <summary>Primes near 2^20: a sum of 8,000 products of residues is exact in a double, so the vector kernels serve.</summary>
    public static readonly long[] Primes = [1048573, 1048571, 1048559, 1048549, 1048517, 1048507];

    private readonly double[][] lower;
    private readonly List<long> pivotInverses = [];
    private readonly WorkMeter meter;

    public ModularFactors(GramMatrix gram, long prime, int[] rowOrder, int maxRank, WorkMeter meter)
    {
        this.meter = meter;
        Prime = prime;
        lower = new double[rowOrder.Length][];
        foreach (int row in rowOrder.TakeWhile(_ => Basis.Count < maxRank))
        {
            AddIfIndependent(gram, row);
        }
    }

    public long Prime { get; }

    /// <summary>The independent rows, in the order in which they were taken.</summary>
    public List<int> Basis { get; } = [];

    /// <summary>The solution of G x = b modulo the prime, in digits centred on 0.</summary>
    public BigInteger[] Solve(BigInteger[] right)
    {
        double[] x = Array.ConvertAll(right, value => (double)Reduce((long)(value % Prime)));
        Substitute(x);
        x = DividedByPivots(x);
        for (int k = x.Length - 1; k >= 0; k--)
        {
            long digit = Reduce((long)x[k]);
            x[k] = 2 * digit > Prime ? digit - Prime : digit;
            if (digit != 0)
            {
                Kernels.AddScaled(x, -x[k], lower[k], k);
            }
        }

        return Array.ConvertAll(x, digit => new BigInteger(digit));
    }

    private void AddIfIndependent(GramMatrix gram, int row)
    {
        double[] scaled = new double[Basis.Count];
        for (int slot = 0; slot < scaled.Length; slot++)
        {
            scaled[slot] = Reduce(gram.Remainder(row, Basis[slot], Prime));
        }

        Substitute(scaled);
        double[] multipliers = DividedByPivots(scaled);
        long pivot = Reduce(gram.Remainder(row, row, Prime) - (long)Kernels.Dot(scaled, multipliers, 0, scaled.Length));
        if (pivot != 0)
        {
            lower[Basis.Count] = multipliers;
            Basis.Add(row);
            pivotInverses.Add((long)BigInteger.ModPow(pivot, Prime - 2, Prime));
        }
    }

    private void Substitute(double[] vector)
    {
        meter.Spend(vector.Length * (vector.Length / 64.0 + 2));
        Kernels.Substitute(vector, lower, 0, vector.Length, Prime);
    }

    private double[] DividedByPivots(double[] vector)
    {
        double[] quotients = new double[vector.Length];
        for (int k = 0; k < vector.Length; k++)
        {
            quotients[k] = (long)vector[k] * pivotInverses[k] % Prime;
        }

        return quotients;
    }

    private long Reduce(long value)
    {
        long rest = value % Prime;
        return rest < 0 ? rest + Prime : rest;
    }
}
