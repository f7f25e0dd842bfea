namespace Leakage.Engine.Numerics;

/// <summary>
/// Inverts a positive definite matrix in place, as its lower triangle, and returns false where a pivot is lost in
/// rounding. MathNet's inverse is slower (docs/performance.md) and cannot be cancelled.
/// </summary>
internal static class SymmetricInverse
{
    /// <summary>By Cholesky's factor L, with every inner loop a contiguous dot product.</summary>
    public static bool TryInvert(double[][] matrix, WorkMeter meter)
    {
        int size = matrix.Length;
        for (int i = 0; i < size; i++)
        {
            meter.Spend(i * (i / 64.0 + 1));
            double[] row = matrix[i];
            Kernels.Substitute(row, matrix, 0, i);
            double pivot = row[i] - Kernels.Dot(row, row, 0, i);
            if (!(pivot > 1e-11 * row[i]))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
        }

        // Row j of this is column j of L^-1.
        double[][] columns = [.. matrix.Select(_ => new double[size])];
        for (int i = 0; i < size; i++)
        {
            meter.Spend((size - i) * ((size - i) / 64.0 + 1));
            columns[i][i] = 1;
            Kernels.Substitute(columns[i], matrix, i, size);
        }

        double[] sums = new double[Kernels.BlockRows];
        for (int i = 0; i < size; i++)
        {
            meter.Spend(i * ((size - i) / 32.0 + 1));
            for (int j = 0; j <= i; j += Kernels.BlockRows)
            {
                Kernels.DotBlock(columns[i], columns, j, i + 1, i, size, sums);
                Array.Copy(sums, 0, matrix[i], j, Math.Min(Kernels.BlockRows, i + 1 - j));
            }
        }

        return true;
    }

    /// <summary>By the sweep operator, which leaves minus the inverse.</summary>
    public static bool TryInvert(DoubleDouble[][] matrix, WorkMeter meter)
    {
        int size = matrix.Length;
        for (int k = 0; k < size; k++)
        {
            if (!(matrix[k][k].High > 0))
            {
                return false;
            }

            var inverse = matrix[k][k].Reciprocal();
            DoubleDouble[] swept = [.. Enumerable.Range(0, size).Select(i => LowerTriangle.Entry(matrix, i, k))];
            for (int i = 0; i < size; i++)
            {
                meter.Spend(i);
                var factor = swept[i] * inverse;
                for (int j = 0; j <= i && factor.High != 0; j++)
                {
                    matrix[i][j] -= factor * swept[j];
                }
            }

            for (int i = 0; i < size; i++)
            {
                LowerTriangle.Entry(matrix, i, k) = i == k ? -inverse : swept[i] * inverse;
            }
        }

        for (int i = 0; i < size; i++)
        {
            matrix[i] = [.. matrix[i].Select(entry => -entry)];
        }

        return true;
    }
}
