namespace Leakage.Reporting;

/// <summary>What the figures rest on: the assumptions, the declared inputs and the exact counts.</summary>
internal static class AssumptionSection
{
    private const int Listed = 50;
    private const int TextLength = 700;

    public static void Write(Page page, Report report)
    {
        page.OpenSection("assumptions", "What the figures assume");
        WriteOwnAssumptions(page, report.Assumptions);
        string items = Markup.Each(Explanations.Assumptions(report), item =>
            $"<li><strong>{item.Claim}</strong> {item.Detail}</li>"
        );
        page.Add($"<ul class=\"assumptions\">{items}</ul>");
        WriteInputs(page, report);
        WriteExactCounts(page, report.ExactCounts);
        page.CloseSection();
    }

    private static void WriteOwnAssumptions(Page page, IReadOnlyList<string> assumptions)
    {
        if (assumptions.Count == 0)
        {
            return;
        }

        string items = Markup.Each(assumptions.Take(Listed), text =>
            $"<li><bdi>{Markup.Text(text, TextLength)}</bdi></li>"
        );
        page.Paragraph("The verdict on this study rests on the following.");
        page.Add($"<ul class=\"assumptions\">{items}</ul>");
        page.Note(Excerpts.NoteOnRest(assumptions.Count, Listed, "see report.json."));
        page.Paragraph("Like every study, it also rests on these.");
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
