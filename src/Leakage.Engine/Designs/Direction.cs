using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>
/// A direction in the space of outputs: integers without a common divisor, the first positive, on ascending rows.
/// Cohorts whose weights are multiples of each other share one.
/// </summary>
internal readonly struct Direction : IEquatable<Direction>
{
    private readonly BigInteger[]? large;

    private Direction(int[] rows, double[] values, BigInteger[]? large)
    {
        Rows = rows;
        Values = values;
        this.large = large;
    }

    public int[] Rows { get; }

    /// <summary>Rounded unless <see cref="IsSmall"/>.</summary>
    public double[] Values { get; }

    public bool IsSmall => large is null;

    /// <summary>The direction of some weights, none of them 0, and the factor that gives them back: null for 1.</summary>
    public static (Direction Direction, Rational? Factor) Of(int[] rows, double[] weights)
    {
        bool arePrimitive = weights[0] == 1;
        for (int i = 1; i < weights.Length && arePrimitive; i++)
        {
            arePrimitive = Elementary.IsExactInteger(weights[i]);
        }

        if (arePrimitive)
        {
            return (new Direction(rows, weights, null), null);
        }

        Rational[] exact = [.. weights.Select(Rational.Meant)];
        var denominator = Rational.CommonDenominator(exact);
        var numerators = exact.Select(weight => weight.Numerator);
        var divisor = Math.Sign(weights[0]) * numerators.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
        var integers = Array.ConvertAll(exact, weight =>
            weight.Numerator / divisor * (denominator / weight.Denominator)
        );
        double[] values = [.. integers.Select(integer => (double)integer)];
        return (
            new Direction(rows, values, values.All(Elementary.IsExactInteger) ? null : integers),
            new Rational(divisor, denominator)
        );
    }

    public BigInteger Exact(int entry) => large?[entry] ?? (long)Values[entry];

    public BigInteger ExactOnRow(int row)
    {
        int entry = Array.BinarySearch(Rows, row);
        return entry >= 0 ? Exact(entry) : 0;
    }

    /// <summary>The same direction with its rows renumbered, in the same order.</summary>
    public Direction Renumbered(int[] numbers) => new([.. Rows.Select(row => numbers[row])], Values, large);

    /// <summary>Only the rows that have a slot. If those span the rest, different directions stay different.</summary>
    public Direction Restricted(int[] slots)
    {
        int[] rows = Rows;
        return new(Kept(rows), Kept(Values), large is null ? null : Kept(large));

        T[] Kept<T>(T[] entries) => [.. entries.Where((_, entry) => slots[rows[entry]] >= 0)];
    }

    public double Dot(double[] byRow)
    {
        double sum = 0;
        for (int i = 0; i < Rows.Length; i++)
        {
            sum += Values[i] * byRow[Rows[i]];
        }

        return sum;
    }

    /// <summary>The entries on the rows that have a slot.</summary>
    public BigInteger[] Dense(int[] slots, int rank)
    {
        var dense = new BigInteger[rank];
        for (int i = 0; i < Rows.Length; i++)
        {
            if (slots[Rows[i]] >= 0)
            {
                dense[slots[Rows[i]]] = Exact(i);
            }
        }

        return dense;
    }

    public bool Equals(Direction other)
    {
        bool same = Rows.Length == other.Rows.Length && IsSmall == other.IsSmall;
        for (int i = 0; same && i < Rows.Length; i++)
        {
            same = Rows[i] == other.Rows[i] && Values[i] == other.Values[i] && (IsSmall || Exact(i) == other.Exact(i));
        }

        return same;
    }

    public override bool Equals(object? obj) => obj is Direction other && Equals(other);

    public override int GetHashCode()
    {
        long hash = 0;
        for (int i = 0; i < Rows.Length; i++)
        {
            hash = unchecked((hash + Rows[i] + BitConverter.DoubleToInt64Bits(Values[i])) * 0x5851F42D4C957F2D);
            hash ^= hash >>> 29;
        }

        return (int)hash;
    }
}
