using System.Globalization;
using System.Numerics;

namespace Leakage.Engine.Numerics;

/// <summary>A fraction in lowest terms with a positive denominator.</summary>
internal readonly record struct Rational
{
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        var divisor = denominator.IsOne
            ? 1
            : BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / divisor;
        Denominator = denominator / divisor;
    }

    public static Rational Zero { get; } = BigInteger.Zero;

    public static Rational One { get; } = BigInteger.One;

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public bool IsZero => Numerator.IsZero;

    public static implicit operator Rational(BigInteger value) => new(value, 1);

    public static Rational operator +(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + new Rational(-b.Numerator, b.Denominator);

    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    /// <summary>
    /// The number that a programmer meant by a weight: 0.1 * 3 is three tenths and 1.0 / 3 is a third. Reading the
    /// rounding error as information would hide that two sums are multiples of each other.
    /// </summary>
    public static Rational Meant(double value)
    {
        if (value == Math.Floor(value))
        {
            return new Rational(new BigInteger(value), 1);
        }

        // Convergents of the continued fraction, while they are too simple to be a coincidence.
        double magnitude = Math.Abs(value);
        double rest = magnitude;
        double top = 1;
        double bottom = 0;
        double lastTop = 0;
        double lastBottom = 1;
        while (true)
        {
            double whole = Math.Floor(rest);
            (top, lastTop) = (whole * top + lastTop, top);
            (bottom, lastBottom) = (whole * bottom + lastBottom, bottom);
            if (!(Math.Max(top, 1) * bottom <= 1e12))
            {
                return Decimal(value);
            }

            if (Math.Abs(top / bottom - magnitude) <= 1e-15 * magnitude)
            {
                return new Rational(new BigInteger(top) * Math.Sign(value), new BigInteger(bottom));
            }

            rest = 1 / (rest - whole);
        }
    }

    public static BigInteger Lcm(BigInteger a, BigInteger b) => a / BigInteger.GreatestCommonDivisor(a, b) * b;

    public static BigInteger CommonDenominator(IEnumerable<Rational> fractions) =>
        fractions.Aggregate(BigInteger.One, (lcm, fraction) => Lcm(lcm, fraction.Denominator));

    /// <summary>The fraction with small parts that is congruent to a residue, by the extended Euclidean algorithm (Wang, 1981).</summary>
    public static Rational FromResidue(BigInteger residue, BigInteger modulus)
    {
        var remainder = BigInteger.Abs(residue);
        var lastRemainder = modulus;
        BigInteger factor = 1;
        BigInteger lastFactor = 0;
        while (2 * remainder * remainder > modulus)
        {
            var quotient = lastRemainder / remainder;
            (remainder, lastRemainder) = (lastRemainder - quotient * remainder, remainder);
            (factor, lastFactor) = (lastFactor - quotient * factor, factor);
        }

        return new Rational(remainder * residue.Sign, factor);
    }

    public double ToDouble()
    {
        if (Denominator.IsOne)
        {
            return (double)Numerator;
        }

        // Both parts can overflow a double although their quotient does not.
        double bits = BigInteger.Log(BigInteger.Max(BigInteger.Abs(Numerator) + 1, Denominator), 2);
        int excess = (int)Math.Max(0, bits - 1000);
        return (double)(Numerator >> excess) / (double)(Denominator >> excess);
    }

    private static Rational Decimal(double value)
    {
        string[] parts = value.ToString("E14", CultureInfo.InvariantCulture).Replace(".", "").Split('E');
        var digits = BigInteger.Parse(parts[0], CultureInfo.InvariantCulture);
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture) - 14;
        return exponent >= 0
            ? new Rational(digits * BigInteger.Pow(10, exponent), 1)
            : new Rational(digits, BigInteger.Pow(10, -exponent));
    }
}
