namespace Leakage.Reporting;

/// <summary>A result's numbers as phrases. They hold no users' text.</summary>
internal static class Figures
{
    public static bool IsBounded(ResultRow row) => row.Method == "bounds" && !row.Disclosed;

    /// <summary>Bounds stand in place of an estimate, which would claim more than is known.</summary>
    public static string Loss(ResultRow row)
    {
        if (row.Disclosed && !Numbers.IsFinite(row.LossBits))
        {
            return "the exact value";
        }

        int digits = Digits(row);
        if (!IsBounded(row))
        {
            return Numbers.Bits(row.LossBits, digits);
        }

        string lower = Numbers.Shown(row.LowerBits, digits);
        string upper = Numbers.Shown(row.UpperBits, digits);
        if (lower == upper)
        {
            return Numbers.Bits(row.UpperBits, digits);
        }

        return Numbers.IsFinite(row.UpperBits)
            ? $"{lower} to {upper} bits"
            : $"{Numbers.Bits(row.LowerBits, digits)} or more";
    }

    public static string Budget(ResultRow row) =>
        row.BudgetBits is { } budget ? Numbers.Bits(budget, Digits(row)) : "none";

    public static string BudgetWithConditions(ResultRow row) => string.Join(", ", Conditions(row).Prepend(Budget(row)));

    /// <summary>The loss as a percentage of the prior, or null where there is none.</summary>
    public static string? Share(ResultRow row)
    {
        if (row.LossPercent is not { } percent || !Numbers.IsFinite(percent))
        {
            return null;
        }

        return IsBounded(row) ? $"about {Numbers.Percent(percent)}" : Numbers.Percent(percent);
    }

    public static string ShareInBrackets(ResultRow row) => Share(row) is { } share ? $" ({share})" : "";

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

    /// <summary>Enough digits to see why a result does not pass.</summary>
    private static int Digits(ResultRow row)
    {
        if (row.Verdict == Verdict.Pass || row.BudgetBits is not { } budget)
        {
            return Numbers.ShownDigits;
        }

        if (!IsBounded(row))
        {
            return Numbers.DigitsToTellApart(row.LossBits, budget);
        }

        double decidingBound = row.Verdict == Verdict.Fail ? row.LowerBits : row.UpperBits;
        return Numbers.DigitsToTellApart(decidingBound, budget);
    }
}
