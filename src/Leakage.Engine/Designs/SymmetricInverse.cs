using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>Inverts a positive definite matrix, given and returned as its lower triangle. False where a pivot is lost in rounding.</summary>
internal static class SymmetricInverse
{
    /// <summary>By Cholesky's factor L, with every inner loop a contiguous dot product.</summary>
    public static bool InPlace(double[][] matrix, Meter meter)
    {
        int size = matrix.Length;
        for (int i = 0; i < size; i++)
        {
            meter.Spend(i * (i / 64.0 + 1));
            double[] row = matrix[i];
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Kernels.Dot(row, matrix[j], 0, j)) / matrix[j][j];
            }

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
            meter.Spend(i * (i / 64.0 + 1));
            for (int j = 0; j < i; j++)
            {
                columns[j][i] = -Kernels.Dot(matrix[i], columns[j], j, i) / matrix[i][i];
            }

            columns[i][i] = 1 / matrix[i][i];
        }

        for (int i = 0; i < size; i++)
        {
            meter.Spend(i * ((size - i) / 32.0 + 1));
            for (int j = 0; j <= i; j++)
            {
                matrix[i][j] = Kernels.Dot(columns[i], columns[j], i, size);
            }
        }

        return true;
    }

    /// <summary>By the sweep operator, which leaves minus the inverse.</summary>
    public static bool InPlace(DoubleDouble[][] matrix, Meter meter)
    {
        int size = matrix.Length;
        for (int k = 0; k < size; k++)
        {
            if (!(matrix[k][k].High > 0))
            {
                return false;
            }

            var inverse = matrix[k][k].Reciprocal();
            DoubleDouble[] swept = [.. Enumerable.Range(0, size).Select(i => matrix[Math.Max(i, k)][Math.Min(i, k)])];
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
                matrix[Math.Max(i, k)][Math.Min(i, k)] = i == k ? -inverse : swept[i] * inverse;
            }
        }

        for (int i = 0; i < size; i++)
        {
            matrix[i] = [.. matrix[i].Select(entry => -entry)];
        }

        return true;
    }
}
