using System.Globalization;
using System.Text;

namespace Leakage.Reporting;

/// <summary>Makes names and messages visible and bounded. Each format adds its own escaping.</summary>
internal static class UserText
{
    public const int NameLength = 100;
    public const int MessageLength = 700;

    /// <summary>Spells out hidden characters, then cuts the middle: long names tend to differ at their ends.</summary>
    public static string Display(string text, int limit)
    {
        var visible = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            if (IsHidden(text[i]) || IsLoneSurrogate(text, i))
            {
                visible.Append(Spell(text[i]));
            }
            else
            {
                visible.Append(text[i]);
            }
        }

        return Shorten(visible.ToString(), limit);
    }

    public static string Spell(char character) => "\\u" + ((int)character).ToString("X4", CultureInfo.InvariantCulture);

    /// <summary>
    /// Controls, line breaks, direction marks and other blanks. Unicode categories vary with the runtime, so these are ranges.
    /// The two joiners are absent because Persian and emoji need them.
    /// </summary>
    public static bool IsHidden(char character) =>
        (int)character
            is < 0x20
                or (>= 0x7F and <= 0x9F)
                or 0xAD
                or 0x61C
                or 0x180E
                or 0x200B
                or 0x200E
                or 0x200F
                or (>= 0x2028 and <= 0x202E)
                or (>= 0x2060 and <= 0x206F)
                or (>= 0xFDD0 and <= 0xFDEF)
                or 0xFEFF
                or (>= 0xFFF9 and <= 0xFFFB)
                or >= 0xFFFE;

    public static bool IsLoneSurrogate(string text, int index) =>
        char.IsSurrogate(text[index])
        && !char.IsSurrogatePair(text, index)
        && !(index > 0 && char.IsSurrogatePair(text, index - 1));

    private static string Shorten(string text, int limit)
    {
        if (text.Length <= limit)
        {
            return text;
        }

        int headEnd = limit * 3 / 5;
        int tailLength = limit - headEnd - 1;
        int tailStart = text.Length - tailLength;

        // Neither cut may split a surrogate pair.
        if (char.IsLowSurrogate(text[headEnd]))
        {
            headEnd--;
        }

        if (char.IsLowSurrogate(text[tailStart]))
        {
            tailStart++;
        }

        return text.Substring(0, headEnd) + "…" + text.Substring(tailStart);
    }
}
