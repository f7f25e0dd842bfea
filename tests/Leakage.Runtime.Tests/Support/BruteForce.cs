using MathNet.Numerics.LinearAlgebra;

namespace Leakage.Runtime.Tests.Support;

/// <summary>The worst loss from some sums, with nothing of the engine's. Each sum is a weight for every person.</summary>
internal static class BruteForce
{
    /// <summary>-log2(1 - h) / 2, where h is the greatest diagonal entry of the projection on the sums.</summary>
    public static double NormalLoss(IReadOnlyList<double[]> sums)
    {
        var decomposition = Matrix<double>.Build.DenseOfColumnArrays(sums).Svd();
        int rank = decomposition.S.Count(value => value > 1e-9);
        var basis = decomposition.U.SubMatrix(0, sums[0].Length, 0, rank);
        double leverage = basis.EnumerateRows().Max(row => row.DotProduct(row));
        return leverage > 1 - 1e-12 ? double.PositiveInfinity : -Math.Log2(1 - leverage) / 2;
    }

    /// <summary>For votes that are 1 with this chance: H(outputs) - H(outputs without the person), over every ballot.</summary>
    public static double VoteLoss(IReadOnlyList<double[]> sums, double chance)
    {
        double withAll = Entropy(sums, chance, absent: -1);
        return Enumerable.Range(0, sums[0].Length).Max(person => withAll - Entropy(sums, chance, person));
    }

    private static double Entropy(IReadOnlyList<double[]> sums, double chance, int absent)
    {
        // The outputs are small whole numbers, kept as the digits of one number.
        const int Base = 64;
        var masses = new Dictionary<long, double> { [0] = 1 };
        foreach (int person in Enumerable.Range(0, sums[0].Length).Where(person => person != absent))
        {
            long vote = sums.Aggregate(0L, (digits, sum) => digits * Base + (long)sum[person]);
            var next = new Dictionary<long, double>();
            foreach (var (outputs, mass) in masses)
            {
                next[outputs] = next.GetValueOrDefault(outputs) + mass * (1 - chance);
                next[outputs + vote] = next.GetValueOrDefault(outputs + vote) + mass * chance;
            }

            masses = next;
        }

        return masses.Values.Sum(mass => -mass * Math.Log2(mass));
    }
}
