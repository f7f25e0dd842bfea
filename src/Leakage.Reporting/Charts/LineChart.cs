using System.Text;
using static Leakage.Reporting.Numbers;

namespace Leakage.Reporting;

/// <summary>An inline SVG chart with its legend. Marks differ in shape or dash, never in colour alone. No users' text goes in.</summary>
internal sealed class LineChart(Axis xAxis, Axis yAxis)
{
    // The edges of the plot, in a drawing of 400 by 258.
    private const double Left = 62;
    private const double Right = 380;
    private const double Top = 14;
    private const double Bottom = 214;

    private const string Triangle = "M0-6l6 11h-12z";
    private const string Diamond = "M0-7l7 7-7 7-7-7z";
    private const string HorizontalSwatch = "M-13 0h26";
    private const string VerticalSwatch = "M0-8v16";

    private readonly StringBuilder marks = new();
    private readonly List<(string Swatch, string Label)> legend = [];

    /// <summary>A line through the points, with a gap at each loss that is not finite.</summary>
    public void AddCurve(IEnumerable<CurvePoint> points, string style, string label)
    {
        var path = new StringBuilder();
        bool isAfterGap = true;
        foreach (CurvePoint point in points.Where(point => IsFinite(point.X)).OrderBy(point => point.X))
        {
            if (IsFinite(point.Bits))
            {
                // The stroke of no length shows a point that has no neighbours.
                path.Append(isAfterGap ? $"M{At(point)}h0" : $"L{At(point)}");
            }
            else if (double.IsPositiveInfinity(point.Bits))
            {
                AddMark(point, Path($"mark {style}", Triangle), "Unlimited: the input is disclosed");
            }

            isAfterGap = !IsFinite(point.Bits);
        }

        if (path.Length > 0)
        {
            AddStroke($"curve {style}", path.ToString(), HorizontalSwatch, label);
        }
    }

    public void AddDots(IEnumerable<CurvePoint> points, string label)
    {
        foreach (CurvePoint point in points)
        {
            AddMark(point, "<circle class=\"mark first\" r=\"2.6\"/>", label);
        }
    }

    public void AddLevel(double? bits, string label)
    {
        if (bits is { } level && IsFinite(level))
        {
            AddStroke("limit", Across(level), HorizontalSwatch, label);
        }
    }

    public void AddTodayPoint(CurvePoint point) => AddMark(point, Path("today", Diamond), "Today");

    public void AddTodayLine(double x)
    {
        if (IsFinite(x))
        {
            AddStroke("now", $"M{X(x)} {Coordinate(Top)}V{Coordinate(Bottom)}", VerticalSwatch, "Today");
        }
    }

    public string ToFigure(string title, string caption)
    {
        var html = new StringBuilder();
        html.Append($"<figure><figcaption><h3>{title}</h3><p class=\"note\">{caption}</p></figcaption>\n");
        html.Append($"<svg viewBox=\"0 0 400 258\" role=\"img\" aria-label=\"{yAxis.Title} against: {xAxis.Title}\">");
        AppendTicks(html);
        AppendAxes(html);
        html.Append(marks).Append("</svg>\n");
        AppendLegend(html);
        return html.Append("</figure>").ToString();
    }

    private static string Path(string style, string path) => $"<path class=\"{style}\" d=\"{path}\"/>";

    private static string Title(Axis axis) => axis.IsLogarithmic ? $"{axis.Title}, log scale" : axis.Title;

    private void AppendTicks(StringBuilder svg)
    {
        foreach (double tick in yAxis.Ticks)
        {
            string place = $"x=\"{Coordinate(Left - 6)}\" y=\"{Y(tick)}\" dy=\"4\"";
            svg.Append(Path("grid", Across(tick)));
            svg.Append($"<text {place} text-anchor=\"end\">{yAxis.Label(tick)}</text>");
        }

        foreach (double tick in xAxis.Ticks)
        {
            string place = $"x=\"{X(tick)}\" y=\"{Coordinate(Bottom + 19)}\"";
            svg.Append(Path("axis", $"M{X(tick)} {Coordinate(Bottom)}v5"));
            svg.Append($"<text {place} text-anchor=\"middle\">{xAxis.Label(tick)}</text>");
        }
    }

    private void AppendAxes(StringBuilder svg)
    {
        string below = $"x=\"{Coordinate((Left + Right) / 2)}\" y=\"{Coordinate(Bottom + 38)}\"";
        string beside = $"transform=\"translate(11 {Coordinate((Top + Bottom) / 2)}) rotate(-90)\"";
        svg.Append(Path("axis", $"M{Coordinate(Left)} {Coordinate(Top)}V{Coordinate(Bottom)}H{Coordinate(Right)}"));
        svg.Append($"<text class=\"title\" {below} text-anchor=\"middle\">{Title(xAxis)}</text>");
        svg.Append($"<text class=\"title\" {beside} text-anchor=\"middle\">{Title(yAxis)}</text>\n");
    }

    private void AppendLegend(StringBuilder html)
    {
        html.Append("<ul class=\"legend\">");
        foreach ((string swatch, string label) in legend)
        {
            html.Append($"<li><svg viewBox=\"-14 -8 28 16\" aria-hidden=\"true\">{swatch}</svg>{label}</li>");
        }

        html.Append("</ul>");
    }

    private void AddStroke(string style, string path, string swatchPath, string label)
    {
        marks.Append(Path(style, path));
        AddToLegend(Path(style, swatchPath), label);
    }

    private void AddMark(CurvePoint point, string shape, string label)
    {
        if (IsFinite(point.X) && !double.IsNaN(point.Bits))
        {
            marks.Append($"<g transform=\"translate({At(point)})\">{shape}</g>");
            AddToLegend(shape, label);
        }
    }

    private void AddToLegend(string swatch, string label)
    {
        if (!legend.Exists(entry => entry.Label == label))
        {
            legend.Add((swatch, label));
        }
    }

    private string Across(double bits) => $"M{Coordinate(Left)} {Y(bits)}H{Coordinate(Right)}";

    private string At(CurvePoint point) => $"{X(point.X)} {Y(point.Bits)}";

    private string X(double value) => Coordinate(Left + ((Right - Left) * xAxis.Position(value)));

    private string Y(double value) => Coordinate(Bottom - ((Bottom - Top) * yAxis.Position(value)));
}
