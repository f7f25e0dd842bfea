using System.Text;
using static Leakage.Reporting.Numbers;

namespace Leakage.Reporting;

/// <summary>An inline SVG chart with its legend. Marks differ in shape or dash, never in colour alone. No users' text goes in.</summary>
internal sealed class LineChart(Axis x, Axis y)
{
    private const double Left = 62;
    private const double Right = 380;
    private const double Top = 14;
    private const double Bottom = 214;

    private readonly StringBuilder _marks = new();
    private readonly List<(string Swatch, string Label)> _legend = [];

    public LineChart Line(IEnumerable<CurvePoint> points, string style, string label)
    {
        var path = new StringBuilder();
        bool broken = true;
        foreach (CurvePoint point in points.Where(point => IsFinite(point.X)).OrderBy(point => point.X))
        {
            if (IsFinite(point.Bits))
            {
                // The stroke of no length shows a point that has no neighbours.
                path.Append(broken ? $"M{At(point)}h0" : $"L{At(point)}");
            }
            else if (double.IsPositiveInfinity(point.Bits))
            {
                Mark(
                    point,
                    $"<path class=\"mark {style}\" d=\"M0-6l6 11h-12z\"/>",
                    "Unlimited: the input is disclosed"
                );
            }

            broken = !IsFinite(point.Bits);
        }

        return path.Length == 0 ? this : Stroke(path.ToString(), $"curve {style}", label);
    }

    public LineChart Dots(IEnumerable<CurvePoint> points, string label)
    {
        foreach (CurvePoint point in points)
        {
            Mark(point, "<circle class=\"mark first\" r=\"2.6\"/>", label);
        }

        return this;
    }

    public LineChart Level(double? bits, string label) =>
        bits is { } level && IsFinite(level)
            ? Stroke($"M{Coordinate(Left)} {Y(level)}H{Coordinate(Right)}", "limit", label)
            : this;

    public LineChart Today(CurvePoint point) => Mark(point, "<path class=\"today\" d=\"M0-7l7 7-7 7-7-7z\"/>", "Today");

    public LineChart Today(double position) =>
        IsFinite(position) ? Stroke($"M{X(position)} {Coordinate(Top)}V{Coordinate(Bottom)}", "now", "Today") : this;

    public string Figure(string title, string caption)
    {
        var svg = new StringBuilder(
            $"<figure><figcaption><h3>{title}</h3><p class=\"note\">{caption}</p></figcaption>\n"
        );
        svg.Append($"<svg viewBox=\"0 0 400 258\" role=\"img\" aria-label=\"{y.Title} against: {x.Title}\">");
        foreach (double tick in y.Ticks)
        {
            svg.Append($"<path class=\"grid\" d=\"M{Coordinate(Left)} {Y(tick)}H{Coordinate(Right)}\"/>")
                .Append(
                    $"<text x=\"{Coordinate(Left - 6)}\" y=\"{Y(tick)}\" dy=\"4\" text-anchor=\"end\">{y.Label(tick)}</text>"
                );
        }

        foreach (double tick in x.Ticks)
        {
            svg.Append($"<path class=\"axis\" d=\"M{X(tick)} {Coordinate(Bottom)}v5\"/>")
                .Append(
                    $"<text x=\"{X(tick)}\" y=\"{Coordinate(Bottom + 19)}\" text-anchor=\"middle\">{x.Label(tick)}</text>"
                );
        }

        return svg.Append(
                $"<path class=\"axis\" d=\"M{Coordinate(Left)} {Coordinate(Top)}V{Coordinate(Bottom)}H{Coordinate(Right)}\"/>"
            )
            .Append(
                $"<text class=\"title\" x=\"{Coordinate((Left + Right) / 2)}\" y=\"{Coordinate(Bottom + 38)}\" text-anchor=\"middle\">{Title(x)}</text>"
            )
            .Append(
                $"<text class=\"title\" transform=\"translate(11 {Coordinate((Top + Bottom) / 2)}) rotate(-90)\" text-anchor=\"middle\">{Title(y)}</text>\n"
            )
            .Append(_marks)
            .Append("</svg>\n<ul class=\"legend\">")
            .Append(
                string.Concat(
                    _legend.Select(entry =>
                        $"<li><svg viewBox=\"-14 -8 28 16\" aria-hidden=\"true\">{entry.Swatch}</svg>{entry.Label}</li>"
                    )
                )
            )
            .Append("</ul></figure>")
            .ToString();
    }

    private static string Title(Axis axis) => axis.IsLogarithmic ? $"{axis.Title}, log scale" : axis.Title;

    private LineChart Stroke(string path, string style, string label)
    {
        _marks.Append($"<path class=\"{style}\" d=\"{path}\"/>");
        return Explain($"<path class=\"{style}\" d=\"{(style == "now" ? "M0-8v16" : "M-13 0h26")}\"/>", label);
    }

    private LineChart Mark(CurvePoint point, string shape, string label)
    {
        if (!IsFinite(point.X) || double.IsNaN(point.Bits))
        {
            return this;
        }

        _marks.Append($"<g transform=\"translate({At(point)})\">{shape}</g>");
        return Explain(shape, label);
    }

    private LineChart Explain(string swatch, string label)
    {
        if (!_legend.Exists(entry => entry.Label == label))
        {
            _legend.Add((swatch, label));
        }

        return this;
    }

    private string At(CurvePoint point) => $"{X(point.X)} {Y(point.Bits)}";

    private string X(double value) => Coordinate(Left + ((Right - Left) * x.Position(value)));

    private string Y(double value) => Coordinate(Bottom - ((Bottom - Top) * y.Position(value)));
}
