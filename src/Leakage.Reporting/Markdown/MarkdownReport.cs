using static Leakage.Reporting.MarkdownText;

namespace Leakage.Reporting;

/// <summary>report.md. Every list is capped, which keeps it well inside the size of a pull request comment.</summary>
public static class MarkdownReport
{
    private const int ResultsShown = 10;
    private const int RecipesShown = 3;
    private const int FindingsShown = 10;
    private const int NotAnalysedShown = 5;
    private const int ExactCountsShown = 5;
    private const int TextLength = 500;

    public static string Write(Report report)
    {
        IEnumerable<string?> blocks =
        [
            .. Opening(report),
            .. Results(report),
            .. Disclosures(report),
            .. Findings("Not analysed", Explanations.NotAnalysed, report.NotAnalysed, NotAnalysedShown),
            .. Findings("Findings", Explanations.Suppression, report.Findings, FindingsShown),
            .. Assumptions(report),
        ];
        return string.Join("\n\n", blocks.Where(block => block is not null)) + "\n";
    }

    /// <summary>A few plain sentences for a consent page, free of names, locations and markup.</summary>
    public static string Summary(Report report) => ConsentSummary.Write(report);

    private static IEnumerable<string> Opening(Report report)
    {
        var outcome = Outcome.Of(report);
        yield return $"## {outcome.Headline}";
        yield return $"Leakage report for {Name(report.Assembly)}, {Numbers.Executions(report.Executions.Count)}.";
        yield return string.Join(" ", Outcome.Caveats(report).Prepend(outcome.Explanation));
        if (report.Results.Count > 0)
        {
            yield return $"**Worst off:** {new Narrator(Name).Describe(report.Results[0])}";
        }
    }

    private static IEnumerable<string?> Results(Report report) =>
        report.Results.Count == 0
            ? []
            :
            [
                "### Loss against budget",
                $"{Outcome.Tally(report)} {Explanations.Bit} {Explanations.Share}",
                "| Verdict | Who | People | Input | Loss | Budget |\n|---|---|--:|---|---|---|\n"
                    + Lines(report.Results.Take(ResultsShown).Select(Row)),
                Selection.RestOfResults(report, ResultsShown),
            ];

    private static string Row(ResultRow row)
    {
        string label = Standings.Label(Standings.Of(row));
        string[] cells =
        [
            row.Verdict == Verdict.Fail ? $"**{label}**" : label,
            Cell(row.Who),
            Numbers.Count(row.Size),
            Cell(row.Input),
            Figures.Loss(row) + (Figures.Share(row) is { } share ? $" ({share})" : ""),
            string.Join(", ", Figures.Conditions(row).Prepend(Figures.Budget(row))),
        ];
        return $"| {string.Join(" | ", cells)} |";
    }

    private static IEnumerable<string?> Disclosures(Report report)
    {
        var rows = Selection.Disclosures(report);
        return rows.Count == 0
            ? []
            :
            [
                "### Disclosed inputs",
                Explanations.Recipe,
                Lines(
                    rows.Take(RecipesShown)
                        .Select(row =>
                            $"- {Name(row.Input)} of {Name(row.Who)}{(row.Recipe is null ? "" : ": " + Code(row.Recipe, TextLength))}"
                        )
                ),
                Selection.Rest(rows.Count, RecipesShown, "see report.json."),
            ];
    }

    private static IEnumerable<string?> Findings(
        string title,
        string note,
        IReadOnlyList<FindingRow> findings,
        int places
    ) =>
        findings.Count == 0
            ? []
            :
            [
                $"### {title} ({Numbers.Count(findings.Count)})",
                note,
                Lines(
                    Selection
                        .ByRule(findings, places)
                        .SelectMany(group => group.Shown)
                        .Select(finding =>
                            $"- {Name(finding.Rule)}{(finding.Location.Length == 0 ? "" : " at " + Name(finding.Location))}: {Code(finding.Message, TextLength)}"
                        )
                ),
                Selection.Rest(findings.Count, places),
            ];

    private static IEnumerable<string?> Assumptions(Report report)
    {
        if (report.Results.Count == 0)
        {
            yield break;
        }

        yield return "### Assumptions";
        yield return Lines(Explanations.Assumptions(report).Select(item => $"- **{item.Claim}** {item.Detail}"));
        if (report.ExactCounts.Count > 0)
        {
            var counts = report
                .ExactCounts.Take(ExactCountsShown)
                .Select(row => $"{Name(row.Set)} ({Numbers.Count(row.Count)})");
            yield return $"Counts that must be exact: {string.Join(", ", counts)}.";
            yield return Selection.Rest(report.ExactCounts.Count, ExactCountsShown);
        }
    }

    private static string Lines(IEnumerable<string> lines) => string.Join("\n", lines);
}
