namespace Leakage.Reporting;

/// <summary>Which executions share people, and what that costs.</summary>
internal static class OverlapSection
{
    // As many columns as fit on a phone.
    private const int MatrixSize = 10;
    private const int FitsBesideChart = 4;

    public static void Write(Page page, Report report)
    {
        if (report.Overlaps.Count == 0 && report.Curves.ByOverlap.Count == 0)
        {
            return;
        }

        page.Open("overlap", "Executions that share people")
            .Paragraph(
                "Two results over nearly the same people can be compared, and the difference points at the few who are in only one."
                    + (
                        report.Curves.ByOverlap.Count > 0
                            ? " Each chart takes two executions alone, and shows what those who stay and those who leave or join would lose at any overlap."
                            : ""
                    )
            );
        page.Add("<div class=\"charts\">").Add(CurveSections.OverlapFigures(report));
        if (report.Overlaps.Count > 0)
        {
            Matrix(page, report, Selection.ForMatrix(report, MatrixSize));
        }

        page.Add("</div>").Close();
    }

    private static void Matrix(Page page, Report report, List<ExecutionRow> executions)
    {
        var pairs = new Dictionary<(string, string), OverlapRow>();
        foreach (OverlapRow pair in report.Overlaps)
        {
            pairs[(pair.First, pair.Second)] = pairs[(pair.Second, pair.First)] = pair;
        }

        string absent = report.OmittedOverlaps > 0 ? "<td>?</td>" : "<td>0</td>";
        var indices = Enumerable.Range(0, executions.Count).ToList();
        var rows = indices.ConvertAll(i =>
            string.Concat(
                indices.Select(j =>
                    i == j ? "<td class=\"self\">–</td>"
                    : pairs.TryGetValue((executions[i].Name, executions[j].Name), out var pair) ? Cell(pair)
                    : absent
                )
            )
        );

        page.Add(
                $"<figure class=\"overlaps{(executions.Count > FitsBesideChart ? " wide" : "")}\"><figcaption><h3>Overlap matrix</h3>"
            )
            .Note(
                Caption(
                    report,
                    executions.Count,
                    unknown: report.OmittedOverlaps > 0 && rows.Exists(row => row.Contains(absent))
                )
            )
            .Add(
                $"</figcaption><table class=\"matrix\"><tr><td class=\"corner\"></td>{string.Concat(indices.Select(i => $"<th scope=\"col\">{Numbers.Count(i + 1)}</th>"))}</tr>"
            );
        foreach (int i in indices)
        {
            page.Add(
                $"<tr><th scope=\"row\">{Page.Name(executions[i].Name)} {Numbers.Count(i + 1)}</th>{rows[i]}</tr>"
            );
        }

        page.Add(
            $"</table><ol class=\"key\">{string.Concat(executions.Select(execution => $"<li>{Page.Name(execution.Name)}</li>"))}</ol></figure>"
        );
    }

    private static string Caption(Report report, int shown, bool unknown) =>
        "The people that two executions share, as a percentage of the larger one."
        + (
            shown < report.Executions.Count
                ? $" It shows {Numbers.Count(shown)} of {Numbers.Executions(report.Executions.Count)}, chosen for the worst-off cohort and the greatest overlaps."
                    + $" In all, {Numbers.Count(report.Overlaps.Count + report.OmittedOverlaps, "pair shares", "pairs share")} people."
                : ""
        )
        + (
            unknown
                ? $" A question mark is a pair that is not listed: it shares at most {Numbers.Percent(report.Overlaps.Min(pair => pair.Fraction) * 100)}, and perhaps nobody."
                : ""
        );

    // Nearly all and nearly none are the cases that matter, so neither is rounded away.
    private static string Cell(OverlapRow pair)
    {
        double percent = pair.Fraction * 100;
        string text =
            percent is > 99 and < 100 ? "&gt;99"
            : percent < 1 ? "&lt;1"
            : Numbers.Shown(Math.Round(percent));
        int shade =
            percent >= 75 ? 4
            : percent >= 50 ? 3
            : percent >= 25 ? 2
            : 1;
        return $"<td class=\"shade{Numbers.Integer(shade)}\" title=\"{Numbers.People(pair.Shared)}\">{text}</td>";
    }
}
