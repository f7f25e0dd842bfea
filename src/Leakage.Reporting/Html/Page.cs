using System.Text;

namespace Leakage.Reporting;

/// <summary>Collects markup. Users' text enters only through <see cref="Text"/>, and never goes into an attribute.</summary>
internal sealed class Page
{
    private readonly StringBuilder _html = new();

    public static Narrator Narrator { get; } = new(Name);

    /// <summary>Isolated, so that a right-to-left name cannot reorder the figures beside it.</summary>
    public static string Name(string text) => $"<bdi>{Text(text, UserText.NameLength)}</bdi>";

    public static string Text(string text, int limit) =>
        UserText.Display(text, limit).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    /// <summary>A sign goes with each colour.</summary>
    public static (string Class, string Sign) Look(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => ("pass", "✓"),
            Verdict.Unproven => ("unproven", "?"),
            _ => ("fail", "✕"),
        };

    public static string Badge(ResultRow row)
    {
        (string tone, string sign) = Look(row.Verdict);
        return $"<span class=\"badge {tone}\"><span aria-hidden=\"true\">{sign}</span> {Standings.Label(Standings.Of(row))}</span>";
    }

    public Page Add(string markup)
    {
        _html.Append(markup).Append('\n');
        return this;
    }

    public Page Paragraph(string markup) => Add($"<p>{markup}</p>");

    public Page Note(string? markup) => markup is null ? this : Add($"<p class=\"note\">{markup}</p>");

    public Page Open(string id, string title) => Add($"<section id=\"{id}\"><h2>{title}</h2>");

    public Page Close() => Add("</section>");

    /// <summary>Detail that would make the page too long to read. It opens without a script.</summary>
    public Page Folded(string summary, string markup) =>
        Add($"<details><summary>{summary}</summary>\n{markup}</details>");

    /// <summary>Each cell carries its heading, which a phone shows in place of the head row.</summary>
    public static string Table(string[] headings, IEnumerable<string[]> rows)
    {
        var table = new StringBuilder("<table class=\"list\"><thead><tr>");
        table
            .Append(string.Concat(headings.Select(heading => $"<th scope=\"col\">{heading}</th>")))
            .Append("</tr></thead><tbody>\n");
        foreach (string[] row in rows)
        {
            table
                .Append("<tr>")
                .Append(string.Concat(row.Select((cell, i) => $"<td data-h=\"{headings[i]}\">{cell}</td>")))
                .Append("</tr>\n");
        }

        return table.Append("</tbody></table>").ToString();
    }

    public override string ToString() => _html.ToString();
}
