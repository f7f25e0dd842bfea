using System.Globalization;
using Leakage.Tables;

namespace Leakage.Studies.Common;

/// <summary>Figures and lists for messages, the same in every culture.</summary>
internal static class Words
{
    public static string Count(long count) => count.ToString(count < 10_000 ? "0" : "N0", CultureInfo.InvariantCulture);

    public static string Counted(long count, string one, string several) =>
        $"{Count(count)} {(count == 1 ? one : several)}";

    public static string People(long count) => Counted(count, "person", "people");

    public static string Number(double value, int digits = 4) =>
        (value + 0.0).ToString(
            "G" + Count(value is >= 1000 and < 1e15 ? Math.Max(digits, (int)Math.Log10(value) + 1) : digits),
            CultureInfo.InvariantCulture
        );

    public static string Bits(double bits) =>
        double.IsInfinity(bits) ? "unboundedly many bits" : Number(bits) + " bits";

    public static string Percent(double percent) => Number(percent, 3) + "%";

    /// <summary>'a', 'b' and 'c', or 'a', 'b' and 7 more.</summary>
    public static string Names(IEnumerable<string> names, int most = 4) =>
        List([.. names.Select(name => $"'{name}'")], most);

    public static string List(IReadOnlyList<string> items, int most = 4) =>
        items.Count <= 1 ? string.Concat(items)
        : items.Count <= most ? $"{string.Join(", ", items.Take(items.Count - 1))} and {items[items.Count - 1]}"
        : $"{string.Join(", ", items.Take(most - 1))} and {Count(items.Count - most + 1)} more";

    /// <summary>What to say after a name that is not known.</summary>
    public static string Suggestion(string name, IReadOnlyCollection<string> known) =>
        Spelling.Nearest(name, known, 1) is [var nearest] ? $" Did you mean '{nearest}'?"
        : known.Count > 0 ? $" Known: {Names(known.Distinct().OrderBy(other => other, StringComparer.Ordinal), 6)}."
        : "";

    public static string FileName(string path) => path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);
}
