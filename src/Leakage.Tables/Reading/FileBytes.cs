using System.Text;

namespace Leakage.Tables;

/// <summary>Decodes a file in the same way on every machine, which the compiler does only for UTF-8.</summary>
public static class FileBytes
{
    /// <summary>A code page gives valid UTF-8 only by accident. With so many such characters for each invalid byte, it is UTF-8.</summary>
    private const int ValidPerStrayByte = 4;

    /// <summary>By its byte-order mark; failing that as UTF-16 or UTF-8 if it plainly is; failing that in a code page.</summary>
    public static string Decode(byte[] bytes, Encoding codePage)
    {
        using var reader = new StreamReader(
            new MemoryStream(bytes),
            Guess(bytes, codePage),
            detectEncodingFromByteOrderMarks: true
        );
        return reader.ReadToEnd();
    }

    private static Encoding Guess(byte[] bytes, Encoding codePage) =>
        bytes switch
        {
            // Column names nearly always start with ASCII, of which every other byte is zero in UTF-16.
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => IsUtf8(bytes) ? Encoding.UTF8 : codePage,
        };

    private static bool IsUtf8(byte[] bytes)
    {
        string text = Encoding.UTF8.GetString(bytes);
        int stray = text.Count(c => c == '\uFFFD');
        int valid = text.Count(c => c > '\u007F') - stray;
        return valid >= ValidPerStrayByte * (long)stray;
    }
}
