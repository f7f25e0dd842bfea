namespace Leakage.Reporting;

/// <summary>report.html: one file, with no scripts and nothing to fetch.</summary>
public static class HtmlReport
{
    public static string Write(Report report)
    {
        var page = new Page();
        Head(page, report);
        Opening(page, report);
        BudgetSection.Write(page, report);
        FindingSections.Disclosures(page, report);
        CurveSections.BySize(page, report);
        OverlapSection.Write(page, report);
        CurveSections.ByValue(page, report);
        FindingSections.Rules(page, report);
        BasisSections.Write(page, report);
        return page.Add("</main>")
            .Add("<footer>Written by Leakage.Analyzers. Shortened names stand in full in report.json.</footer>")
            .Add("</body>\n</html>")
            .ToString();
    }

    // The empty icon stops browsers from asking a server for one.
    private static void Head(Page page, Report report) =>
        page.Add(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>Leakage report: {Page.Text(report.Assembly, UserText.NameLength)}</title>
            <style>
            {Stylesheet.Css}
            </style>
            </head>
            <body>
            <main>
            """.Replace("\r", "")
        );

    private static void Opening(Page page, Report report)
    {
        var outcome = Outcome.Of(report);
        (string tone, string sign) = Page.Look(outcome.Tone);
        page.Add(
                $"<header><p class=\"subject\">Leakage report for {Page.Name(report.Assembly)}</p><div class=\"verdict {tone}\">"
            )
            .Add($"<h1><span class=\"sign\" aria-hidden=\"true\">{sign}</span>{outcome.Headline}</h1>")
            .Paragraph(
                string.Join(
                    " ",
                    Outcome.Caveats(report).Select(caveat => $"<strong>{caveat}</strong>").Prepend(outcome.Explanation)
                )
            );
        if (report.Results.Count > 0)
        {
            page.Paragraph($"<strong>Worst off:</strong> {Page.Narrator.Describe(report.Results[0])}");
        }

        page.Add("</div>");
        Contents(page, report);
        page.Paragraph(
            "A secure sum keeps each input secret, but the sum itself says something about everyone in it. "
                + $"This report measures that loss and holds it against a budget. {Explanations.Bit} An <em>execution</em> is one revealed sum or average."
        );
        page.Add("</header>");
    }

    private static void Contents(Page page, Report report)
    {
        (long Count, string One, string Many, string Id)[] entries =
        [
            (report.Executions.Count, "execution", "executions", "executions"),
            (report.Results.Count + report.OmittedResults, "check", "checks", "budget"),
            (report.Findings.Count, "finding", "findings", "findings"),
            (report.NotAnalysed.Count, "not analysed", "not analysed", "not-analysed"),
        ];
        page.Add("<nav aria-label=\"Contents\">");
        foreach (var (count, one, many, id) in entries)
        {
            string link = count > 0 ? $" href=\"#{id}\"" : "";
            page.Add($"<a{link}><b>{Numbers.Count(count)}</b> {(count == 1 ? one : many)}</a>");
        }

        page.Add("</nav>");
    }
}
