using System.Text;

namespace Leakage.Reporting;

/// <summary>A loss as a share of its budget, so that unlike budgets line up.</summary>
internal static class BudgetBar
{
    private const double BudgetsAcross = 2;

    // These are percentages of the drawing's width, so that text keeps its size on a phone.
    private const double TrackStart = 2;
    private const double TrackWidth = 92;
    private const double ThinnestBar = 0.4;

    private static readonly double[] Ticks = [0, 0.5, 1, 1.5, BudgetsAcross];

    public static bool Overflows(ResultRow row) =>
        row.BudgetBits is not null && BudgetsUsed(row, row.UpperBits) > BudgetsAcross;

    public static string Draw(ResultRow row)
    {
        if (row.BudgetBits is null)
        {
            return "";
        }

        string look = VerdictLook.Of(row.Verdict).CssClass;
        string label = $"Loss {Figures.Loss(row)}, budget {Figures.Budget(row)}";
        double least = BudgetsUsed(row, Figures.IsBounded(row) ? row.LowerBits : row.LossBits);

        var svg = new StringBuilder();
        svg.Append($"<svg class=\"{look}\" width=\"100%\" height=\"24\" role=\"img\" aria-label=\"{label}\">");
        svg.Append(Box("track", TrackWidth));
        svg.Append(Box("bar", Math.Max(ThinnestBar, WidthOf(least))));
        if (Figures.IsBounded(row))
        {
            double most = BudgetsUsed(row, row.UpperBits);
            svg.Append(Horizontal("range", least, most, y: 12));
            svg.Append(Vertical("range", most, top: 6, bottom: 18));
        }

        if (Overflows(row))
        {
            const string Arrow = "<path class=\"bar\" d=\"M2 3l11 9-11 9z\"/>";
            svg.Append($"<svg x=\"{X(BudgetsAcross)}\" overflow=\"visible\">{Arrow}</svg>");
        }

        svg.Append(Vertical("halo", 1, top: 0, bottom: 24));
        svg.Append(Vertical("limit", 1, top: 0, bottom: 24));
        return svg.Append("</svg>").ToString();
    }

    public static string DrawScale()
    {
        var svg = new StringBuilder("<svg width=\"100%\" height=\"44\">");
        svg.Append(Horizontal("axis", 0, BudgetsAcross, y: 1));
        foreach (double tick in Ticks)
        {
            svg.Append(Vertical("axis", tick, top: 1, bottom: 6));
            svg.Append($"<text x=\"{X(tick)}\" y=\"20\" text-anchor=\"middle\">{Numbers.Shown(tick * 100)}</text>");
        }

        svg.Append($"<text class=\"title\" x=\"{X(1)}\" y=\"38\" text-anchor=\"middle\">Loss (% of the budget)</text>");
        return svg.Append("</svg>").ToString();
    }

    // A disclosure fails whatever the budget, so its bar never stops short of the line.
    private static double BudgetsUsed(ResultRow row, double bits)
    {
        if (row.Disclosed)
        {
            return double.PositiveInfinity;
        }

        if (bits <= 0)
        {
            return 0;
        }

        return row.BudgetBits > 0 && Numbers.IsFinite(bits) ? bits / row.BudgetBits.Value : double.PositiveInfinity;
    }

    private static double WidthOf(double budgets) => Math.Min(budgets, BudgetsAcross) / BudgetsAcross * TrackWidth;

    private static string X(double budgets) => Numbers.Coordinate(TrackStart + WidthOf(budgets)) + "%";

    private static string Horizontal(string style, double from, double to, int y) => Line(style, from, to, y, y);

    private static string Vertical(string style, double at, int top, int bottom) => Line(style, at, at, top, bottom);

    private static string Line(string style, double from, double to, int y1, int y2) =>
        FormattableString.Invariant(
            $"<line class=\"{style}\" x1=\"{X(from)}\" x2=\"{X(to)}\" y1=\"{y1}\" y2=\"{y2}\"/>"
        );

    private static string Box(string style, double width) =>
        $"<rect class=\"{style}\" x=\"{X(0)}\" y=\"6\" width=\"{Numbers.Coordinate(width)}%\" height=\"12\"/>";
}
