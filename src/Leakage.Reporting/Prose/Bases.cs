namespace Leakage.Reporting;

/// <summary>Which kind of assurance a report gives, in words.</summary>
internal static class Bases
{
    public static string Label(Basis basis) => basis == Basis.Ledger ? "ledger" : "declared";

    public static bool HasLedger(Report report) => report.Executions.Any(row => row.Basis == Basis.Ledger);

    public static bool HasOnlyLedger(Report report) =>
        report.Executions.Count > 0 && report.Executions.All(row => row.Basis == Basis.Ledger);

    /// <summary>A sentence for a report that has both kinds, or null.</summary>
    public static string? Mixture(Report report)
    {
        int held = report.Executions.Count(row => row.Basis == Basis.Ledger);
        int declared = report.Executions.Count - held;
        if (held == 0 || declared == 0)
        {
            return null;
        }

        return $"A ledger holds {Numbers.Executions(held)} to the budget at run time. "
            + $"For the other {Numbers.Count(declared)}, the figures hold if the participants are as declared.";
    }
}
