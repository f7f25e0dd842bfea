using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>A file's text, checked for damage, with LF as its only line end.</summary>
internal sealed class CsvText
{
    private const char ByteOrderMark = '\uFEFF';

    // Ctrl+Z, with which old DOS programs end a file.
    private const char EndOfFileMark = '\u001A';

    private CsvText(string text)
    {
        Text = text;
        LineCount = CountLineEnds(text, 0, text.Length) + (text.EndsWith("\n", StringComparison.Ordinal) ? 0 : 1);
        HasQuotes = text.IndexOf('"') >= 0;
        HasPaddedQuotes = HasQuotes && HasPaddingBesideQuote(text);
    }

    public string Text { get; }

    public int LineCount { get; }

    public bool HasQuotes { get; }

    /// <summary>Whether a space or the like touches a quote, inside a cell or outside it.</summary>
    public bool HasPaddedQuotes { get; }

    /// <exception cref="TableException">The text is not that of a CSV file, or was decoded wrongly.</exception>
    public static CsvText From(string decoded)
    {
        if (decoded.StartsWith("PK\u0003\u0004", StringComparison.Ordinal))
        {
            throw new TableException("The file is a workbook or an archive, not CSV. " + EncodingDamage.Cure);
        }

        string text = FromUnmarkedUtf16(decoded, zeroByte: 0) ?? FromUnmarkedUtf16(decoded, zeroByte: 1) ?? decoded;
        text = text.TrimEnd(EndOfFileMark).TrimStart(ByteOrderMark);
        text = text.Replace("\r\n", "\n").Replace('\r', '\n');
        EncodingDamage.Check(text);
        return new CsvText(text);
    }

    [MethodImpl(Jit.Hot)]
    public static int CountLineEnds(string text, int start, int end)
    {
        int count = 0;
        int lineEnd = text.IndexOf('\n', start, end - start);
        while (lineEnd >= 0)
        {
            count++;
            lineEnd = text.IndexOf('\n', lineEnd + 1, end - lineEnd - 1);
        }

        return count;
    }

    /// <summary>The position at which a 1-based line starts.</summary>
    public int StartOf(int line)
    {
        int position = 0;
        for (int passed = 1; passed < line; passed++)
        {
            position = Text.IndexOf('\n', position) + 1;
        }

        return position;
    }

    // UTF-16 without a byte-order mark can be recovered with certainty only where every other byte is zero.
    private static string? FromUnmarkedUtf16(string bytes, int zeroByte)
    {
        if (bytes.Length < 2 || bytes.Length % 2 != 0 || bytes[zeroByte] != '\0')
        {
            return null;
        }

        var text = new char[bytes.Length / 2];
        for (int i = 0; i < text.Length; i++)
        {
            if (bytes[(2 * i) + zeroByte] != '\0')
            {
                return null;
            }

            text[i] = bytes[(2 * i) + 1 - zeroByte];
        }

        return new string(text);
    }

    [MethodImpl(Jit.Hot)]
    private static bool HasPaddingBesideQuote(string text)
    {
        for (int i = 1; i < text.Length; i++)
        {
            char before = text[i - 1];
            char after = text[i];
            if ((after == '"' && IsPadding(before)) || (before == '"' && IsPadding(after)))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPadding(char c) => c != '\n' && Folding.IsPadding(c);
}
