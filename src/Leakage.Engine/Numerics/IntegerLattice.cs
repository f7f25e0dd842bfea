using System.Numerics;

namespace Leakage.Engine.Numerics;

/// <summary>The integer combinations of some vectors, kept as a triangular basis: vector i starts at entry i.</summary>
internal sealed class IntegerLattice(BigInteger[]?[] basis)
{
    public IntegerLattice(int dimensions)
        : this(new BigInteger[dimensions][]) { }

    public bool HasFullRank => Array.TrueForAll(basis, vector => vector is not null);

    /// <summary>Whether every integer vector is a member.</summary>
    public bool IsEverything =>
        basis.Select((vector, i) => vector is not null && vector[i].IsOne).All(isUnit => isUnit);

    /// <summary>Basis vectors are replaced, never changed, so a copy shares them.</summary>
    public IntegerLattice Copy() => new([.. basis]);

    public void Add(BigInteger[] vector, WorkMeter meter)
    {
        for (int i = 0; i < basis.Length; i++)
        {
            if (vector[i].IsZero)
            {
                continue;
            }

            // Euclid's algorithm on the leading entries leaves their divisor in the basis, and 0 in the vector.
            var kept = basis[i] ?? new BigInteger[basis.Length];
            while (!vector[i].IsZero)
            {
                if (kept[i].IsZero || BigInteger.Abs(vector[i]) < BigInteger.Abs(kept[i]))
                {
                    (kept, vector) = (vector, kept);
                }

                vector = Subtract(vector, vector[i] / kept[i], kept, meter);
            }

            if (!ReferenceEquals(kept, basis[i]))
            {
                basis[i] = Reduced(kept[i].Sign < 0 ? [.. kept.Select(BigInteger.Negate)] : kept, i + 1, meter);
            }
        }
    }

    /// <summary>A vector's coordinates in a basis of full rank: all whole just when it is a member.</summary>
    public Rational[] Coordinates(BigInteger[] vector, WorkMeter meter)
    {
        Rational[] rest = [.. vector.Select(entry => (Rational)entry)];
        for (int i = 0; i < basis.Length; i++)
        {
            var own = basis[i]!;
            rest[i] *= new Rational(1, own[i]);
            meter.Spend(rest[i].IsZero ? 1 : 4 * basis.Length);
            for (int j = i + 1; j < basis.Length && !rest[i].IsZero; j++)
            {
                rest[j] = own[j].IsZero ? rest[j] : rest[j] - rest[i] * own[j];
            }
        }

        return rest;
    }

    private static BigInteger[] Subtract(BigInteger[] vector, BigInteger times, BigInteger[] other, WorkMeter meter)
    {
        if (times.IsZero)
        {
            return vector;
        }

        meter.Spend(vector.Length * (1 + BigInteger.Log(BigInteger.Abs(times)) / 8));
        BigInteger[] difference = [.. vector];
        for (int i = 0; i < vector.Length; i++)
        {
            difference[i] = other[i].IsZero ? vector[i] : vector[i] - times * other[i];
        }

        return difference;
    }

    /// <summary>Keeps entries from growing.</summary>
    private BigInteger[] Reduced(BigInteger[] vector, int from, WorkMeter meter)
    {
        for (int i = from; i < basis.Length; i++)
        {
            vector = basis[i] is { } other ? Subtract(vector, vector[i] / other[i], other, meter) : vector;
        }

        return vector;
    }
}
