using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>A file's text, with LF as its only line end.</summary>
internal sealed class CsvText
{
    private const char ByteOrderMark = '\uFEFF';

    // Some programs fill a file up with NULs, and old DOS programs end it with Ctrl+Z.
    private static readonly char[] EndPadding = ['\0', '\u001A'];

    private CsvText(string text)
    {
        Text = text;
        IsPlainAscii = CheckCharacters(text);
        LineCount = CountLineEnds(text, 0, text.Length) + (text.EndsWith("\n", StringComparison.Ordinal) ? 0 : 1);
        HasQuotes = text.IndexOf('"') >= 0;
        HasPaddedQuotes = HasQuotes && HasPaddingBesideQuote(text);
    }

    public string Text { get; }

    public int LineCount { get; }

    /// <summary>Whether it has no character that a wrong encoding could have damaged.</summary>
    public bool IsPlainAscii { get; }

    public bool HasQuotes { get; }

    /// <summary>Whether a space or the like touches a quote, inside a cell or outside it.</summary>
    public bool HasPaddedQuotes { get; }

    /// <exception cref="TableException">The text is not that of a CSV file, such as a workbook or a binary file.</exception>
    public static CsvText From(string decoded)
    {
        if (decoded.StartsWith("PK\u0003\u0004", StringComparison.Ordinal))
        {
            throw new TableException(
                "The file is a workbook or an archive, not CSV. Save the file as UTF-8 (in Excel: CSV UTF-8)."
            );
        }

        string text = FromUnmarkedUtf16(decoded, zeroByte: 0) ?? FromUnmarkedUtf16(decoded, zeroByte: 1) ?? decoded;
        text = text.TrimEnd(EndPadding).TrimStart(ByteOrderMark);
        text = text.Replace("\r\n", "\n").Replace('\r', '\n');
        return new CsvText(WithoutCodeFences(text));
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

    /// <summary>
    /// Refuses a binary file, which shows in its first line. Further down, a control character matters only in a column that
    /// is used, unless it is one of the two that <see cref="CsvRecords"/> takes for itself.
    /// </summary>
    /// <returns>Whether all characters are plain ASCII.</returns>
    [MethodImpl(Jit.Hot)]
    private static bool CheckCharacters(string text)
    {
        int firstLineEnd = text.IndexOf('\n');
        bool isPlain = true;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (c is (>= ' ' and <= '~') or '\t' or '\n')
            {
                continue;
            }

            isPlain = false;
            bool isInFirstLine = firstLineEnd < 0 || i < firstLineEnd;
            if (EncodingDamage.IsControl(c) && (isInFirstLine || c is '\u0001' or '\u0002'))
            {
                throw new TableException(EncodingDamage.Describe(c.ToString())!, 1 + CountLineEnds(text, 0, i));
            }
        }

        return isPlain;
    }

    // A table that is copied from a chat or a README comes with them. Their lines stay, so that the others keep their numbers.
    private static string WithoutCodeFences(string text)
    {
        const string Fence = "```";
        int firstLineEnd = text.IndexOf('\n');
        if (!text.StartsWith(Fence, StringComparison.Ordinal) || firstLineEnd < 0)
        {
            return text;
        }

        string rest = text.Substring(firstLineEnd).TrimEnd();
        return rest.EndsWith("\n" + Fence, StringComparison.Ordinal)
            ? rest.Substring(0, rest.Length - Fence.Length)
            : text;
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
