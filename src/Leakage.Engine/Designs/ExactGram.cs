using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>
/// Exact linear algebra on G = A A', A being a design's columns. G is factorised modulo a prime, which proves rows
/// independent; every claim of dependence is then lifted to fractions (Dixon, 1982) and verified in integers.
/// </summary>
internal sealed class ExactGram
{
    /// <summary>Primes near 2^20: a sum of 8,000 products of residues is exact in a double, so the vector kernels serve.</summary>
    private static readonly long[] Primes = [1048573, 1048571, 1048559, 1048549, 1048517, 1048507];

    private const double MaxWork = 3e8;

    private readonly double[][] small;
    private readonly BigInteger[][]? large;
    private readonly WorkMeter meter;
    private readonly List<int> basis = [];
    private readonly double[][] lower;
    private readonly List<long> pivotInverses = [];
    private long prime;
    private double work;

    public ExactGram(Design design, WorkMeter meter)
    {
        (this.meter, lower) = (meter, new double[design.Rows][]);
        small = Covariance.Of(design, null, meter);

        // No partial sum exceeds the greatest diagonal entry, so below 2^53 the doubles are exact.
        large = Array.TrueForAll(small, row => row[row.Length - 1] < Elementary.MaxExactInteger)
            ? null
            : Gram(design, meter);

        // Small sums go first, so that recipes and the dependent totals come out short.
        int[] order = [.. Enumerable.Range(0, design.Rows).OrderBy(row => small[row][row])];
        foreach (long candidate in Primes)
        {
            Factorise(candidate, order, design.Columns.Length);
            if (
                basis.Count == design.Columns.Length
                || order
                    .Except(basis)
                    .All(row => Solve([.. basis.Select(other => Entry(row, other))], Entry(row, row)) is not null)
            )
            {
                return;
            }
        }

        throw new NotSupportedException(
            FormattableString.Invariant(
                $"Deciding exactly which of {design.Rows} linked executions follow from the others takes more than the limit of {MaxWork:N0} operations."
            )
        );
    }

    /// <summary>Independent rows that span all the others.</summary>
    public IReadOnlyList<int> Basis => basis;

    /// <summary>
    /// The combination of outputs that is 1 on this column and 0 on all others, which exists just when a' G^-1 a = 1.
    /// Null if there is none, or past the work limit.
    /// </summary>
    public Recipe? Isolate(Direction column) =>
        Solve(
            [
                .. basis.Select(row =>
                    Array.BinarySearch(column.Rows, row) is >= 0 and var entry ? column.Exact(entry) : 0
                ),
            ],
            1
        )
            is { } solution
            ? Recipe.Of(
                solution
                    .Select((coefficient, slot) => (basis[slot], coefficient))
                    .Where(term => !term.coefficient.IsZero)
            )
            : null;

