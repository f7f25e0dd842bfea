using System.Globalization;

namespace Leakage.Reporting;

/// <summary>Numbers as text, the same in every culture and on every runtime.</summary>
internal static class Numbers
{
    private const int ReliableDigits = 15;
    private const int StoredDigits = 12;
    private const int ShownDigits = 3;

    public static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);

    public static string Integer(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Count(long value) => value.ToString("#,0", CultureInfo.InvariantCulture);

    public static string Count(long value, string one, string many) => $"{Count(value)} {(value == 1 ? one : many)}";

    public static string People(long value) => Count(value, "person", "people");

    public static string Executions(long value) => Count(value, "execution", "executions");

    /// <summary>A finite number for programs to read.</summary>
    public static string Stored(double value) => Significant(value, StoredDigits, smallestPlain: -6);

    /// <summary>A number for people to read, who may not know exponents.</summary>
    public static string Shown(double value, int digits = ShownDigits) =>
        value switch
        {
            double.NaN => "unknown",
            double.PositiveInfinity => "unlimited",
            double.NegativeInfinity => "minus infinity",
            _ => Significant(value, digits, smallestPlain: -10),
        };

    public static string Bits(double value, int digits = ShownDigits)
    {
        string number = Shown(value, digits);
        return !IsFinite(value) ? number
            : number == "1" ? "1 bit"
            : $"{number} bits";
    }

    /// <summary>Nearly all is never rounded to all.</summary>
    public static string Percent(double percent) => Shown(percent, DigitsToTellApart(percent, 100)) + "%";

    /// <summary>Enough digits that a loss just over its budget does not read as equal to it.</summary>
    public static int DigitsToTellApart(double first, double second)
    {
        for (int digits = ShownDigits; digits <= 9; digits++)
        {
            if (Shown(first, digits) != Shown(second, digits))
            {
                return digits;
            }
        }

        return ShownDigits;
    }

    /// <summary>A position in a drawing, to a tenth.</summary>
    public static string Coordinate(double value) => Stored(Math.Round(value * 10) / 10);

    /// <summary>
    /// Rounds to a whole number without trailing zeros and the power of ten of its first digit.
    /// .NET Framework rounds to 15 digits and then again, .NET only once; starting from 15 makes them agree.
    /// </summary>
    public static (string Digits, int Exponent) Round(double value, int digits)
    {
        string[] parts = Math.Abs(value).ToString("E14", CultureInfo.InvariantCulture).Split('E');
        long mantissa = long.Parse(parts[0].Remove(1, 1), CultureInfo.InvariantCulture);
        long unit = 1;
        for (int i = digits; i < ReliableDigits; i++)
        {
            unit *= 10;
        }

        string rounded = Integer((mantissa + (unit / 2)) / unit);
        int carry = rounded.Length - digits;
        return (rounded.TrimEnd('0'), int.Parse(parts[1], CultureInfo.InvariantCulture) + carry);
    }

    private static string Significant(double value, int count, int smallestPlain)
    {
        if (value == 0)
        {
            return "0";
        }

        (string digits, int exponent) = Round(value, count);
        string magnitude =
            exponent < smallestPlain || exponent >= ReliableDigits ? $"{WithPoint(digits, 1)}e{Integer(exponent)}"
            : exponent < 0 ? "0." + new string('0', -exponent - 1) + digits
            : WithPoint(digits, exponent + 1);
        return value < 0 ? "-" + magnitude : magnitude;
    }

    private static string WithPoint(string digits, int whole) =>
        digits.Length > whole ? digits.Insert(whole, ".") : digits.PadRight(whole, '0');
}
