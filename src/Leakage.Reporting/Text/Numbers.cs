using System.Globalization;

namespace Leakage.Reporting;

/// <summary>Numbers as text, the same in every culture and on every runtime.</summary>
internal static class Numbers
{
    public const int ShownDigits = 3;

    private const int MostShownDigits = 9;
    private const int ReliableDigits = 15;
    private const int StoredDigits = 12;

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
        if (!IsFinite(value))
        {
            return number;
        }

        return number == "1" ? "1 bit" : $"{number} bits";
    }

    /// <summary>Nearly all is never rounded to all.</summary>
    public static string Percent(double percent) => Shown(percent, DigitsToTellApart(percent, 100)) + "%";

    /// <summary>Enough digits that a loss just over its budget does not read as equal to it.</summary>
    public static int DigitsToTellApart(double first, double second)
    {
        for (int digits = ShownDigits; digits <= MostShownDigits; digits++)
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
        // Such as 1.23456789012345E+002.
        string[] parts = Math.Abs(value).ToString("E14", CultureInfo.InvariantCulture).Split('E');
        long mantissa = long.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        long lastKeptPlace = 1;
        for (int i = digits; i < ReliableDigits; i++)
        {
            lastKeptPlace *= 10;
        }

        string rounded = Integer((mantissa + (lastKeptPlace / 2)) / lastKeptPlace);

        // Rounding 999 up gains a digit.
        int carry = rounded.Length - digits;
        return (rounded.TrimEnd('0'), exponent + carry);
    }

    /// <summary>Rounds to significant digits, and writes an exponent only below ten to the given power, or if huge.</summary>
    private static string Significant(double value, int count, int smallestPlain)
    {
        if (value == 0)
        {
            return "0";
        }

        string sign = value < 0 ? "-" : "";
        (string digits, int exponent) = Round(value, count);
        if (exponent < smallestPlain || exponent >= ReliableDigits)
        {
            return $"{sign}{WithPoint(digits, 1)}e{Integer(exponent)}";
        }

        if (exponent < 0)
        {
            return $"{sign}0.{new string('0', -exponent - 1)}{digits}";
        }

        return sign + WithPoint(digits, exponent + 1);
    }

    private static string WithPoint(string digits, int whole) =>
        digits.Length > whole ? digits.Insert(whole, ".") : digits.PadRight(whole, '0');
}
