using System.Net;

namespace PaperFigures;

internal sealed record Line(string Name, IReadOnlyList<(double X, double Y)> Points)
{
    public static Line Over(string name, IEnumerable<int> xs, Func<int, double> y) =>
        new(name, [.. xs.Select(x => ((double)x, y(x))).Where(point => double.IsFinite(point.Item2))]);
}

/// <summary>A line chart as inline SVG. Lines differ by dash as well as by colour.</summary>
internal sealed record Chart(string Title, string XAxis, string YAxis, IReadOnlyList<Line> Lines)
{
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#333333"];
    private static readonly string[] Dashes = ["none", "8 4", "2 3", "10 3 2 3", "4 4", "14 6"];

    public string ToHtml()
    {
        var points = Lines.SelectMany(line => line.Points).ToList();
        double[] xs = Ticks(points.Select(point => point.X)),
            ys = Ticks(points.Select(point => point.Y));
        double X(double x) => 60 + 440 * (x - xs[0]) / (xs[^1] - xs[0]);
        double Y(double y) => 250 - 240 * (y - ys[0]) / (ys[^1] - ys[0]);
        string Stroke(int i) =>
            $"fill='none' stroke='{Colours[i % 6]}' stroke-dasharray='{Dashes[i % 6]}' stroke-width='1.8'";
        return $"""
            <figure><figcaption>{WebUtility.HtmlEncode(Title)}</figcaption>
            <svg viewBox="0 0 520 {310 + 18 * ((Lines.Count + 1) / 2)}" font-size="12" role="img">
            {string.Concat(ys.Select(y => $"<path d='M60 {Y(y):F1}H500' stroke='#ddd'/><text x='54' y='{Y(y) + 4:F1}' text-anchor='end'>{y:G4}</text>"))}
            {string.Concat(xs.Select(x => $"<text x='{X(x):F1}' y='267' text-anchor='middle'>{x:G4}</text>"))}
            <text x="280" y="286" text-anchor="middle">{XAxis}</text><text transform="translate(14 130) rotate(-90)" text-anchor="middle">{YAxis}</text>
            {string.Concat(Lines.Select((line, i) => $"<polyline {Stroke(i)} points='{string.Join(' ', line.Points.Select(point => $"{X(point.X):F1},{Y(point.Y):F1}"))}'/>"
                + $"<g transform='translate({60 + i % 2 * 230} {305 + i / 2 * 18})'><path d='M0 0H30' {Stroke(i)}/><text x='36' y='4'>{WebUtility.HtmlEncode(line.Name)}</text></g>"))}
            </svg></figure>
            """;
    }

    private static double[] Ticks(IEnumerable<double> values)
    {
        double low = values.Min(),
            high = values.Max(),
            rough = (high - low) / 6,
            power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step =
                power
                * (
                    rough <= power ? 1
                    : rough <= 2 * power ? 2
                    : rough <= 5 * power ? 5
                    : 10
                ),
            first = Math.Floor(low / step);
        return [.. Enumerable.Range(0, (int)(Math.Ceiling(high / step) - first) + 1).Select(i => (first + i) * step)];
    }
}
