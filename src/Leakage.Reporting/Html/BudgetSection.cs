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

        page.OpenSection("budget", "Who loses how much");
        page.Paragraph(
            "A <em>cohort</em> is a group of participants who all lose the same; a <em>check</em> holds one cohort against one budget. "
                + $"{VerdictText.Tally(report)} {Explanations.Share}"
        );
        WriteBars(page, [.. report.Results.Take(Charted)]);
        WriteTable(page, [.. report.Results.Take(Listed).Skip(Charted)]);
        page.Note(Excerpts.NoteOnRestOfResults(report, Listed));
        page.CloseSection();
    }

    private static void WriteBars(Page page, List<ResultRow> rows)
    {
        page.Add("<div>");
        foreach (ResultRow row in rows)
        {
            string who = $"<p>{Markup.Badge(row)} {Markup.Name(row.Who)}</p>";
            page.Add($"<div class=\"cohort\"><div>{who}{Markup.Note(Facts(row))}</div>");
            page.Add($"<div><p class=\"figures\">{LossAndBudget(row)}</p>{BudgetBar.Draw(row)}</div></div>");
        }

        if (rows.Exists(row => row.BudgetBits is not null))
        {
            page.Add($"<div class=\"cohort scale\">{Markup.Note(Legend(rows))}{BudgetBar.DrawScale()}</div>");
        }

        page.Add("</div>");
    }

    private static void WriteTable(Page page, List<ResultRow> rows)
    {
        if (rows.Count > 0)
        {
            string table = Markup.Table(["Verdict", "Who", "Loss", "Budget"], rows.Select(Cells));
            page.Folded($"The next {Numbers.Count(rows.Count, "check", "checks")}", table);
        }
    }

    private static string Legend(List<ResultRow> rows)
    {
        string legend = "The dashed line is the budget.";
        if (rows.Exists(Figures.IsBounded))
        {
            legend +=
                " Where the loss is only known to lie in a range, the bar ends at the least and the thin line at the most that it can be.";
        }

        if (rows.Exists(BudgetBar.Overflows))
        {
            legend += " An arrow goes beyond the scale.";
        }

        return legend;
    }

    private static string Facts(ResultRow row)
    {
        string?[] sentences =
        [
            $"{PeopleAndInput(row)}, in {Markup.Narrator.List(row.Executions)}.",
            Narrator.Chance(row),
            Narrator.Cure(row),
        ];
        return string.Join(" ", sentences.OfType<string>());
    }

    private static string PeopleAndInput(ResultRow row) =>
        Narrator.HasNamedInput(row)
            ? $"{Numbers.People(row.Size)}, {Markup.Name(row.Input)}"
            : Numbers.People(row.Size);

    private static string LossAndBudget(ResultRow row)
    {
        string loss = $"Loss: <b>{Figures.Loss(row)}</b>{Figures.ShareInBrackets(row)}";
        string budget = row.BudgetBits is null ? "no budget" : $"budget {Figures.Budget(row)}";
        return string.Join(", ", [loss, budget, .. Figures.Conditions(row)]);
    }

    private static string[] Cells(ResultRow row) =>
        [
            Markup.Badge(row),
            $"{Markup.Name(row.Who)}, {PeopleAndInput(row)}",
            Figures.Loss(row) + Figures.ShareInBrackets(row),
            Figures.BudgetWithConditions(row),
        ];
}
