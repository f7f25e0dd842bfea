namespace Leakage.Reporting;

/// <summary>report.html: one file, with no scripts and nothing to fetch.</summary>
public static class HtmlReport
{
    public static string Write(Report report)
    {
        var page = new Page();
        page.Add(Head(report));
        VerdictSection.Write(page, report);
        TableSection.WriteWithholding(page, report);
        BudgetSection.Write(page, report);
        TableSection.WriteTables(page, report);
        DisclosureSection.Write(page, report);
        CurveSections.WriteBySize(page, report);
        OverlapSection.Write(page, report);
        CurveSections.WriteByValue(page, report);
        FindingSection.WriteNotAnalysed(page, report);
        FindingSection.WriteFindings(page, report);
        if (VerdictText.HasNothingToCheck(report))
        {
            WriteScope(page);
        }
        else
        {
            AssumptionSection.Write(page, report);
            ExecutionSection.Write(page, report);
            WriteGlossary(page);
        }

        page.Add("</main>");
        page.Add("<footer>Written by Leakage.Analyzers. Shortened names stand in full in report.json.</footer>");
        page.Add("</body>\n</html>");
        return page.ToString();
    }

    // The empty icon stops browsers from asking a server for one.
    private static string Head(Report report) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>Leakage report: {Markup.Text(report.Assembly, UserText.NameLength)}</title>
            <style>
            {Stylesheet.Css}
            </style>
            </head>
            <body>
            <main>
            """.Replace("\r", "");

    private static void WriteScope(Page page)
    {
        page.OpenSection("scope", "What is checked");
        page.Paragraph(
            "A sum is found only if its method is marked <code>[SecureSum]</code>, <code>[SecureAverage]</code>, "
                + "<code>[SecureVariance]</code> or <code>[SecureHistogram]</code>, or if it is declared with <code>[Execution]</code>. "
                + "This report says nothing about results that are revealed in any other way."
        );
        page.CloseSection();
    }

    private static void WriteGlossary(Page page)
    {
        string entries = Markup.Each(Explanations.Glossary, entry => $"<dt>{entry.Term}</dt><dd>{entry.Meaning}</dd>");
        page.OpenSection("words", "Words in this report");
        page.Add($"<dl>{entries}</dl>");
        page.CloseSection();
    }
}
