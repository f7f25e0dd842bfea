using Leakage.Engine;

namespace Leakage.Runtime.History;

/// <summary>Finds the basis and the leverages of a group that has none yet, as after opening a ledger.</summary>
internal static class Bases
{
    /// <summary>Products up to this size, and sums of a few thousand of them, are exact in a double.</summary>
    private const double MaxExactTerm = 1e12;

    /// <returns>Whether the group now has a basis.</returns>
    public static bool TryEnsure(LinkedSums group, CancellationToken cancellation)
    {
        if (group.Basis is not null || group.DefiesBasis)
        {
            return group.Basis is not null;
        }

        var basis = Find(group, cancellation);
        if (basis is not null)
        {
            SetLeverages(group, basis, cancellation);
        }

        group.Basis = basis;
        group.DefiesBasis = basis is null;
        return basis is not null;
    }

    /// <summary>
    /// Whether a sum is exactly the combination that its projection suggests. The least difference could disclose
    /// somebody, so this is checked in whole numbers, and anything else counts as no.
    /// </summary>
    public static bool FollowsExactly(
        int sum,
        SumBasis.Projection projection,
        SumBasis basis,
        IEnumerable<CohortShape> cohorts
    )
    {
        if (projection.InWholeNumbers() is not var (coefficients, multiple))
        {
            return false;
        }

        double[] coefficientBySum = basis.BySum(coefficients, sum + 1);
        coefficientBySum[sum] = -multiple;
        return cohorts.All(cohort => CombinesToZero(cohort, coefficientBySum));
    }

    /// <summary>The sums of a combination that leaves exactly one value and no other; null if none is found.</summary>
    public static int[]? SumsThatIsolate(CohortShape single, SumBasis basis, IEnumerable<CohortShape> cohorts)
    {
        var weightBySum = single.Sums.Zip(single.Weights).ToDictionary(pair => pair.First, pair => pair.Second);
        var projection = basis.Project(
            [.. basis.Sums.Select(sum => weightBySum.GetValueOrDefault(sum))],
            squaredLength: 1
        );
        if (single.Size != 1 || projection.InWholeNumbers() is not var (coefficients, _))
        {
            return null;
        }

        int limit = Math.Max(basis.Sums.Max(), single.Sums[^1]) + 1;
        double[] coefficientBySum = basis.BySum(coefficients, limit);
        var others = cohorts.Where(cohort => cohort.Sums != single.Sums);
        bool isolates =
            single.Combine(coefficientBySum) >= 0.5 && others.All(other => CombinesToZero(other, coefficientBySum));
        return isolates ? [.. basis.Sums.Where(sum => coefficientBySum[sum] != 0)] : null;
    }

    private static bool CombinesToZero(CohortShape cohort, double[] coefficientBySum)
    {
        double total = 0;
        for (int index = 0; index < cohort.Sums.Length && cohort.Sums[index] < coefficientBySum.Length; index++)
        {
            double coefficient = coefficientBySum[cohort.Sums[index]];
            double term = coefficient * cohort.Weights[index];
            bool isExact =
                coefficient == 0 || (double.IsInteger(cohort.Weights[index]) && Math.Abs(term) <= MaxExactTerm);
            if (!isExact)
            {
                return false;
            }

            total += term;
        }

        return total == 0;
    }

    private static SumBasis? Find(LinkedSums group, CancellationToken cancellation)
    {
        int[] sums = [.. group.Sums.Order()];
        int[] positionBySum = PositionsOf(sums, sums[^1] + 1);
        double[][] innerProducts = InnerProducts(group, positionBySum, cancellation);
        var basis = SumBasis.Empty;
        for (int position = 0; position < sums.Length; position++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] own = innerProducts[position];
            var projection = basis.Project([.. basis.Sums.Select(sum => own[positionBySum[sum]])], own[position]);
            if (projection.IsClearlyNew)
            {
                basis = basis.With(sums[position], projection);
            }
            else if (!FollowsExactly(sums[position], projection, basis, group.Cohorts.Select(cohort => cohort.Shape)))
            {
                return null;
            }
        }

        return basis;
    }

    /// <summary>A lower triangle by position: for two sums, the total over all values of the two weights' product.</summary>
    private static double[][] InnerProducts(LinkedSums group, int[] positionBySum, CancellationToken cancellation)
    {
        double[][] triangle = [.. Enumerable.Range(1, group.Sums.Count).Select(length => new double[length])];
        foreach (var cohort in group.Cohorts)
        {
            cancellation.ThrowIfCancellationRequested();
            var (sums, weights, size) = cohort.Shape;
            for (int later = 0; later < sums.Length; later++)
            {
                double[] row = triangle[positionBySum[sums[later]]];
                for (int earlier = 0; earlier <= later; earlier++)
                {
                    row[positionBySum[sums[earlier]]] += size * weights[later] * weights[earlier];
                }
            }
        }

        return triangle;
    }

    /// <summary>A leverage is a' G⁻¹ a, where a holds the value's weights in the basis's sums and G their inner products.</summary>
    private static void SetLeverages(LinkedSums group, SumBasis basis, CancellationToken cancellation)
    {
        double[][] inverse = basis.InverseOfInnerProducts(cancellation);
        int[] positionBySum = PositionsOf(basis.Sums, group.Sums.Max() + 1);
        foreach (var cohort in group.Cohorts)
        {
            cancellation.ThrowIfCancellationRequested();
            var (sums, weights, _) = cohort.Shape;
            double leverage = 0;
            for (int later = 0; later < sums.Length; later++)
            {
                int row = positionBySum[sums[later]];
                for (int earlier = 0; earlier <= later && row >= 0; earlier++)
                {
                    int column = positionBySum[sums[earlier]];
                    if (column >= 0)
                    {
                        leverage +=
                            (earlier == later ? 1 : 2) * weights[later] * weights[earlier] * inverse[row][column];
                    }
                }
            }

            cohort.Leverage = leverage;
        }
    }

    /// <summary>By the number of a sum, its index in the list, or -1.</summary>
    private static int[] PositionsOf(IReadOnlyList<int> sums, int limit)
    {
        int[] positionBySum = new int[limit];
        Array.Fill(positionBySum, -1);
        for (int position = 0; position < sums.Count; position++)
        {
            positionBySum[sums[position]] = position;
        }

        return positionBySum;
    }
}
