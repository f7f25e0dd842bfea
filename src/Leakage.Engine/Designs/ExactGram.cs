using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>
/// Exact linear algebra on G = A A', A being a design's columns. G is factorised modulo a prime, which proves rows
/// independent; every claim of dependence is then lifted to fractions (Dixon, 1982) and verified in integers.
/// </summary>
internal sealed class ExactGram
{
    private const double MaxWork = 3e8;

    private readonly GramMatrix gram;
    private readonly ModularFactors factors;
    private readonly WorkMeter meter;
    private double work;

    public ExactGram(Design design, WorkMeter meter)
    {
        this.meter = meter;
        gram = new GramMatrix(design, meter);

        // Small sums go first, so that recipes and the dependent totals come out short.
        int[] order = [.. Enumerable.Range(0, design.Rows).OrderBy(row => gram.Rounded(row, row))];
        foreach (long prime in ModularFactors.Primes)
        {
            factors = new ModularFactors(gram, prime, order, design.Columns.Length, meter);
            if (Basis.Count == design.Columns.Length || order.Except(Basis).All(FollowsFromBasis))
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
    public IReadOnlyList<int> Basis => factors.Basis;

    /// <summary>
    /// The combination of outputs that is 1 on this column and 0 on all others, which exists just when a' G^-1 a = 1.
    /// Null if there is none, or past the work limit.
    /// </summary>
    public Recipe? Isolate(Direction column)
    {
        var solution = Solve([.. Basis.Select(column.ExactOnRow)], expected: 1);
        return solution is null ? null : Recipe.Of(solution.Select((coefficient, slot) => (Basis[slot], coefficient)));
    }

    private static BigInteger Dot(BigInteger[] a, BigInteger[] b) =>
        a.Zip(b, BigInteger.Multiply).Aggregate(BigInteger.Zero, BigInteger.Add);

    /// <summary>The fractions with these residues, or null where the modulus is still too small to tell.</summary>
    private static Rational[]? ToFractions(BigInteger[] residues, BigInteger modulus)
    {
        var fractions = new Rational[residues.Length];
        BigInteger denominator = 1;
        for (int k = 0; k < residues.Length; k++)
        {
            // With the denominator so far taken out, most entries are small integers at once.
            var scaled = residues[k] * denominator % modulus;
            var centred = 2 * BigInteger.Abs(scaled) > modulus ? scaled - scaled.Sign * modulus : scaled;
            var fraction = Rational.FromResidue(centred, modulus);
            denominator *= fraction.Denominator;
            fractions[k] = new Rational(fraction.Numerator, denominator);
            if (denominator > modulus)
            {
                return null;
            }
        }

        return fractions;
    }

    private bool FollowsFromBasis(int row) =>
        Solve([.. Basis.Select(other => gram[row, other])], gram[row, row]) is not null;

    /// <summary>The x with G x = b, if b' x equals <paramref name="expected"/>. Each step finds one more digit of x, in base prime.</summary>
    private Rational[]? Solve(BigInteger[] right, BigInteger expected)
    {
        var residual = right;
        var solution = new BigInteger[right.Length];
        BigInteger modulus = 1;
        for (int step = 1; work < MaxWork; step++)
        {
            var digits = factors.Solve(residual);
            solution = [.. solution.Select((known, k) => digits[k].IsZero ? known : known + digits[k] * modulus)];
            modulus *= factors.Prime;
            if (!((Dot(solution, right) - expected) % modulus).IsZero)
            {
                return null;
            }

            bool isPowerOfTwo = (step & (step - 1)) == 0;
            if (
                isPowerOfTwo
                && ToFractions(solution, modulus) is { } fractions
                && IsSolution(fractions, right, expected, step)
            )
            {
                return fractions;
            }

            residual = [.. Multiply(digits, 1).Select((product, k) => (residual[k] - product) / factors.Prime)];
        }

        return null;
    }

    private bool IsSolution(Rational[] x, BigInteger[] right, BigInteger expected, int digits)
    {
        var denominator = Rational.CommonDenominator(x);
        var numerators = Array.ConvertAll(x, fraction => fraction.Numerator * (denominator / fraction.Denominator));
        return Dot(numerators, right) == denominator * expected
            && Multiply(numerators, digits).SequenceEqual(right.Select(value => value * denominator));
    }

    /// <summary>G x on the basis, for entries of about so many digits.</summary>
    private BigInteger[] Multiply(BigInteger[] x, int digits)
    {
        // Nearly always the coefficients are small enough for exact sums in doubles.
        int[] slots = [.. Enumerable.Range(0, x.Length).Where(slot => !x[slot].IsZero)];
        double[] entries = Array.ConvertAll(slots, slot => (double)x[slot]);
        if (gram.IsExactInDoubles(entries.Sum(Math.Abs)))
        {
            work += x.Length * (1 + slots.Length / 16.0);
            meter.Spend(x.Length * (1 + slots.Length / 16.0));
            return [.. Basis.Select(row => new BigInteger((long)RowTimes(row, slots, entries)))];
        }

        var product = new BigInteger[x.Length];
        foreach (int slot in slots)
        {
            work += x.Length * (1 + digits / 8.0);
            meter.Spend(x.Length);
            for (int i = 0; i < x.Length; i++)
            {
                product[i] += gram[Basis[i], Basis[slot]] * x[slot];
            }
        }

        return product;
    }

    private double RowTimes(int row, int[] slots, double[] entries)
    {
        double sum = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            sum += entries[i] * gram.Rounded(row, factors.Basis[slots[i]]);
        }

        return sum;
    }
}
