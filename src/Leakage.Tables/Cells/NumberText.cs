using System.Globalization;
using System.Text;

namespace Leakage.Tables;

/// <summary>A number as a spreadsheet shows it, read under one choice of decimal mark.</summary>
/// <param name="Digits">The invariant spelling, without grouping or needless zeros, and with the exponent if any.</param>
/// <param name="Currency">The currency sign or code, or an empty string.</param>
internal readonly record struct NumberText(string Digits, string Currency)
{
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

    /// <summary>NaN where the exponent is out of range.</summary>
    public double Value =>
        double.TryParse(Digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && !double.IsInfinity(value)
            ? (value == 0 ? 0 : value)
            : double.NaN;

    public static bool IsNumber(string text) => Parse(text, '.') is not null || Parse(text, ',') is not null;

    public static NumberText? Parse(string text, char decimalMark)
    {
        if (text.Length == 0)
        {
            return null;
        }

        var rest = Folding.Fold(text).Replace('\u2212', '-').Replace('\u2013', '-');
        var sign = TakeSign(ref rest);
        var currency = TakeCurrency(ref rest);
        sign ??= TakeSign(ref rest);
        var e = rest.IndexOf('E');
        var exponent = e < 0 ? "" : rest.Substring(e);
        var mantissa = Mantissa(e < 0 ? rest : rest.Substring(0, e), decimalMark);
        if (mantissa is null || (e >= 0 && !IsExponent(exponent)))
        {
            return null;
        }

        return new NumberText((mantissa == "0" ? "" : sign) + mantissa + exponent, currency);
    }

    private static bool IsExponent(string text)
    {
        var digits = text.Length > 1 && text[1] is '+' or '-' ? 2 : 1;
        return text.Length > digits && text.Skip(digits).All(Folding.IsDigit);
    }

    private static string? TakeSign(ref string text)
    {
        if (text.Length < 2)
        {
            return null;
        }

        var (before, after) = (text[0], text[text.Length - 1]) switch
        {
            ('(', ')') => (1, 1),
            ('-' or '+', _) => (1, 0),
            (_, '-') => (0, 1),
            _ => (0, 0),
        };
        var sign =
            before + after == 0 ? null
            : text[0] == '+' ? ""
            : "-";
        text = text.Substring(before, text.Length - before - after).Trim();
        return sign;
    }

    private static string TakeCurrency(ref string text)
    {
        if (text.Length < 2 || (Folding.IsDigit(text[0]) && Folding.IsDigit(text[text.Length - 1])))
        {
            return "";
        }

        var symbols = new[] { text[0], text[text.Length - 1] }
            .Where(c => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol)
            .Select(char.ToString);
        foreach (var currency in Currencies.Concat(symbols))
        {
            var leads = text.StartsWith(currency, StringComparison.Ordinal);
            if (leads || text.EndsWith(currency, StringComparison.Ordinal))
            {
                text = text.Substring(leads ? currency.Length : 0, text.Length - currency.Length).Trim();
                return currency;
            }
        }

        return "";
    }

    private static string? Mantissa(string text, char decimalMark)
    {
        var mark = text.IndexOf(decimalMark);
        var whole = Ungroup(mark < 0 ? text : text.Substring(0, mark));
        var fraction = mark < 0 ? "" : text.Substring(mark + 1);
        if (whole is null || whole.Length + fraction.Length == 0 || !fraction.All(Folding.IsDigit))
        {
            return null;
        }

        (whole, fraction) = (whole.TrimStart('0'), fraction.TrimEnd('0'));
        return new StringBuilder(whole.Length == 0 ? "0" : whole)
            .Append('.', fraction.Length == 0 ? 0 : 1)
            .Append(fraction)
            .ToString();
    }

    // Groups are of three digits, or in the Indian style of two before the last.
    private static string? Ungroup(string text)
    {
        var at = text.IndexOfAny([',', '.', ' ', '\'']);
        if (at < 0)
        {
            return text.All(Folding.IsDigit) ? text : null;
        }

        var groups = text.Split(text[at]);
        var inner = text[at] == ',' && groups.Length > 2 && groups[1].Length == 2 ? 2 : 3;
        var regular =
            at >= 1
            && at <= inner
            && text[0] != '0'
            && groups
                .Skip(1)
                .Select((group, i) => group.Length == (i == groups.Length - 2 ? 3 : inner))
                .All(fits => fits);
        var digits = string.Concat(groups);
        return regular && digits.All(Folding.IsDigit) ? digits : null;
    }
}
