namespace Leakage.Reporting;

/// <summary>The verdict of a whole report in words. It holds no users' text, so it is safe in any format.</summary>
internal sealed record VerdictText(Verdict Tone, string Headline, string Explanation)
{
    public static VerdictText Of(Report report)
    {
        bool Any(Standing standing) => report.Results.Any(row => Standings.Of(row) == standing);

        return report.Verdict switch
        {
            Verdict.Fail when Any(Standing.Disclosed) => new(
                Verdict.Fail,
                "Fail: a private input is disclosed",
                "The revealed results are enough to work out someone's private input exactly."
            ),
            Verdict.Fail when Any(Standing.OverBudget) => new(
                Verdict.Fail,
                "Fail: over the privacy budget",
                "The revealed results say more about some participants than the privacy budget allows."
            ),
            Verdict.Fail => new(Verdict.Fail, "Fail: a rule is broken", "The privacy check did not pass."),
            _ when report.NotAnalysed.Count > 0 => new(
                Verdict.Unproven,
                "Unproven: not everything was analysed",
                "The privacy check is incomplete, so the revealed results are not shown to be within a budget."
            ),
            _ when HasNothingToCheck(report) => new(
                Verdict.Unproven,
                "Nothing to check",
                "No secure sum or average was found, so nothing was measured."
            ),
            Verdict.Unproven when Any(Standing.NoBudget) && !Any(Standing.Unproven) => new(
                Verdict.Unproven,
                "Unproven: a privacy budget is missing",
                "The loss was measured, but some participants have no privacy budget to hold it against."
            ),
            Verdict.Unproven => new(
                Verdict.Unproven,
                "Unproven: the loss may be over budget",
                "For some participants the loss could not be shown to be within a privacy budget."
            ),
            _ when report.Doubts > 0 => new(
                Verdict.Pass,
                "Pass, but in doubt: within the budget only if the declarations hold",
                "If the participants and their inputs are as declared, what the revealed results say about each of them is within the privacy budget."
            ),
            _ when Bases.HasOnlyLedger(report) && report.Results.Count == 0 => new(
                Verdict.Pass,
                "Pass: every sum goes through a ledger",
                "Whoever takes part, a sum is opened only if it keeps every participant within the privacy budget, together with all earlier ones."
            ),
            _ => new(
                Verdict.Pass,
                "Pass: within the privacy budget",
                "For every participant, what the revealed results say about their private input is within the privacy budget."
            ),
        };
    }

    public static bool HasNothingToCheck(Report report) => report.Executions.Count == 0 && report.Results.Count == 0;

    /// <summary>What the headline alone would hide.</summary>
    public static IEnumerable<string> Caveats(Report report)
    {
        if (Bases.Mixture(report) is { } mixture)
        {
            yield return mixture;
        }

        if (report.NotAnalysed.Count > 0)
        {
            string items = Numbers.Count(report.NotAnalysed.Count, "item was", "items were");
            yield return $"{items} not analysed, so the true loss may be higher than any figure here.";
        }

        if (report.Doubts > 0)
        {
            string assumptions = Numbers.Count(report.Doubts, "assumption is", "assumptions are");
            yield return $"{assumptions} in doubt, so the true loss may be higher than any figure here.";
        }
        else if (report.Verdict == Verdict.Pass && report.Findings.Count > 0)
        {
            string findings = Numbers.Count(report.Findings.Count, "finding still needs", "findings still need");
            yield return $"{findings} attention.";
        }
    }

    public static string Withholding(Report report)
    {
        string withheld = $"{Numbers.Count(report.Withhold.Count)} of {Numbers.Executions(report.Executions.Count)}";
        return $"Without the following {withheld}, the rest is proven to be within every budget. "
            + "Nothing has been withheld yet: a build never changes what is published.";
    }

    /// <summary>Such as "Of 3 checks: 2 over budget, 1 within budget."</summary>
    public static string Tally(Report report)
    {
        int listed = report.Results.Count;
        string checks =
            report.OmittedResults == 0
                ? Numbers.Count(listed, "check", "checks")
                : $"the worst {Numbers.Count(listed)} of {Numbers.Count(listed + report.OmittedResults)} checks";
        var groups = report.Results.GroupBy(Standings.Of).OrderBy(group => group.Key);
        var counts = groups.Select(group => $"{Numbers.Count(group.Count())} {InTally(group.Key)}");
        return $"Of {checks}: {string.Join(", ", counts)}.";
    }

    private static string InTally(Standing standing) =>
        standing == Standing.NoBudget ? "without a budget" : Standings.Label(standing).ToLowerInvariant();
}
