using System.Globalization;
using System.Text;

namespace Leakage.Reporting;

/// <summary>A grouping as a table. One dimension runs across if it has few labels, and the others run down.</summary>
internal sealed class GridTable
{
    private const int MostColumns = 8;
    private const int LabelLength = 40;

    private readonly CellGrid grid;

    /// <summary>The position of the dimension that runs across, if one does.</summary>
    private readonly int? across;
    private readonly List<int> down;
    private readonly List<string> columns;
    private readonly List<List<GridCell>> rows;

    public GridTable(CellGrid grid)
    {
        this.grid = grid;
        var dimensions = Enumerable.Range(0, grid.Dimensions.Count).ToList();
        var narrow = dimensions.Where(dimension => LabelsOf(dimension).Count <= MostColumns);
        across =
            dimensions.Count == 1
                ? null
                : narrow.OrderBy(dimension => LabelsOf(dimension).Count).Cast<int?>().LastOrDefault();
        down = dimensions.FindAll(dimension => dimension != across);
        columns = across is null ? [""] : LabelsOf(across.Value);
        rows = [.. grid.Cells.GroupBy(RowKey).Select(row => row.ToList())];
    }

    public int RowCount => rows.Count;

    /// <summary>A sign, a word and a pattern go with each colour.</summary>
    public static (string CssClass, string Sign, string Word) LookOf(CellState state) =>
        state switch
        {
            CellState.Safe => ("pass", "✓", "safe"),
            CellState.AtRisk => ("unproven", "!", "at risk"),
            _ => ("fail", "✕", "withhold"),
        };

    /// <summary>If rows must be left out, those with cells to withhold stay first, and then those at risk.</summary>
    public string Draw(int mostRows)
    {
        var html = new StringBuilder("<div class=\"scroll\"><table class=\"cells\"><thead><tr>");
        html.Append(
            Markup.Each(down, dimension => $"<th scope=\"col\" class=\"side\">{Label(grid.Dimensions[dimension])}</th>")
        );
        html.Append(Markup.Each(columns, column => $"<th scope=\"col\">{Heading(column)}</th>"));
        html.Append("</tr></thead><tbody>\n");

        var worstFirst = rows.OrderByDescending(row => row.Max(cell => cell.State));
        foreach (var row in InOrder(worstFirst.Take(mostRows)))
        {
            html.Append("<tr>");
            html.Append(
                Markup.Each(down, dimension =>
                    $"<th scope=\"row\" class=\"side\">{Label(row[0].Labels[dimension])}</th>"
                )
            );
            html.Append(Markup.Each(columns, column => Cell(row.Find(cell => ColumnOf(cell) == column))));
            html.Append("</tr>\n");
        }

        return html.Append("</tbody></table></div>").ToString();
    }

    private static string Label(string text) =>
        $"<bdi>{Markup.Text(text.Length == 0 ? "(empty)" : text, LabelLength)}</bdi>";

    private static string Cell(GridCell? cell)
    {
        if (cell is null)
        {
            return "<td class=\"self\">–</td>";
        }

        var look = LookOf(cell.State);
        return $"<td class=\"{look.CssClass}\"><b>{Numbers.Count(cell.People)}</b> <small>{look.Sign} {look.Word}</small></td>";
    }

    /// <summary>Sorted by every dimension that runs down, so that like rows are together.</summary>
    private IEnumerable<List<GridCell>> InOrder(IEnumerable<List<GridCell>> shown)
    {
        foreach (int dimension in Enumerable.Reverse(down))
        {
            var labels = LabelsOf(dimension);
            shown = shown.OrderBy(row => labels.IndexOf(Fold(row[0].Labels[dimension], labels)));
        }

        return shown;
    }

    /// <summary>A roster's cells are equal whatever their case, so one label may come in several spellings.</summary>
    private static string Fold(string label, List<string> labels) =>
        labels.Find(known => string.Equals(known, label, StringComparison.OrdinalIgnoreCase)) ?? label;

    private string Heading(string column) =>
        across is null ? "People" : $"<small>{Label(grid.Dimensions[across.Value])}</small> {Label(column)}";

    private string ColumnOf(GridCell cell) => across is null ? "" : Fold(cell.Labels[across.Value], columns);

    private string RowKey(GridCell cell) =>
        string.Join("\0", down.Select(dimension => cell.Labels[dimension].ToUpperInvariant()));

    /// <summary>Numbers ascend. Other labels keep the order of the roster.</summary>
    private List<string> LabelsOf(int dimension)
    {
        static double Rank(string label) =>
            double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : double.MaxValue;

        var labels = grid.Cells.Select(cell => cell.Labels[dimension]).Distinct(StringComparer.OrdinalIgnoreCase);
        return [.. labels.OrderBy(Rank)];
    }
}
