using System.Globalization;
using Leakage.Tables;

namespace Leakage.Studies.Common;

/// <summary>Figures and lists for messages, the same in every culture.</summary>
internal static class Words
{
    /// <summary>9999, but 10,000.</summary>
    public static string Count(long count) => count.ToString(count < 10_000 ? "0" : "N0", CultureInfo.InvariantCulture);

    public static string Counted(long count, string one, string several) =>
        $"{Count(count)} {(count == 1 ? one : several)}";

    public static string People(long count) => Counted(count, "person", "people");

    /// <summary>To so many significant digits, or to more where that avoids an exponent: 57000, not 5.7E+04.</summary>
    public static string Number(double value, int digits = 4)
    {
        if (value is >= 1000 and < 1e15)
        {
            int wholeDigits = (int)Math.Log10(value) + 1;
            digits = Math.Max(digits, wholeDigits);
        }

        double withoutNegativeZero = value + 0.0;
        return withoutNegativeZero.ToString("G" + Count(digits), CultureInfo.InvariantCulture);
    }

    public static string Bits(double bits) =>
        double.IsInfinity(bits) ? "unboundedly many bits" : Number(bits) + " bits";

    public static string Percent(double percent) => Number(percent, 3) + "%";

    /// <summary>'a', 'b' and 'c', or 'a', 'b' and 7 more.</summary>
    public static string Names(IEnumerable<string> names, int most = 4) =>
        List([.. names.Select(name => $"'{name}'")], most);

    /// <summary>a, b and c, or a, b and 7 more.</summary>
    public static string List(IReadOnlyList<string> items, int most = 4)
    {
        if (items.Count <= 1)
        {
            return string.Concat(items);
        }

        int beforeAnd = Math.Min(items.Count, most) - 1;
        string last = items.Count <= most ? items[beforeAnd] : $"{Count(items.Count - beforeAnd)} more";
        return $"{string.Join(", ", items.Take(beforeAnd))} and {last}";
    }

    /// <summary>What to say after a name that is not known.</summary>
    public static string Suggestion(string name, IReadOnlyCollection<string> known)
    {
        if (Spelling.Nearest(name, known, 1) is [var nearest])
        {
            return $" Did you mean '{nearest}'?";
        }

        if (known.Count == 0)
        {
            return "";
        }

        var sorted = known.Distinct().OrderBy(other => other, StringComparer.Ordinal);
        return $" Known: {Names(sorted, most: 6)}.";
    }

    /// <summary>The path may come from another operating system, so both separators count.</summary>
    public static string FileName(string path) => path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);
}
