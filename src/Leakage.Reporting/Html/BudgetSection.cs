namespace Leakage.Reporting;

/// <summary>Each cohort's loss against its budget.</summary>
internal static class BudgetSection
{
    private const int Charted = 8;
    private const int Listed = 150;

    public static void Write(Page page, Report report)
    {
        if (report.Results.Count == 0)
        {
            return;
        }

        var charted = report.Results.Take(Charted).ToList();
        bool bars = charted.Exists(row => row.BudgetBits is not null);
        page.Open("budget", "Who loses how much")
            .Paragraph(
                $"A <em>cohort</em> is a group of participants who all lose the same; a <em>check</em> holds one cohort against one budget. {Outcome.Tally(report)} {Explanations.Share}"
            )
            .Add("<div>");
        foreach (ResultRow row in charted)
        {
            page.Add(
                    $"<div class=\"cohort\"><div><p>{Page.Badge(row)} {Page.Name(row.Who)}</p><p class=\"note\">{Facts(row)}</p></div>"
                )
                .Add($"<div><p class=\"figures\">{Loss(row)}</p>{BudgetBar.Draw(row)}</div></div>");
        }

        if (bars)
        {
            page.Add($"<div class=\"cohort scale\"><p class=\"note\">{Key(charted)}</p>{BudgetBar.Axis()}</div>");
        }

        page.Add("</div>");
        if (report.Results.Count > Charted)
        {
            var rest = report.Results.Take(Listed).Skip(Charted).ToList();
            page.Folded(
                $"The next {Numbers.Count(rest.Count, "check", "checks")}",
                Page.Table(["Verdict", "Who", "Loss", "Budget"], rest.Select(Cells))
            );
        }

        page.Note(Selection.RestOfResults(report, Listed)).Close();
    }

    private static string Key(List<ResultRow> rows) =>
        "The dashed line is the budget."
        + (
            rows.Exists(Figures.IsBounded)
                ? " Where the loss is only known to lie in a range, the bar ends at the least and the thin line at the most that it can be."
                : ""
        )
        + (rows.Exists(BudgetBar.Overflows) ? " An arrow goes beyond the scale." : "");

    private static string Facts(ResultRow row)
    {
        string input = row.Input == "input" ? "" : $", {Page.Name(row.Input)}";
        return $"{Numbers.People(row.Size)}{input}, in {Page.Narrator.List(row.Executions)}. {Narrator.Cure(row)}".TrimEnd();
    }

    private static string Loss(ResultRow row) =>
        $"Loss: <b>{Figures.Loss(row)}</b>{Share(row)}, {(row.BudgetBits is null ? "no " : "")}budget{Terms(row)}";

    private static string Terms(ResultRow row) =>
        string.Join(", ", Figures.Conditions(row).Prepend(row.BudgetBits is null ? "" : " " + Figures.Budget(row)));

    private static string Share(ResultRow row) => Figures.Share(row) is { } share ? $" ({share})" : "";

    private static string[] Cells(ResultRow row) =>
        [
            Page.Badge(row),
            $"{Page.Name(row.Who)}, {Numbers.People(row.Size)}{(row.Input == "input" ? "" : ", " + Page.Name(row.Input))}",
            Figures.Loss(row) + Share(row),
            string.Join(", ", Figures.Conditions(row).Prepend(Figures.Budget(row))),
        ];
}
