using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Finds the traces of a wrong guess at the encoding. The bytes are gone by the time an analyzer sees the text.</summary>
internal static class Decoding
{
    private const string Cure = " Save the file as UTF-8 (in Excel: CSV UTF-8).";

    // What Windows-1252 makes of the bytes 0x80 to 0x9F.
    private const string Windows1252 =
        "\u20AC\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u017D"
        + "\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u017E\u0178";

    /// <summary>The text, free of control characters, and its number of physical lines.</summary>
    public static (string Text, int Lines) Check(string text)
    {
        if (text.StartsWith("PK\u0003\u0004", StringComparison.Ordinal))
        {
            throw new TableException("The file is a workbook or an archive, not CSV." + Cure);
        }

        // Old DOS programs end a file with Ctrl+Z.
        text = (Narrow(text, 0) ?? Narrow(text, 1) ?? text).TrimEnd('\u001A').TrimStart('\uFEFF');
        return (text, Scan(text));
    }

    // UTF-16 without a byte-order mark can be recovered with certainty only where every other byte is zero.
    private static string? Narrow(string text, int zeroAt)
    {
        if (text.Length < 2 || text.Length % 2 != 0 || text[zeroAt] != '\0')
        {
            return null;
        }

        var narrow = new char[text.Length / 2];
        for (var i = 0; i < narrow.Length; i++)
        {
            if (text[(2 * i) + zeroAt] != '\0')
            {
                return null;
            }

            narrow[i] = text[(2 * i) + 1 - zeroAt];
        }

        return new string(narrow);
    }

    [MethodImpl(Jit.Hot)]
    private static int Scan(string text)
    {
        var line = 1;
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            if (c is >= ' ' and <= '~' or '\t')
            {
                continue;
            }

            if (c is '\n' or '\r')
            {
                line += c == '\n' && i > 0 && text[i - 1] == '\r' ? 0 : 1;
            }
            else if (Damage(text, i) is { } damage)
            {
                throw new TableException(damage + Cure, line);
            }
        }

        return line;
    }

    private static string? Damage(string text, int i) =>
        text[i] switch
        {
            '\0' => "The text holds NUL characters, as UTF-16 without a byte-order mark or a binary file does.",
            '\uFFFD' => "A character was lost when the file was decoded.",
            '\v' or '\f' => null,
            < ' ' or (>= '\u007F' and <= '\u009F') =>
                "The text holds a control character, as a file in a legacy code page or a binary file does.",
            > '\u00FF' => null,
            _ when IsUtf8Sequence(text, i) =>
                "The text is garbled: UTF-8 was read in a legacy code page, or the file mixes two encodings.",
            _ when IsForeignWord(text, i) =>
                "The text is garbled: it was written in one legacy code page and read in another.",
            _ => null,
        };

    // Only the lead bytes of common scripts count, since an accented letter before a quotation mark is ordinary text.
    private static bool IsUtf8Sequence(string text, int i) =>
        text[i] switch
        {
            (>= '\u00C2' and <= '\u00C5') or (>= '\u00CE' and <= '\u00D1') or (>= '\u00D7' and <= '\u00D9') => IsTrail(
                text,
                i + 1
            ),
            >= '\u00E0' and <= '\u00F0' => IsTrail(text, i + 1) && IsTrail(text, i + 2) && text[i + 1] != '\u00A0',
            _ => false,
        };

    private static bool IsTrail(string text, int i) =>
        i < text.Length && (text[i] is >= '\u0080' and <= '\u00BF' || Windows1252.Contains(text[i]));

    // Cyrillic, Greek or Chinese read as Latin-1 gives words of accented letters alone, which no Western language has.
    private static bool IsForeignWord(string text, int start)
    {
        if (start > 0 && (char.IsLetter(text[start - 1]) || IsHigh(text[start - 1])))
        {
            return false;
        }

        var end = start;
        while (end < text.Length && IsHigh(text[end]))
        {
            end++;
        }

        return end - start >= 4
            && (end == text.Length || !char.IsLetter(text[end]))
            && text.Substring(start, end - start).Any(char.IsLetter);
    }

    private static bool IsHigh(char c) => c is > '\u00A0' and <= '\u00FF';
}
