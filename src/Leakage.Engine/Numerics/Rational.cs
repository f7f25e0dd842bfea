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
        (Numerator, Denominator) = (numerator / divisor, denominator / divisor);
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
        double magnitude = Math.Abs(value),
            rest = magnitude,
            top = 1,
            bottom = 0,
            lastTop = 0,
            lastBottom = 1;
        while (true)
        {
            double whole = Math.Floor(rest);
            (top, lastTop, bottom, lastBottom) = (whole * top + lastTop, top, whole * bottom + lastBottom, bottom);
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

    public double ToDouble()
    {
        if (Denominator.IsOne)
        {
            return (double)Numerator;
        }

        // Both parts can overflow a double although their quotient does not.
        int excess = (int)
            Math.Max(
                0,
                Math.Max(BigInteger.Log(BigInteger.Abs(Numerator) + 1, 2), BigInteger.Log(Denominator, 2)) - 1000
            );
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
