using System.Text;

namespace Leakage.Reporting;

/// <summary>Values as JSON text.</summary>
internal static class JsonValue
{
    public static string Of(bool value) => value ? "true" : "false";

    public static string Of(long? value) => value is { } number ? Numbers.Integer(number) : "null";

    public static string Of(double? value) =>
        value is { } number && Numbers.IsFinite(number) ? Numbers.Stored(number) : "null";

    public static string Of(string? value) => value is null ? "null" : Quote(value);

    public static string Of(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => Of("pass"),
            Verdict.Unproven => Of("unproven"),
            _ => Of("fail"),
        };

    public static string Of(IReadOnlyList<string> values) => "[" + string.Join(", ", values.Select(Quote)) + "]";

    private static string Quote(string text)
    {
        var json = new StringBuilder("\"", text.Length + 2);
        for (int i = 0; i < text.Length; i++)
        {
            char character = text[i];
            if (character is '"' or '\\')
            {
                json.Append('\\').Append(character);
            }
            else if (character == '<' || UserText.IsHidden(character))
            {
                // Without a literal '<' the file can be pasted into a script element.
                json.Append(UserText.Spell(character));
            }
            else if (UserText.IsLoneSurrogate(text, i))
            {
                // Strict parsers refuse even an escaped lone surrogate, so the value holds its spelling.
                json.Append('\\').Append(UserText.Spell(character));
            }
            else
            {
                json.Append(character);
            }
        }

        return json.Append('"').ToString();
    }
}
