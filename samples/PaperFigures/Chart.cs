using System.Net;
using System.Text;

namespace PaperFigures;

/// <summary>A line chart as inline SVG. Lines differ by dash as well as by colour.</summary>
internal sealed class Chart(string title, string xTitle, string yTitle)
{
    // The edges of the plot. The legend stands below it, in two columns.
    private const int Left = 60;
    private const int Right = 500;
    private const int Top = 10;
    private const int Bottom = 250;
    private const int LegendTop = 305;
    private const int LegendRowHeight = 18;
    private const int LegendColumnWidth = 230;

    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#333333"];
    private static readonly string[] Dashes = ["none", "8 4", "2 3", "10 3 2 3", "4 4", "14 6"];

    private readonly List<Line> lines = [];

    /// <summary>Adds the graph of a function, without the points at which it is not finite.</summary>
    public void AddLine(string name, IEnumerable<int> xs, Func<int, double> y)
    {
        var points = xs.Select(x => new Point(x, y(x))).Where(point => double.IsFinite(point.Y));
        lines.Add(new Line(name, [.. points]));
    }

    public string ToHtml()
    {
        var points = lines.SelectMany(line => line.Points).ToList();
        var x = new Scale(points.Select(point => point.X), Left, Right);
        var y = new Scale(points.Select(point => point.Y), Bottom, Top);
        int legendRows = (lines.Count + 1) / 2;

        var html = new StringBuilder();
        html.AppendLine($"<figure><figcaption>{WebUtility.HtmlEncode(title)}</figcaption>");
        html.AppendLine(
            $"<svg viewBox='0 0 520 {LegendTop + 5 + LegendRowHeight * legendRows}' font-size='12' role='img'>"
        );
        AppendAxes(html, x, y);
        for (int i = 0; i < lines.Count; i++)
        {
            var corners = lines[i].Points.Select(point => $"{x.Place(point.X):F1},{y.Place(point.Y):F1}");
            html.AppendLine($"<polyline {Stroke(i)} points='{string.Join(' ', corners)}'/>");
            AppendLegendEntry(html, i);
        }

        return html.Append("</svg></figure>").ToString();
    }

    private static string Stroke(int line)
    {
        int style = line % Colours.Length;
        return $"fill='none' stroke='{Colours[style]}' stroke-dasharray='{Dashes[style]}' stroke-width='1.8'";
    }

    private void AppendAxes(StringBuilder svg, Scale x, Scale y)
    {
        foreach (double tick in y.Ticks)
        {
            svg.Append($"<path d='M{Left} {y.Place(tick):F1}H{Right}' stroke='#ddd'/>");
            svg.AppendLine($"<text x='{Left - 6}' y='{y.Place(tick) + 4:F1}' text-anchor='end'>{tick:G4}</text>");
        }

        foreach (double tick in x.Ticks)
        {
            svg.AppendLine($"<text x='{x.Place(tick):F1}' y='{Bottom + 17}' text-anchor='middle'>{tick:G4}</text>");
        }

        svg.AppendLine($"<text x='{(Left + Right) / 2}' y='{Bottom + 36}' text-anchor='middle'>{xTitle}</text>");
        svg.AppendLine(
            $"<text transform='translate(14 {(Top + Bottom) / 2}) rotate(-90)' text-anchor='middle'>{yTitle}</text>"
        );
    }

    private void AppendLegendEntry(StringBuilder svg, int line)
    {
        int left = Left + line % 2 * LegendColumnWidth;
        int top = LegendTop + line / 2 * LegendRowHeight;
        svg.Append($"<g transform='translate({left} {top})'><path d='M0 0H30' {Stroke(line)}/>");
        svg.AppendLine($"<text x='36' y='4'>{WebUtility.HtmlEncode(lines[line].Name)}</text></g>");
    }

    private readonly record struct Point(double X, double Y);

    private sealed record Line(string Name, IReadOnlyList<Point> Points);
}
