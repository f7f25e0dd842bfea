namespace Leakage.Reporting;

/// <summary>What the figures rest on: the assumptions, the declared inputs and the exact counts.</summary>
internal static class AssumptionSection
{
    private const int Listed = 50;

    public static void Write(Page page, Report report)
    {
        page.OpenSection("assumptions", "What the figures assume");
        string items = Markup.Each(Explanations.Assumptions(report), item =>
            $"<li><strong>{item.Claim}</strong> {item.Detail}</li>"
        );
        page.Add($"<ul class=\"assumptions\">{items}</ul>");
        WriteInputs(page, report);
        WriteExactCounts(page, report.ExactCounts);
        page.CloseSection();
    }

    private static void WriteInputs(Page page, Report report)
    {
        var inputs = report.Results.Select(row => (row.Input, row.Distribution)).Distinct().ToList();
        var rows = new List<string[]>();
        foreach ((string input, string distribution) in inputs.Take(Listed))
        {
            rows.Add([Markup.Name(input), Markup.Text(distribution, 2 * UserText.NameLength)]);
        }

        page.Table("Declared inputs", ["Input", "Declared distribution"], rows, inputs.Count);
        page.Note(Excerpts.NoteOnRest(inputs.Count, Listed, "see report.json."));
    }

    private static void WriteExactCounts(Page page, IReadOnlyList<ExactCountRow> counts)
    {
        var rows = counts.Take(Listed).Select(row => new[] { Markup.Name(row.Set), Numbers.People(row.Count) });
        page.Table("Sets with an exact count", ["Set", "Must have exactly"], [.. rows], counts.Count);
        page.Note(Excerpts.NoteOnRest(counts.Count, Listed));
    }
}
