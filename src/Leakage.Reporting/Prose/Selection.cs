namespace Leakage.Reporting;

/// <summary>Chooses what a reader sees of a list that is too long to show.</summary>
internal static class Selection
{
    /// <summary>Groups by rule, and shares the places out in turns, so that a flood of one rule cannot hide another.</summary>
    public static List<RuleGroup> ByRule(IReadOnlyList<FindingRow> findings, int places)
    {
        var groups = findings
            .GroupBy(finding => finding.Rule)
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .ToList();
        var shown = groups
            .SelectMany(group => group.Select((finding, turn) => (Finding: finding, Turn: turn)))
            .OrderBy(entry => entry.Turn)
            .Take(places)
            .ToLookup(entry => entry.Finding.Rule, entry => entry.Finding);
        return
        [
            .. groups
                .Where(group => shown.Contains(group.Key))
                .Select(group => new RuleGroup(group.Key, group.Count(), [.. shown[group.Key]])),
        ];
    }

    /// <summary>A cohort with several budgets is disclosed once.</summary>
    public static List<ResultRow> Disclosures(Report report) =>
        [
            .. report
                .Results.Where(row => row.Disclosed)
                .GroupBy(row => (row.Who, row.Input, row.Recipe))
                .Select(group => group.First()),
        ];

    /// <summary>The worst cohort's executions first, then the greatest overlaps; returned in source order.</summary>
    public static List<ExecutionRow> ForMatrix(Report report, int places)
    {
        if (report.Executions.Count <= places)
        {
            return [.. report.Executions];
        }

        IReadOnlyList<string> joined = report.Results.Count > 0 ? report.Results[0].Executions : [];
        var worst = new HashSet<string>(joined);
        var pairs = report
            .Overlaps.OrderByDescending(pair =>
                (worst.Contains(pair.First) ? 1 : 0) + (worst.Contains(pair.Second) ? 1 : 0)
            )
            .SelectMany(pair => new[] { pair.First, pair.Second });

        // A cohort that joins very many executions singles none out, so its overlaps decide.
        var chosen = new HashSet<string>(
            (joined.Count <= places / 2 ? joined.Concat(pairs) : pairs).Distinct().Take(places)
        );
        return [.. report.Executions.Where(execution => chosen.Contains(execution.Name)).Take(places)];
    }

    /// <summary>Owns up to a cut; null where nothing was cut.</summary>
    public static string? Rest(long total, long shown, string where = "report.json lists them all.") =>
        total > shown ? $"{Numbers.Count(total - shown, "more is", "more are")} not shown here; {where}" : null;

    public static string? RestOfResults(Report report, int shown) =>
        report.OmittedResults == 0
            ? Rest(report.Results.Count, shown)
            : Rest(
                report.Results.Count + report.OmittedResults,
                Math.Min(shown, report.Results.Count),
                $"report.json lists the worst {Numbers.Count(report.Results.Count)}. The verdict covers them all."
            );
}

internal sealed record RuleGroup(string Rule, int Total, IReadOnlyList<FindingRow> Shown);
