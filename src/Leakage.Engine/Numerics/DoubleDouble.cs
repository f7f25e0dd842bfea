namespace Leakage.Engine.Numerics;

/// <summary>An unevaluated sum of two doubles, good for about 31 digits (Dekker, 1971).</summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var high = Sum(a.High, b.High);
        return Sum(high.High, high.Low + a.Low + b.Low);
    }

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        double a1 = UpperHalf(a.High);
        double a2 = a.High - a1;
        double b1 = UpperHalf(b.High);
        double b2 = b.High - b1;
        double error = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
        return Sum(product, error + a.High * b.Low + a.Low * b.High);
    }

    public DoubleDouble Reciprocal()
    {
        DoubleDouble guess = 1 / High;
        return guess + guess * (1 - this * guess);
    }

    private static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b;
        double part = sum - a;
        return new DoubleDouble(sum, a - (sum - part) + (b - part));
    }

    private static double UpperHalf(double value)
    {
        double spread = 134217729.0 * value;
        return spread - (spread - value);
    }
}
