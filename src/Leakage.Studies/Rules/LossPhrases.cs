using Leakage.Engine;
using Leakage.Studies.Common;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Rules;

/// <summary>The phrases that the messages about losses have in common.</summary>
internal static class LossPhrases
{
    public const string NoSizeSuffices = "No number of participants meets this budget.";

    /// <summary>"Each of 'Leavers' loses 0.3 bits (9%)", given who the cohort is.</summary>
    public static string Loses(CohortResult result, string who)
    {
        string phrase = $"{Subject(result, who)} {(result.Loss.Targets > 1 ? "lose" : "loses")} {Amount(result)}";
        if (result.Metric == LossMetric.MinEntropy)
        {
            phrase += " of min-entropy";
        }

        return result.Budget?.Colluders > 0 ? $"{phrase}, with {Colluders(result)}," : phrase;
    }

    /// <summary>"2 colluders".</summary>
    public static string Colluders(CohortResult result) =>
        Words.Counted(result.Budget!.Colluders, "colluder", "colluders");

    /// <summary>"the budget of 0.16 bits (5%)", with the percentage where that is the stricter limit.</summary>
    public static string TheBudget(CohortResult result)
    {
        string phrase = $"the budget of {Words.Bits(result.BudgetBits)}";
        bool bitsDecide = result.Budget?.Bits <= result.BudgetBits;
        return result.Budget?.Percent is { } percent && !bitsDecide ? $"{phrase} ({Words.Percent(percent)})" : phrase;
    }

    /// <summary>"3 people are affected."</summary>
    public static string Affected(long people) => $"{Words.People(people)} {(people == 1 ? "is" : "are")} affected.";

    private static string Subject(CohortResult result, string who)
    {
        if (result.Loss.Targets > 1)
        {
            return $"Any {Words.Count(result.Loss.Targets)} of {who} together";
        }

        return result.Cohort.Size > 1 ? $"Each of {who}" : who;
    }

    private static string Amount(CohortResult result)
    {
        var estimate = result.Loss.Estimate;
        bool isOneFigure =
            estimate.Method != LossMethod.Bounds || Words.Number(estimate.Lower) == Words.Number(estimate.Upper);
        if (isOneFigure)
        {
            string bits = Words.Bits(estimate.Bits);
            return result.LossPercent is { } percent ? $"{bits} ({Words.Percent(percent)})" : bits;
        }

        return double.IsInfinity(estimate.Upper)
            ? $"at least {Words.Bits(estimate.Lower)}, with no upper bound known,"
            : $"between {Words.Number(estimate.Lower)} and {Words.Bits(estimate.Upper)}";
    }
}
