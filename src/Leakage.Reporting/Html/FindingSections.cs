namespace Leakage.Reporting;

/// <summary>Disclosures, gaps in the analysis, and the rules that fire.</summary>
internal static class FindingSections
{
    private const int RecipesShown = 5;
    private const int RecipeLength = 1500;
    private const int FindingsListed = 100;
    private const int OpenPerRule = 3;

    public static void Rules(Page page, Report report)
    {
        Findings(page, "not-analysed", "What was not analysed", Explanations.NotAnalysed, report.NotAnalysed);
        Findings(page, "findings", "Findings", Explanations.Suppression, report.Findings);
    }

    public static void Disclosures(Page page, Report report)
    {
        var rows = Selection.Disclosures(report);
        if (rows.Count == 0)
        {
            return;
        }

        page.Open("disclosed", "Disclosed inputs").Paragraph(Explanations.Recipe);
        foreach (ResultRow row in rows.Take(RecipesShown))
        {
            string help = row.Colluders > 0 ? $", with {Numbers.Count(row.Colluders, "colluder", "colluders")}" : "";
            page.Add("<div class=\"recipe\">")
                .Paragraph($"The {Page.Name(row.Input)} of {Page.Name(row.Who)}{help}")
                .Add(row.Recipe is null ? "</div>" : $"<code>{Page.Text(row.Recipe, RecipeLength)}</code></div>");
        }

        page.Note(Selection.Rest(rows.Count, RecipesShown, "see report.json.")).Close();
    }

    private static void Findings(Page page, string id, string title, string note, IReadOnlyList<FindingRow> findings)
    {
        if (findings.Count == 0)
        {
            return;
        }

        page.Open(id, title).Paragraph(note);
        foreach (RuleGroup group in Selection.ByRule(findings, FindingsListed))
        {
            string count = group.Total > 1 ? $", {Numbers.Count(group.Total)} times" : "";
            page.Add(
                    $"<h3>{Explanations.RuleTitle(group.Rule)} <span class=\"note\">{Page.Name(group.Rule)}{count}</span></h3>"
                )
                .Add(List(group.Shown.Take(OpenPerRule)));
            if (group.Shown.Count > OpenPerRule)
            {
                page.Folded(
                    $"The next {Numbers.Count(group.Shown.Count - OpenPerRule, "finding", "findings")}",
                    List(group.Shown.Skip(OpenPerRule))
                );
            }
        }

        page.Note(Selection.Rest(findings.Count, FindingsListed)).Close();
    }

    private static string List(IEnumerable<FindingRow> findings) =>
        $"<ul class=\"findings\">\n{string.Concat(findings.Select(Item))}</ul>";

    private static string Item(FindingRow finding) =>
        $"<li><p>{Page.Text(finding.Message, UserText.MessageLength)}</p>{(finding.Location.Length == 0 ? "" : $"<p class=\"note\">At {Page.Name(finding.Location)}</p>")}</li>\n";
}
