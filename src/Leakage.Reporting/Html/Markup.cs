using System.Text;

namespace Leakage.Reporting;

/// <summary>Pieces of HTML. Users' text enters only through <see cref="Text"/>, and never goes into an attribute.</summary>
internal static class Markup
{
    public static Narrator Narrator { get; } = new(Name);

    /// <summary>Isolated, so that a right-to-left name cannot reorder the figures beside it.</summary>
    public static string Name(string text) => $"<bdi>{Text(text, UserText.NameLength)}</bdi>";

    public static string Text(string text, int limit) =>
        UserText.Display(text, limit).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static string Note(string markup) => $"<p class=\"note\">{markup}</p>";

    public static string Badge(ResultRow row)
    {
        var look = VerdictLook.Of(row.Verdict);
        string label = Standings.Label(Standings.Of(row));
        return $"<span class=\"badge {look.CssClass}\"><span aria-hidden=\"true\">{look.Sign}</span> {label}</span>";
    }

    public static string Each<T>(IEnumerable<T> items, Func<T, string> markup) => string.Concat(items.Select(markup));

    /// <summary>Each cell carries its heading, which a phone shows in place of the head row.</summary>
    public static string Table(string[] headings, IEnumerable<string[]> rows)
    {
        string head = Each(headings, heading => $"<th scope=\"col\">{heading}</th>");
        var table = new StringBuilder($"<table class=\"list\"><thead><tr>{head}</tr></thead><tbody>\n");
        foreach (string[] row in rows)
        {
            table.Append("<tr>");
            for (int i = 0; i < row.Length; i++)
            {
                table.Append($"<td data-h=\"{headings[i]}\">{row[i]}</td>");
            }

            table.Append("</tr>\n");
        }

        return table.Append("</tbody></table>").ToString();
    }
}
