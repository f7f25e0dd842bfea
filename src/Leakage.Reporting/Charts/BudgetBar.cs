namespace Leakage.Reporting;

/// <summary>A loss as a share of its budget, so that unlike budgets line up. Widths are percentages, so text keeps its size on a phone.</summary>
internal static class BudgetBar
{
    private const double BudgetsAcross = 2;
    private const double Start = 2;
    private const double Width = 92;

    public static bool Overflows(ResultRow row) =>
        row.BudgetBits is not null && Used(row, row.UpperBits) > BudgetsAcross;

    public static string Draw(ResultRow row)
    {
        if (row.BudgetBits is null)
        {
            return "";
        }

        bool bounded = Figures.IsBounded(row);
        double least = Used(row, bounded ? row.LowerBits : row.LossBits);
        string most = At(Used(row, row.UpperBits));
        string range = bounded
            ? $"<line class=\"range\" x1=\"{At(least)}\" x2=\"{most}\" y1=\"12\" y2=\"12\"/><line class=\"range\" x1=\"{most}\" x2=\"{most}\" y1=\"6\" y2=\"18\"/>"
            : "";
        string arrow = Overflows(row)
            ? $"<svg x=\"{At(BudgetsAcross)}\" overflow=\"visible\"><path class=\"bar\" d=\"M2 3l11 9-11 9z\"/></svg>"
            : "";
        return $"<svg class=\"{Page.Look(row.Verdict).Class}\" width=\"100%\" height=\"24\" role=\"img\" aria-label=\"Loss {Figures.Loss(row)}, budget {Figures.Budget(row)}\">"
            + Box("track", Width)
            + Box("bar", Math.Max(0.4, Extent(least)))
            + range
            + arrow
            + BudgetLine("halo")
            + BudgetLine("limit")
            + "</svg>";
    }

    public static string Axis()
    {
        var ticks = new[] { 0, 0.5, 1, 1.5, BudgetsAcross }.Select(used =>
            $"<line class=\"axis\" x1=\"{At(used)}\" x2=\"{At(used)}\" y1=\"1\" y2=\"6\"/><text x=\"{At(used)}\" y=\"20\" text-anchor=\"middle\">{Numbers.Shown(used * 100)}</text>"
        );
        return $"<svg width=\"100%\" height=\"44\"><line class=\"axis\" x1=\"{At(0)}\" x2=\"{At(BudgetsAcross)}\" y1=\"1\" y2=\"1\"/>{string.Concat(ticks)}"
            + $"<text class=\"title\" x=\"{At(1)}\" y=\"38\" text-anchor=\"middle\">Loss (% of the budget)</text></svg>";
    }

    // A disclosure fails whatever the budget, so its bar never stops short of the line.
    private static double Used(ResultRow row, double bits) =>
        row switch
        {
            { Disclosed: true } => double.PositiveInfinity,
            _ when bits <= 0 => 0,
            { BudgetBits: > 0 and double budget } when Numbers.IsFinite(bits) => bits / budget,
            _ => double.PositiveInfinity,
        };

    private static double Extent(double used) => Math.Min(used, BudgetsAcross) / BudgetsAcross * Width;

    private static string At(double used) => Numbers.Coordinate(Start + Extent(used)) + "%";

    private static string BudgetLine(string style) =>
        $"<line class=\"{style}\" x1=\"{At(1)}\" x2=\"{At(1)}\" y1=\"0\" y2=\"24\"/>";

    private static string Box(string style, double width) =>
        $"<rect class=\"{style}\" x=\"{At(0)}\" y=\"6\" width=\"{Numbers.Coordinate(width)}%\" height=\"12\"/>";
}
