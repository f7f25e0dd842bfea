namespace Leakage.Reporting;

/// <summary>What the figures rest on: the assumptions, the executions and the words.</summary>
internal static class BasisSections
{
    private const int OpenRows = 10;
    private const int DeclarationsListed = 50;
    private const int ExecutionsListed = 500;

    // Three names for each of many rows would otherwise take most of the page's size.
    private const int DetailLength = 50;

    public static void Write(Page page, Report report)
    {
        if (report.Executions.Count == 0 && report.Results.Count == 0)
        {
            page.Open("scope", "What is checked")
                .Paragraph(
                    "A sum is found only if its method is marked <code>[SecureSum]</code> or <code>[SecureAverage]</code>, or if it is declared with <code>[Execution]</code>. "
                        + "This report says nothing about results that are revealed in any other way."
                )
                .Close();
            return;
        }

        Assumptions(page, report);
        page.Open("executions", "The executions");
        Table(
            page,
            "Revealed sums",
            ["Execution", "Input", "Participants", "Where"],
            report.Executions.Count,
            [.. report.Executions.Take(ExecutionsListed).Select(Cells)]
        );
        page.Note(Selection.Rest(report.Executions.Count, ExecutionsListed)).Close();
        page.Open("words", "Words in this report")
            .Add(
                $"<dl>{string.Concat(Explanations.Glossary.Select(entry => $"<dt>{entry.Term}</dt><dd>{entry.Meaning}</dd>"))}</dl>"
            )
            .Close();
    }

    private static void Assumptions(Page page, Report report)
    {
        page.Open("assumptions", "What the figures assume")
            .Add(
                $"<ul class=\"assumptions\">{string.Concat(Explanations.Assumptions(report).Select(item => $"<li><strong>{item.Claim}</strong> {item.Detail}</li>"))}</ul>"
            );

        var inputs = report.Results.Select(row => (row.Input, row.Distribution)).Distinct().ToList();
        Table(
            page,
            "Declared inputs",
            ["Input", "Declared distribution"],
            inputs.Count,
            [
                .. inputs
                    .Take(DeclarationsListed)
                    .Select(row =>
                        new[] { Page.Name(row.Input), Page.Text(row.Distribution, 2 * UserText.NameLength) }
                    ),
            ]
        );
        page.Note(Selection.Rest(inputs.Count, DeclarationsListed, "see report.json."));
        Table(
            page,
            "Sets with an exact count",
            ["Set", "Must have exactly"],
            report.ExactCounts.Count,
            [
                .. report
                    .ExactCounts.Take(DeclarationsListed)
                    .Select(row => new[] { Page.Name(row.Set), Numbers.People(row.Count) }),
            ]
        );
        page.Note(Selection.Rest(report.ExactCounts.Count, DeclarationsListed)).Close();
    }

    private static string[] Cells(ExecutionRow row) =>
        [
            Page.Name(row.Name),
            Page.Text(row.Input, DetailLength),
            Numbers.Count(row.Participants),
            Page.Text(row.Location, DetailLength),
        ];

    private static void Table(Page page, string title, string[] headings, int total, List<string[]> rows)
    {
        if (rows.Count > OpenRows)
        {
            page.Folded(
                $"{title}: {(total > rows.Count ? "the first" : "all")} {Numbers.Count(rows.Count)}",
                Page.Table(headings, rows)
            );
        }
        else if (rows.Count > 0)
        {
            page.Add(Page.Table(headings, rows));
        }
    }
}
