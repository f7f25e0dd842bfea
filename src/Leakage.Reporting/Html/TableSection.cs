namespace Leakage.Reporting;

/// <summary>What to withhold, and each grouping as a table.</summary>
internal static class TableSection
{
    private const int NamesListed = 100;
    private const int RowsDrawn = 60;
    private const int UnfoldedRows = 15;

    /// <summary>No further table is drawn once the tables have this many characters.</summary>
    private const int MostLength = 100_000;

    public static void WriteWithholding(Page page, Report report)
    {
        if (report.Withhold.Count == 0)
        {
            return;
        }

        var rows = report.Withhold.Take(NamesListed).Select(name => new[] { Markup.Name(name) });
        page.OpenSection("withhold", "What to withhold");
        page.Paragraph(VerdictText.Withholding(report));
        page.Table("Executions to withhold", ["Execution"], [.. rows], report.Withhold.Count);
        page.Note(Excerpts.NoteOnRest(report.Withhold.Count, NamesListed));
        page.CloseSection();
    }

    public static void WriteTables(Page page, Report report)
    {
        if (report.Grids.Count == 0)
        {
            return;
        }

        page.OpenSection("tables", "The tables");
        page.Paragraph(
            "Each cell is one execution, and shows how many people are in it. A dash is a cell that is not revealed."
        );
        WriteKey(page, report);

        var drawn = new Dictionary<CellGrid, string>();
        int length = 0;
        foreach (var grid in report.Grids.OrderByDescending(grid => grid.Cells.Max(cell => cell.State)))
        {
            drawn[grid] = Draw(grid);
            length += drawn[grid].Length;
            if (length > MostLength)
            {
                break;
            }
        }

        string tables = Markup.Each(report.Grids.Where(drawn.ContainsKey), grid => $"<div>{drawn[grid]}</div>");
        page.Add($"<div class=\"tables\">{tables}</div>");
        page.Note(Excerpts.NoteOnRest(report.Grids.Count, drawn.Count, "report.json lists their executions."));
        page.CloseSection();
    }

    private static void WriteKey(Page page, Report report)
    {
        string atRisk =
            report.Withhold.Count > 0
                ? "Somebody in it is not, as things are. It may be published once the marked cells are withheld."
                : "Somebody in it is not proven to be within budget.";
        (CellState State, string Meaning)[] key =
        [
            (CellState.Safe, "Everybody in it is within budget."),
            (CellState.AtRisk, atRisk),
            (CellState.Withhold, "Leave it out, so that the rest passes."),
        ];
        var present = key.Where(entry => report.Grids.Any(grid => grid.Cells.Any(cell => cell.State == entry.State)));
        page.Add($"<dl>{Markup.Each(present, entry => $"<dt>{Badge(entry.State)}</dt><dd>{entry.Meaning}</dd>")}</dl>");
    }

    private static string Badge(CellState state)
    {
        var look = GridTable.LookOf(state);
        return $"<span class=\"badge {look.CssClass}\">{look.Sign} {look.Word}</span>";
    }

    private static string Draw(CellGrid grid)
    {
        var page = new Page();
        var table = new GridTable(grid);
        var states = grid.Cells.GroupBy(cell => cell.State).OrderByDescending(cells => cells.Key);
        var tally = states.Select(cells => $"{GridTable.LookOf(cells.Key).Word}: {Numbers.Count(cells.Count())}");
        string dimensions = string.Join(", ", grid.Dimensions.Select(Markup.Name));
        page.Add(
            $"<h3>{Markup.Name(grid.Title)} by {dimensions} <span class=\"note\">{string.Join(", ", tally)}</span></h3>"
        );
        if (table.RowCount <= UnfoldedRows)
        {
            page.Add(table.Draw(RowsDrawn));
            return page.ToString();
        }

        string all = Numbers.Count(table.RowCount);
        string summary =
            table.RowCount > RowsDrawn ? $"The worst {Numbers.Count(RowsDrawn)} of {all} rows" : $"All {all} rows";
        page.Folded(summary, table.Draw(RowsDrawn));
        return page.ToString();
    }
}
