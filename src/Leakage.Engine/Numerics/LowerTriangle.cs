namespace Leakage.Engine.Numerics;

/// <summary>Symmetric matrices are kept as their lower triangle, in which row i has i + 1 entries.</summary>
internal static class LowerTriangle
{
    public static T[][] Create<T>(int size) => [.. Enumerable.Range(1, size).Select(length => new T[length])];

    /// <summary>An entry of the symmetric matrix, on either side of the diagonal.</summary>
    public static ref T Entry<T>(T[][] matrix, int row, int column) =>
        ref matrix[Math.Max(row, column)][Math.Min(row, column)];

    /// <summary>A copy of the given rows and columns, which ascend.</summary>
    public static T[][] Restrict<T>(T[][] matrix, int[] rows)
    {
        var kept = Create<T>(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                kept[i][j] = matrix[rows[i]][rows[j]];
            }
        }

        return kept;
    }

    /// <summary>The reverse of <see cref="Restrict"/>, with zeros on the other rows.</summary>
    public static T[][] Expand<T>(T[][] kept, int[] rows, int size)
    {
        var matrix = Create<T>(size);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[rows[i]][rows[j]] = kept[i][j];
            }
        }

        return matrix;
    }
}
