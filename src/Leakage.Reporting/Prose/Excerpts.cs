namespace Leakage.Reporting;

/// <summary>A rule's findings: how many there are, and those that are shown.</summary>
internal sealed record RuleGroup(string Rule, int Total, IReadOnlyList<FindingRow> Shown);

/// <summary>Chooses what a reader sees of a list that is too long to show.</summary>
internal static class Excerpts
{
    /// <summary>Groups by rule, and shares the places out in turns, so that a flood of one rule cannot hide another.</summary>
    public static List<RuleGroup> ByRule(IReadOnlyList<FindingRow> findings, int places)
    {
        var byRule = findings.ToLookup(finding => finding.Rule);
        var rules = byRule.Select(group => group.Key).OrderBy(rule => rule, StringComparer.Ordinal).ToList();
        var turns = rules.SelectMany(rule => byRule[rule].Select((finding, turn) => (Finding: finding, Turn: turn)));
        var shown = turns.OrderBy(entry => entry.Turn).Take(places).Select(entry => entry.Finding);

        // Every rule has its first turn before any has a second, so the groups stay in order.
        return
        [
            .. shown
                .GroupBy(finding => finding.Rule)
                .Select(group => new RuleGroup(group.Key, byRule[group.Key].Count(), [.. group])),
        ];
    }

    /// <summary>A cohort with several budgets is disclosed once.</summary>
    public static List<ResultRow> Disclosures(Report report)
    {
        var disclosed = report.Results.Where(row => row.Disclosed);
        return [.. disclosed.GroupBy(row => (row.Who, row.Input, row.Recipe)).Select(group => group.First())];
    }

    /// <summary>The worst cohort's executions first, then the greatest overlaps; returned in source order.</summary>
    public static List<ExecutionRow> ForMatrix(Report report, int places)
    {
        if (report.Executions.Count <= places)
        {
            return [.. report.Executions];
        }

        IReadOnlyList<string> joinedByWorst = report.Results.Count > 0 ? report.Results[0].Executions : [];
        var isJoined = new HashSet<string>(joinedByWorst);
        var pairs = report.Overlaps.Select(overlap => new[] { overlap.First, overlap.Second });
        var candidates = pairs.OrderByDescending(pair => pair.Count(isJoined.Contains)).SelectMany(pair => pair);

        // A cohort that joins very many executions singles none out, so its overlaps decide.
        if (joinedByWorst.Count <= places / 2)
        {
            candidates = joinedByWorst.Concat(candidates);
        }

        var chosen = new HashSet<string>(candidates.Distinct().Take(places));
        return [.. report.Executions.Where(execution => chosen.Contains(execution.Name)).Take(places)];
    }

    /// <summary>Owns up to a cut; null where nothing was cut.</summary>
    public static string? NoteOnRest(long total, long shown, string where = "report.json lists them all.") =>
        total > shown ? $"{Numbers.Count(total - shown, "more is", "more are")} not shown here; {where}" : null;

    public static string? NoteOnRestOfResults(Report report, int shown)
    {
        int listed = report.Results.Count;
        if (report.OmittedResults == 0)
        {
            return NoteOnRest(listed, shown);
        }

        string where = $"report.json lists the worst {Numbers.Count(listed)}. The verdict covers them all.";
        return NoteOnRest(listed + report.OmittedResults, Math.Min(shown, listed), where);
    }
}
