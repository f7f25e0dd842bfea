namespace Leakage.Tables;

/// <summary>Finds the traces that a wrong guess at the encoding leaves in a text.</summary>
internal static class EncodingDamage
{
    private const string Cure = "Save the file as UTF-8 (in Excel: CSV UTF-8), or give its CodePage beside its name.";

    private const int ShortestForeignWord = 4;

    // What Windows-1252 makes of the bytes 0x80 to 0x9F.
    private const string Windows1252Punctuation =
        "\u20AC\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u017D"
        + "\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u017E\u0178";

    /// <summary>Cause and cure, if a character of the text is lost, garbled or a control character.</summary>
    public static string? Describe(string text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if ((text[i] > '~' || IsControl(text[i])) && DescribeAt(text, i) is { } damage)
            {
                return $"{damage} {Cure}";
            }
        }

        return null;
    }

    public static bool IsControl(char c) => c is < ' ' and not ('\t' or '\n' or '\v' or '\f');

    private static string? DescribeAt(string text, int position)
    {
        switch (text[position])
        {
            case '\0':
                return "The text holds NUL characters, as UTF-16 without a byte-order mark or a binary file does.";
            case '\uFFFD':
                return "A character was lost when the file was decoded.";
            case > '\u00FF':
                return null;
            case <= '\u009F':
                return "The text holds a control character, as a binary file or one read in the wrong code page does.";
        }

        if (StartsUtf8Sequence(text, position))
        {
            return "The text is garbled: UTF-8 was read in a legacy code page, or the file mixes two encodings.";
        }

        if (StartsForeignWord(text, position))
        {
            return "The text is garbled: it was written in one legacy code page and read in another.";
        }

        return null;
    }

    // Only the lead bytes of common scripts count, since an accented letter before a quotation mark is ordinary text.
    private static bool StartsUtf8Sequence(string text, int position)
    {
        char lead = text[position];
        bool leadsLatin = lead is >= '\u00C2' and <= '\u00C5';
        bool leadsGreekOrCyrillic = lead is >= '\u00CE' and <= '\u00D1';
        bool leadsHebrewOrArabic = lead is >= '\u00D7' and <= '\u00D9';
        if (leadsLatin || leadsGreekOrCyrillic || leadsHebrewOrArabic)
        {
            return IsTrailByte(text, position + 1);
        }

        bool leadsLongSequence = lead is >= '\u00E0' and <= '\u00F0';
        return leadsLongSequence
            && IsTrailByte(text, position + 1)
            && IsTrailByte(text, position + 2)
            && text[position + 1] != '\u00A0';
    }

    private static bool IsTrailByte(string text, int position) =>
        position < text.Length
        && (text[position] is >= '\u0080' and <= '\u00BF' || Windows1252Punctuation.Contains(text[position]));

    // Cyrillic, Greek or Chinese read as Latin-1 gives words of accented letters alone, which no Western language has.
    private static bool StartsForeignWord(string text, int start)
    {
        bool isInsideWord = start > 0 && (char.IsLetter(text[start - 1]) || IsUpperLatin1(text[start - 1]));
        if (isInsideWord)
        {
            return false;
        }

        int end = start;
        while (end < text.Length && IsUpperLatin1(text[end]))
        {
            end++;
        }

        bool endsWord = end == text.Length || !char.IsLetter(text[end]);
        return end - start >= ShortestForeignWord && endsWord && text.Substring(start, end - start).Any(char.IsLetter);
    }

    private static bool IsUpperLatin1(char c) => c is > '\u00A0' and <= '\u00FF';
}
