using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>G = A A' in exact integers, A being a design's columns.</summary>
internal sealed class GramMatrix
{
    private readonly double[][] rounded;
    private readonly double greatestEntry;

    /// <summary>Null where the doubles are exact.</summary>
    private readonly BigInteger[][]? large;

    public GramMatrix(Design design, WorkMeter meter)
    {
        rounded = Covariance.Of(design, null, meter);
        greatestEntry = rounded.Max(row => row[row.Length - 1]);

        // No partial sum exceeds the greatest diagonal entry.
        large = greatestEntry < Elementary.MaxExactInteger ? null : InBigIntegers(design, meter);
    }

    public BigInteger this[int row, int column] =>
        large is null ? (long)Rounded(row, column) : LowerTriangle.Entry(large, row, column);

    public double Rounded(int row, int column) => LowerTriangle.Entry(rounded, row, column);

    public long Remainder(int row, int column, long modulus) =>
        large is null ? (long)Rounded(row, column) % modulus : (long)(this[row, column] % modulus);

    /// <summary>Whether doubles hold exactly any combination of entries whose factors' sizes add up to this.</summary>
    public bool IsExactInDoubles(double totalFactor) =>
        large is null && totalFactor * greatestEntry < Elementary.MaxExactInteger;

    private static BigInteger[][] InBigIntegers(Design design, WorkMeter meter)
    {
        var gram = LowerTriangle.Create<BigInteger>(design.Rows);
        foreach (var column in design.Columns)
        {
            meter.Spend(2.0 * column.Rows.Length * column.Rows.Length);
            for (int i = 0; i < column.Rows.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    gram[column.Rows[i]][column.Rows[j]] += column.Exact(i) * column.Exact(j);
                }
            }
        }

        return gram;
    }
}
