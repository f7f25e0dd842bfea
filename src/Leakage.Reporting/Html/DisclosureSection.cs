namespace Leakage.Reporting;

/// <summary>The inputs that can be computed exactly, each with its recipe.</summary>
internal static class DisclosureSection
{
    private const int Shown = 5;
    private const int RecipeLength = 1500;

    public static void Write(Page page, Report report)
    {
        var rows = Excerpts.Disclosures(report);
        if (rows.Count == 0)
        {
            return;
        }

        page.OpenSection("disclosed", "Disclosed inputs");
        page.Paragraph(Explanations.Recipe);
        foreach (ResultRow row in rows.Take(Shown))
        {
            string help = row.Colluders > 0 ? $", with {Numbers.Count(row.Colluders, "colluder", "colluders")}" : "";
            string recipe = row.Recipe is null ? "" : $"<code>{Markup.Text(row.Recipe, RecipeLength)}</code>";
            page.Add("<div class=\"recipe\">");
            page.Paragraph($"The {Markup.Name(row.Input)} of {Markup.Name(row.Who)}{help}");
            page.Add($"{recipe}</div>");
        }

        page.Note(Excerpts.NoteOnRest(rows.Count, Shown, "see report.json."));
        page.CloseSection();
    }
}
