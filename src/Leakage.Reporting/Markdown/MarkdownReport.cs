using static Leakage.Reporting.MarkdownText;

namespace Leakage.Reporting;

/// <summary>report.md. Every list is capped, which keeps it well inside the size of a pull request comment.</summary>
public static class MarkdownReport
{
    private const int ResultsShown = 10;
    private const int WithheldShown = 10;
    private const int RecipesShown = 3;
    private const int FindingsShown = 10;
    private const int NotAnalysedShown = 5;
    private const int ExactCountsShown = 5;
    private const int AssumptionsShown = 8;
    private const int TextLength = 500;

    public static string Write(Report report)
    {
        var document = new MarkdownDocument();
        WriteVerdict(document, report);
        WriteWithholding(document, report);
        WriteResults(document, report);
        WriteDisclosures(document, report);
        WriteFindings(document, "Not analysed", Explanations.NotAnalysed, report.NotAnalysed, NotAnalysedShown);
        WriteFindings(document, "Findings", Explanations.Suppression, report.Findings, FindingsShown);
        WriteAssumptions(document, report);
        return document.ToString();
    }

    /// <summary>A few plain sentences for a consent page, free of names, locations and markup.</summary>
    public static string Summary(Report report) => ConsentSummary.Write(report);

    private static void WriteVerdict(MarkdownDocument document, Report report)
    {
        var verdict = VerdictText.Of(report);
        document.Add($"## {verdict.Headline}");
        document.Add($"Leakage report for {Name(report.Assembly)}, {Numbers.Executions(report.Executions.Count)}.");
        document.Add(string.Join(" ", VerdictText.Caveats(report).Prepend(verdict.Explanation)));
        if (report.Results.Count > 0)
        {
            document.Add($"**Worst off:** {new Narrator(Name).Describe(report.Results[0])}");
        }
    }

    private static void WriteWithholding(MarkdownDocument document, Report report)
    {
        if (report.Withhold.Count == 0)
        {
            return;
        }

        document.Add("### What to withhold");
        document.Add(VerdictText.Withholding(report));
        document.AddLines(report.Withhold.Take(WithheldShown).Select(name => $"- {Name(name)}"));
        document.Add(Excerpts.NoteOnRest(report.Withhold.Count, WithheldShown));
    }

    private static void WriteResults(MarkdownDocument document, Report report)
    {
        if (report.Results.Count == 0)
        {
            return;
        }

        document.Add("### Loss against budget");
        document.Add($"{VerdictText.Tally(report)} {Explanations.Bit} {Explanations.Share}");
        document.AddLines([
            "| Verdict | Who | People | Input | Loss | Budget |",
            "|---|---|--:|---|---|---|",
            .. report.Results.Take(ResultsShown).Select(ResultLine),
        ]);
        document.Add(Excerpts.NoteOnRestOfResults(report, ResultsShown));
    }

    private static string ResultLine(ResultRow row)
    {
        string label = Standings.Label(Standings.Of(row));
        string[] cells =
        [
            row.Verdict == Verdict.Fail ? $"**{label}**" : label,
            Cell(row.Who),
            Numbers.Count(row.Size),
            Cell(row.Input),
            Figures.Loss(row) + Figures.ShareInBrackets(row),
            Figures.BudgetWithConditions(row),
        ];
        return $"| {string.Join(" | ", cells)} |";
    }

    private static void WriteDisclosures(MarkdownDocument document, Report report)
    {
        var rows = Excerpts.Disclosures(report);
        if (rows.Count == 0)
        {
            return;
        }

        document.Add("### Disclosed inputs");
        document.Add(Explanations.Recipe);
        document.AddLines(rows.Take(RecipesShown).Select(DisclosureLine));
        document.Add(Excerpts.NoteOnRest(rows.Count, RecipesShown, "see report.json."));
    }

    private static string DisclosureLine(ResultRow row)
    {
        string recipe = row.Recipe is null ? "" : $": {Code(row.Recipe, TextLength)}";
        return $"- {Name(row.Input)} of {Name(row.Who)}{recipe}";
    }

    private static void WriteFindings(
        MarkdownDocument document,
        string title,
        string note,
        IReadOnlyList<FindingRow> findings,
        int places
    )
    {
        if (findings.Count == 0)
        {
            return;
        }

        var shown = Excerpts.ByRule(findings, places).SelectMany(group => group.Shown);
        document.Add($"### {title} ({Numbers.Count(findings.Count)})");
        document.Add(note);
        document.AddLines(shown.Select(FindingLine));
        document.Add(Excerpts.NoteOnRest(findings.Count, places));
    }

    private static string FindingLine(FindingRow finding)
    {
        string place = finding.Location.Length == 0 ? "" : $" at {Name(finding.Location)}";
        return $"- {Name(finding.Rule)}{place}: {Code(finding.Message, TextLength)}";
    }

    private static void WriteAssumptions(MarkdownDocument document, Report report)
    {
        if (report.Results.Count == 0 && !Bases.HasLedger(report))
        {
            return;
        }

        document.Add("### Assumptions");
        document.AddLines(Explanations.Assumptions(report).Select(item => $"- **{item.Claim}** {item.Detail}"));
        WriteOwnAssumptions(document, report.Assumptions);
        WriteExactCounts(document, report.ExactCounts);
    }

    private static void WriteOwnAssumptions(MarkdownDocument document, IReadOnlyList<string> assumptions)
    {
        if (assumptions.Count == 0)
        {
            return;
        }

        document.Add("This study also rests on the following.");
        document.AddLines(assumptions.Take(AssumptionsShown).Select(text => "- " + Code(text, TextLength)));
        document.Add(Excerpts.NoteOnRest(assumptions.Count, AssumptionsShown, "see report.json."));
    }

    private static void WriteExactCounts(MarkdownDocument document, IReadOnlyList<ExactCountRow> counts)
    {
        if (counts.Count == 0)
        {
            return;
        }

        var shown = counts.Take(ExactCountsShown).Select(row => $"{Name(row.Set)} ({Numbers.Count(row.Count)})");
        document.Add($"Counts that must be exact: {string.Join(", ", shown)}.");
        document.Add(Excerpts.NoteOnRest(counts.Count, ExactCountsShown));
    }
}
