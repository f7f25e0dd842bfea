using System.Numerics;

namespace Leakage.Engine.Numerics;

/// <summary>Functions that keep their relative accuracy near zero, where a loss among millions of people lives.</summary>
internal static class Elementary
{
    public const double Ln2 = 0.6931471805599453;

    /// <summary>Every integer up to this is a double.</summary>
    public const double MaxExactInteger = 9007199254740992.0;

    /// <summary>Kahan's correction: the rounding error of 1 + x cancels in the quotient.</summary>
    public static double Log1p(double x)
    {
        double sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>e^x - 1, by Taylor's series near 0. It is called for every cell of a grid, so it is not MathNet's general loop.</summary>
    public static double Expm1(double x) =>
        Math.Abs(x) > 0.03
            ? Math.Exp(x) - 1
            : x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4 * (1 + x / 5 * (1 + x / 6 * (1 + x / 7 * (1 + x / 8)))))));

    public static Complex Log1p(Complex z)
    {
        double x = z.Real;
        double y = z.Imaginary;
        double modulus = x > -0.5 ? Log1p(x * (2 + x) + y * y) : Math.Log(Math.Max((1 + x) * (1 + x) + y * y, 1e-300));
        return new Complex(0.5 * modulus, Math.Atan2(y, 1 + x));
    }

    public static Complex Expm1(Complex z)
    {
        if (z.Real < -40)
        {
            return -1;
        }

        double grown = Expm1(z.Real);
#if NET
        var (sin, cos) = Math.SinCos(0.5 * z.Imaginary);
#else
        double sin = Math.Sin(0.5 * z.Imaginary);
        double cos = Math.Cos(0.5 * z.Imaginary);
#endif
        return new Complex(grown - 2 * sin * sin * (1 + grown), 2 * sin * cos * (1 + grown));
    }

    /// <summary>sin(x) - x.</summary>
    public static double SinLessIdentity(double x)
    {
        double s = x * x;
        return s > 0.04 ? Math.Sin(x) - x : -x * s / 6 * (1 - s / 20 * (1 - s / 42 * (1 - s / 72 * (1 - s / 110))));
    }

    /// <summary>-p ln p, continued as an odd function so that ripples around zero cancel.</summary>
    public static double EntropyTerm(double p) => p == 0 ? 0 : -p * Math.Log(Math.Abs(p));

    /// <summary>The capacity of a normal channel, in bits.</summary>
    public static double HalfLog2OnePlus(double signalToNoise) => 0.5 * Log1p(signalToNoise) / Ln2;

    /// <summary>Of two integers held in doubles.</summary>
    public static double Gcd(double a, double b) => MathNet.Numerics.Euclid.GreatestCommonDivisor((long)a, (long)b);

    /// <summary>0 if there are none.</summary>
    public static double Gcd(IEnumerable<double> integers) => integers.Aggregate(0.0, Gcd);

    public static bool IsFinite(double x) => !double.IsNaN(x) && !double.IsInfinity(x);

    public static bool IsExactInteger(double x) => Math.Abs(x) < MaxExactInteger && x == Math.Floor(x);

    public static double Clamp(double x, double low, double high) => Math.Max(low, Math.Min(high, x));

    /// <summary>A double, since the sizes asked for can be far beyond any array.</summary>
    public static double NextPowerOfTwo(double x)
    {
        double power = 1;
        while (power < x && power < 1e30)
        {
            power *= 2;
        }

        return power;
    }
}
