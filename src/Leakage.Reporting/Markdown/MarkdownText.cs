namespace Leakage.Reporting;

/// <summary>
/// Users' text as code spans. Backslash escapes are not enough: hosts find mentions, issue numbers and
/// addresses in the rendered text, and leave only code alone.
/// </summary>
internal static class MarkdownText
{
    public static string Name(string text) => Code(text, UserText.NameLength);

    public static string Code(string text, int limit) => Span(Display(text, limit));

    /// <summary>Renderers disagree on a backslash before an escaped pipe, and a split cell would end the span.</summary>
    public static string Cell(string text)
    {
        string withoutEscapes = text.Replace("\\|", UserText.Spell('\\') + "|");
        return Span(Display(withoutEscapes, UserText.NameLength).Replace("|", "\\|"));
    }

    // Renderers limit the length of a fence, so runs of backticks are broken up instead of outgrown.
    private static string Display(string text, int limit) =>
        UserText.Display(text.Replace("``", "`" + UserText.Spell('`')), limit);

    private static string Span(string text)
    {
        if (text.Trim(' ').Length == 0)
        {
            return "(unnamed)";
        }

        return text.Contains('`') ? $"`` {text} ``" : $"`{text}`";
    }
}
