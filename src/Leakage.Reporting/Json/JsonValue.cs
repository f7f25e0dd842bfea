using System.Text;

namespace Leakage.Reporting;

/// <summary>Values as JSON text.</summary>
internal static class JsonValue
{
    public static string Of(bool value) => value ? "true" : "false";

    public static string Of(long? value) => value is { } number ? Numbers.Integer(number) : "null";

    public static string Of(double? value) =>
        value is { } number && Numbers.IsFinite(number) ? Numbers.Stored(number) : "null";

    public static string Of(string? value) => value is null ? "null" : Quote(new StringBuilder(), value).ToString();

    public static string Of(Verdict verdict) =>
        Of(
            verdict switch
            {
                Verdict.Pass => "pass",
                Verdict.Unproven => "unproven",
                _ => "fail",
            }
        );

    public static string Of(IReadOnlyList<string> values)
    {
        var json = new StringBuilder("[");
        for (int i = 0; i < values.Count; i++)
        {
            Quote(json.Append(i == 0 ? "" : ", "), values[i]);
        }

        return json.Append(']').ToString();
    }

    private static StringBuilder Quote(StringBuilder json, string text)
    {
        json.Append('"');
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

        return json.Append('"');
    }
}
