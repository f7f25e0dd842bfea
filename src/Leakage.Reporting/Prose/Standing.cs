namespace Leakage.Reporting;

/// <summary>A result's verdict, with the two distinctions that a reader needs on top.</summary>
internal enum Standing
{
    Disclosed,
    OverBudget,
    Unproven,
    NoBudget,
    WithinBudget,
}

internal static class Standings
{
    public static Standing Of(ResultRow row) =>
        row switch
        {
            { Disclosed: true } => Standing.Disclosed,
            { Verdict: Verdict.Fail } => Standing.OverBudget,
            { BudgetBits: null } => Standing.NoBudget,
            { Verdict: Verdict.Unproven } => Standing.Unproven,
            _ => Standing.WithinBudget,
        };

    public static string Label(Standing standing) =>
        standing switch
        {
            Standing.Disclosed => "Disclosed",
            Standing.OverBudget => "Over budget",
            Standing.Unproven => "Unproven",
            Standing.NoBudget => "No budget",
            _ => "Within budget",
        };
}
