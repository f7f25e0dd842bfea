namespace Leakage.Reporting;

/// <summary>The top of the page: the verdict, the worst-off cohort and links to the rest.</summary>
internal static class VerdictSection
{
    public static void Write(Page page, Report report)
    {
        var verdict = VerdictText.Of(report);
        var look = VerdictLook.Of(verdict.Tone);
        string subject = $"<p class=\"subject\">Leakage report for {Markup.Name(report.Assembly)}</p>";
        var caveats = VerdictText.Caveats(report).Select(caveat => $"<strong>{caveat}</strong>");

        page.Add($"<header>{subject}<div class=\"verdict {look.CssClass}\">");
        page.Add($"<h1><span class=\"sign\" aria-hidden=\"true\">{look.Sign}</span>{verdict.Headline}</h1>");
        page.Paragraph(string.Join(" ", caveats.Prepend(verdict.Explanation)));
        if (report.Results.Count > 0)
        {
            page.Paragraph($"<strong>Worst off:</strong> {Markup.Narrator.Describe(report.Results[0])}");
        }

        page.Add("</div>");
        WriteContents(page, report);
        page.Paragraph(
            "A secure sum keeps each input secret, but the sum itself says something about everyone in it. "
                + $"This report measures that loss and holds it against a budget. {Explanations.Bit} An <em>execution</em> is one revealed sum or average."
        );
        page.Add("</header>");
    }

    private static void WriteContents(Page page, Report report)
    {
        page.Add("<nav aria-label=\"Contents\">");
        page.Add(Link("executions", report.Executions.Count, "execution", "executions"));
        page.Add(Link("budget", report.Results.Count + report.OmittedResults, "check", "checks"));
        page.Add(Link("findings", report.Findings.Count, "finding", "findings"));
        page.Add(Link("not-analysed", report.NotAnalysed.Count, "not analysed", "not analysed"));
        page.Add("</nav>");
    }

    private static string Link(string section, long count, string one, string many)
    {
        string target = count > 0 ? $" href=\"#{section}\"" : "";
        string noun = count == 1 ? one : many;
        return $"<a{target}><b>{Numbers.Count(count)}</b> {noun}</a>";
    }
}
