namespace Leakage.Reporting;

/// <summary>Messages, grouped by rule.</summary>
internal static class FindingSection
{
    private const int Listed = 100;
    private const int UnfoldedPerRule = 3;

    public static void WriteNotAnalysed(Page page, Report report) =>
        Write(page, "not-analysed", "What was not analysed", Explanations.NotAnalysed, report.NotAnalysed);

    public static void WriteFindings(Page page, Report report) =>
        Write(page, "findings", "Findings", Explanations.Suppression, report.Findings);

    private static void Write(Page page, string id, string title, string note, IReadOnlyList<FindingRow> findings)
    {
        if (findings.Count == 0)
        {
            return;
        }

        page.OpenSection(id, title);
        page.Paragraph(note);
        foreach (RuleGroup group in Excerpts.ByRule(findings, Listed))
        {
            WriteGroup(page, group);
        }

        page.Note(Excerpts.NoteOnRest(findings.Count, Listed));
        page.CloseSection();
    }

    private static void WriteGroup(Page page, RuleGroup group)
    {
        string times = group.Total > 1 ? $", {Numbers.Count(group.Total)} times" : "";
        string title = Explanations.RuleTitle(group.Rule);
        page.Add($"<h3>{title} <span class=\"note\">{Markup.Name(group.Rule)}{times}</span></h3>");
        page.Add(List(group.Shown.Take(UnfoldedPerRule)));

        var rest = group.Shown.Skip(UnfoldedPerRule).ToList();
        if (rest.Count > 0)
        {
            page.Folded($"The next {Numbers.Count(rest.Count, "finding", "findings")}", List(rest));
        }
    }

    private static string List(IEnumerable<FindingRow> findings) =>
        $"<ul class=\"findings\">\n{Markup.Each(findings, Item)}</ul>";

    private static string Item(FindingRow finding)
    {
        string place = finding.Location.Length == 0 ? "" : Markup.Note($"At {Markup.Name(finding.Location)}");
        return $"<li><p>{Markup.Text(finding.Message, UserText.MessageLength)}</p>{place}</li>\n";
    }
}
