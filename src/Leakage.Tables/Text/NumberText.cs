using System.Globalization;

namespace Leakage.Tables;

/// <summary>A number as a spreadsheet shows it, read under one choice of decimal mark.</summary>
/// <param name="Digits">The invariant spelling, without grouping or needless zeros, and with the exponent if any.</param>
/// <param name="Currency">The currency sign or code, or an empty string.</param>
internal readonly record struct NumberText(string Digits, string Currency)
{
    /// <summary>Every whole number of this many digits has a double of its own.</summary>
    public const int ExactDigits = 15;

    private const char MinusSign = '\u2212';
    private const char EnDash = '\u2013';

    // A list, since any three letters would turn a grade such as "LVL 3" into a number.
    private static readonly string[] Currencies =
    [
        "US$",
        "CA$",
        "AU$",
        "NZ$",
        "HK$",
        "R$",
        "A$",
        "C$",
        "USD",
        "EUR",
        "GBP",
        "CHF",
        "JPY",
        "CNY",
        "INR",
        "CAD",
        "AUD",
        "NZD",
        "SEK",
        "NOK",
        "DKK",
        "PLN",
        "CZK",
        "BRL",
        "KR.",
        "KR",
        "Z\u0141",
        "K\u010C",
    ];

    /// <summary>Null where the exponent is out of range.</summary>
    public double? Value
    {
        get
        {
            bool isParsed = double.TryParse(Digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            if (!isParsed || double.IsInfinity(value))
            {
                return null;
            }

            // Negative zero would be a key of its own.
            return value == 0 ? 0 : value;
        }
    }

    public static bool IsNumber(string text) => Parse(text, '.') is not null || Parse(text, ',') is not null;

    public static NumberText? Parse(string text, char decimalMark)
    {
        if (text.Length == 0)
        {
            return null;
        }

        // The sign stands outside the currency in -$3, and inside it in $-3.
        string rest = Folding.Fold(text).Replace(MinusSign, '-').Replace(EnDash, '-');
        string? sign = TakeSign(ref rest);
        string currency = TakeCurrency(ref rest);
        sign ??= TakeSign(ref rest);
        string exponent = TakeExponent(ref rest);
        string? mantissa = ParseMantissa(rest, decimalMark);
        if (mantissa is null || (exponent.Length > 0 && !IsExponent(exponent)))
        {
            return null;
        }

        string signed = mantissa == "0" ? mantissa : sign + mantissa;
        return new NumberText(signed + exponent, currency);
    }

    /// <summary>Removes a sign, and returns "-" for a minus, "" for a plus and null for none.</summary>
    private static string? TakeSign(ref string text)
    {
        if (text.Length < 2)
        {
            return null;
        }

        char first = text[0];
        char last = text[text.Length - 1];
        if (first == '(' && last == ')')
        {
            text = Cut(text, fromStart: 1, fromEnd: 1);
            return "-";
        }

        if (first is '-' or '+')
        {
            text = Cut(text, fromStart: 1, fromEnd: 0);
            return first == '-' ? "-" : "";
        }

        if (last == '-')
        {
            text = Cut(text, fromStart: 0, fromEnd: 1);
            return "-";
        }

        return null;
    }

    private static string TakeCurrency(ref string text)
    {
        if (text.Length < 2)
        {
            return "";
        }

        char[] ends = [text[0], text[text.Length - 1]];
        if (ends.All(Folding.IsDigit))
        {
            return "";
        }

        var symbols = ends.Where(c => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol);
        foreach (string currency in Currencies.Concat(symbols.Select(char.ToString)))
        {
            if (text.StartsWith(currency, StringComparison.Ordinal))
            {
                text = Cut(text, fromStart: currency.Length, fromEnd: 0);
                return currency;
            }

            if (text.EndsWith(currency, StringComparison.Ordinal))
            {
                text = Cut(text, fromStart: 0, fromEnd: currency.Length);
                return currency;
            }
        }

        return "";
    }

    private static string TakeExponent(ref string text)
    {
        int start = text.IndexOf('E');
        if (start < 0)
        {
            return "";
        }

        string exponent = text.Substring(start);
        text = text.Substring(0, start);
        return exponent;
    }

    private static string Cut(string text, int fromStart, int fromEnd) =>
        text.Substring(fromStart, text.Length - fromStart - fromEnd).Trim();

    private static bool IsExponent(string text)
    {
        bool hasSign = text.Length > 1 && text[1] is '+' or '-';
        string digits = text.Substring(hasSign ? 2 : 1);
        return digits.Length > 0 && digits.All(Folding.IsDigit);
    }

    private static string? ParseMantissa(string text, char decimalMark)
    {
        string[] parts = text.Split([decimalMark], count: 2);
        string? whole = RemoveGrouping(parts[0]);
        string fraction = parts.Length == 2 ? parts[1] : "";
        if (whole is null || whole.Length + fraction.Length == 0 || !(whole + fraction).All(Folding.IsDigit))
        {
            return null;
        }

        whole = whole.TrimStart('0').PadLeft(1, '0');
        fraction = fraction.TrimEnd('0');
        return fraction.Length == 0 ? whole : $"{whole}.{fraction}";
    }

    /// <summary>Null unless the groups are of three digits, or in the Indian style of two before the last.</summary>
    private static string? RemoveGrouping(string text)
    {
        int firstSeparator = text.IndexOfAny([',', '.', ' ', '\'']);
        if (firstSeparator < 0)
        {
            return text;
        }

        char separator = text[firstSeparator];
        string[] groups = text.Split(separator);
        bool isIndian = separator == ',' && groups.Length > 2 && groups[1].Length == 2;
        int groupLength = isIndian ? 2 : 3;

        bool firstFits = groups[0].Length >= 1 && groups[0].Length <= groupLength && text[0] != '0';
        bool middleFits = groups.Skip(1).Take(groups.Length - 2).All(group => group.Length == groupLength);
        bool lastFits = groups[groups.Length - 1].Length == 3;
        return firstFits && middleFits && lastFits ? string.Concat(groups) : null;
    }
}
