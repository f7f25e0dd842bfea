using System.Text;

namespace Leakage.Reporting;

/// <summary>Collects the lines of report.html. Every argument is markup: see <see cref="Markup"/> for users' text.</summary>
internal sealed class Page
{
    private const int UnfoldedRows = 10;

    private readonly StringBuilder html = new();

    public void Add(string markup) => html.Append(markup).Append('\n');

    public void Paragraph(string markup) => Add($"<p>{markup}</p>");

    public void Note(string? markup)
    {
        if (markup is not null)
        {
            Add(Markup.Note(markup));
        }
    }

    public void OpenSection(string id, string title) => Add($"<section id=\"{id}\"><h2>{title}</h2>");

    public void CloseSection() => Add("</section>");

    /// <summary>Detail that would make the page too long to read. It opens without a script.</summary>
    public void Folded(string summary, string markup) =>
        Add($"<details><summary>{summary}</summary>\n{markup}</details>");

    /// <summary>A table of the first rows out of a total, folded under its title if it is long.</summary>
    public void Table(string title, string[] headings, List<string[]> rows, int total)
    {
        if (rows.Count > UnfoldedRows)
        {
            string which = total > rows.Count ? "the first" : "all";
            Folded($"{title}: {which} {Numbers.Count(rows.Count)}", Markup.Table(headings, rows));
        }
        else if (rows.Count > 0)
        {
            Add(Markup.Table(headings, rows));
        }
    }

    public override string ToString() => html.ToString();
}
