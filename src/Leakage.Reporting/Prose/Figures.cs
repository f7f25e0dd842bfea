namespace Leakage.Reporting;

/// <summary>A result's numbers as phrases. They hold no users' text.</summary>
internal static class Figures
{
    public static bool IsBounded(ResultRow row) => row.Method == "bounds" && !row.Disclosed;

    /// <summary>Bounds stand in place of an estimate, which would claim more than is known.</summary>
    public static string Loss(ResultRow row)
    {
        int digits = Digits(row);
        if (!IsBounded(row))
        {
            return row.Disclosed && !Numbers.IsFinite(row.LossBits)
                ? "the exact value"
                : Numbers.Bits(row.LossBits, digits);
        }

        string lower = Numbers.Shown(row.LowerBits, digits);
        return lower == Numbers.Shown(row.UpperBits, digits) ? Numbers.Bits(row.UpperBits, digits)
            : Numbers.IsFinite(row.UpperBits) ? $"{lower} to {Numbers.Shown(row.UpperBits, digits)} bits"
            : $"{Numbers.Bits(row.LowerBits, digits)} or more";
    }

    public static string Budget(ResultRow row) =>
        row.BudgetBits is { } budget ? Numbers.Bits(budget, Digits(row)) : "none";

    /// <summary>The loss as a percentage of the prior, or null where there is none.</summary>
    public static string? Share(ResultRow row) =>
        row.LossPercent is { } percent && Numbers.IsFinite(percent)
            ? (IsBounded(row) ? "about " : "") + Numbers.Percent(percent)
            : null;

    /// <summary>How the budget departs from the default of one target, no colluders and Shannon entropy.</summary>
    public static IEnumerable<string> Conditions(ResultRow row)
    {
        if (row.Metric == "min-entropy")
        {
            yield return "min-entropy";
        }

        if (row.Targets > 1)
        {
            yield return $"{Numbers.Count(row.Targets)} targets together";
        }

        if (row.Colluders > 0)
        {
            yield return Numbers.Count(row.Colluders, "colluder", "colluders");
        }
    }

    private static int Digits(ResultRow row)
    {
        double deciding =
            row.Verdict == Verdict.Fail && IsBounded(row) ? row.LowerBits
            : IsBounded(row) ? row.UpperBits
            : row.LossBits;
        return Numbers.DigitsToTellApart(deciding, row.Verdict == Verdict.Pass ? deciding : row.BudgetBits ?? deciding);
    }
}