    private static BigInteger[][] Gram(Design design, WorkMeter meter)
    {
        var gram = Kernels.Triangle<BigInteger>(design.Rows);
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

    /// <summary>The fraction with small parts that is congruent to a residue, by the extended Euclidean algorithm.</summary>
    private static Rational Reconstruct(BigInteger residue, BigInteger modulus)
    {
        BigInteger remainder = BigInteger.Abs(residue),
            lastRemainder = modulus,
            factor = 1,
            lastFactor = 0;
        while (2 * remainder * remainder > modulus)
        {
            var quotient = lastRemainder / remainder;
            (remainder, lastRemainder, factor, lastFactor) = (
                lastRemainder - quotient * remainder,
                remainder,
                lastFactor - quotient * factor,
                factor
            );
        }

        return new Rational(remainder * residue.Sign, factor);
    }

    private BigInteger Entry(int a, int b) =>
        large?[Math.Max(a, b)][Math.Min(a, b)] ?? (long)small[Math.Max(a, b)][Math.Min(a, b)];

    private long Reduce(long value) => value % prime is var rest && rest < 0 ? rest + prime : rest;

    private long Residue(BigInteger value) => Reduce((long)(value % prime));

    private long Residue(int a, int b) =>
        large is null ? Reduce((long)small[Math.Max(a, b)][Math.Min(a, b)]) : Residue(Entry(a, b));

    /// <summary>L D L' without pivoting: G is positive semi-definite, so a zero pivot marks a dependent row.</summary>
    private void Factorise(long modulus, int[] order, int columns)
    {
        prime = modulus;
        basis.Clear();
        pivotInverses.Clear();
        foreach (int row in order.TakeWhile(_ => basis.Count < columns))
        {
            double[] scaled = new double[basis.Count],
                multipliers = new double[basis.Count];
            for (int slot = 0; slot < scaled.Length; slot++)
            {
                scaled[slot] = Residue(row, basis[slot]);
            }

            Forward(scaled);
            for (int slot = 0; slot < scaled.Length; slot++)
            {
                multipliers[slot] = (long)scaled[slot] * pivotInverses[slot] % prime;
            }

            long pivot = Reduce(Residue(row, row) - (long)Kernels.Dot(scaled, multipliers, 0, scaled.Length));
            if (pivot != 0)
            {
                lower[basis.Count] = multipliers;
                basis.Add(row);
                pivotInverses.Add((long)BigInteger.ModPow(pivot, prime - 2, prime));
            }
        }
    }

    private double[] Forward(double[] vector)
    {
        meter.Spend(vector.Length * (vector.Length / 64.0 + 2));
        Kernels.Substitute(vector, lower, 0, vector.Length, prime);
        return vector;
    }

    /// <summary>The solution of G x = b modulo the prime, in digits centred on 0.</summary>
    private double[] Digits(BigInteger[] right)
    {
        double[] x = Forward([.. right.Select(value => (double)Residue(value))]);
        for (int k = 0; k < x.Length; k++)
        {
            x[k] = (long)x[k] * pivotInverses[k] % prime;
        }

        for (int k = x.Length - 1; k >= 0; k--)
        {
            long digit = Reduce((long)x[k]);
            x[k] = 2 * digit > prime ? digit - prime : digit;
            Kernels.AddScaled(x, -x[k], lower[k], digit == 0 ? 0 : k);
        }

        return x;
    }

    /// <summary>The x with G x = b, if b' x equals <paramref name="expected"/>.</summary>
    private Rational[]? Solve(BigInteger[] right, BigInteger expected)
    {
        BigInteger[] residual = right,
            solution = new BigInteger[right.Length];
        BigInteger modulus = 1;
        for (int step = 1; work < MaxWork; step++)
        {
            BigInteger[] digits = [.. Digits(residual).Select(digit => new BigInteger(digit))];
            solution = [.. solution.Select((known, k) => digits[k].IsZero ? known : known + digits[k] * modulus)];
            modulus *= prime;
            if (!((Dot(solution) - expected) % modulus).IsZero)
            {
                return null;
            }

            if ((step & (step - 1)) == 0 && Verified(solution, modulus, step) is { } exact)
            {
                return exact;
            }

            residual = [.. Multiply(digits, 1).Select((product, k) => (residual[k] - product) / prime)];
        }

        return null;

        BigInteger Dot(BigInteger[] x) =>
            x.Select((value, k) => value * right[k]).Aggregate(BigInteger.Zero, BigInteger.Add);

        Rational[]? Verified(BigInteger[] residues, BigInteger modulus, int words)
        {
            var fractions = new Rational[residues.Length];
            BigInteger denominator = 1;
            for (int k = 0; k < residues.Length; k++)
            {
                // With the denominator so far taken out, most entries are small integers at once.
                var scaled = residues[k] * denominator % modulus;
                var fraction = Reconstruct(
                    2 * BigInteger.Abs(scaled) > modulus ? scaled - scaled.Sign * modulus : scaled,
                    modulus
                );
                fractions[k] = new Rational(fraction.Numerator, denominator *= fraction.Denominator);
                if (denominator > modulus)
                {
                    return null;
                }
            }

            BigInteger[] numerators =
            [
                .. fractions.Select(fraction => fraction.Numerator * (denominator / fraction.Denominator)),
            ];
            return
                Dot(numerators) == denominator * expected
                && Multiply(numerators, words).SequenceEqual(right.Select(value => value * denominator))
                ? fractions
                : null;
        }
    }

    private BigInteger[] Multiply(BigInteger[] x, int words)
    {
        // Nearly always the coefficients are small enough for exact sums in doubles.
        int[] support = [.. Enumerable.Range(0, x.Length).Where(k => !x[k].IsZero)];
        if (
            large is null
            && support.Sum(k => Math.Abs((double)x[k])) * small.Max(row => row[row.Length - 1])
                < Elementary.MaxExactInteger
        )
        {
            double[] factors = [.. support.Select(k => (double)x[k])];
            work += x.Length * (1 + support.Length / 16.0);
            meter.Spend(x.Length * (1 + support.Length / 16.0));
            return [.. basis.Select(row => new BigInteger((long)RowTimes(row, support, factors)))];
        }

        var product = new BigInteger[x.Length];
        foreach (int k in support)
        {
            work += x.Length * (1 + words / 8.0);
            meter.Spend(x.Length);
            for (int i = 0; i < x.Length; i++)
            {
                product[i] += Entry(basis[i], basis[k]) is { IsZero: false } entry ? entry * x[k] : 0;
            }
        }

        return product;
    }

    private double RowTimes(int row, int[] slots, double[] factors)
    {
        double sum = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            int other = basis[slots[i]];
            sum += factors[i] * small[Math.Max(row, other)][Math.Min(row, other)];
        }

        return sum;
    }
}
