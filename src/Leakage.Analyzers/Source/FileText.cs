using System.Diagnostics.CodeAnalysis;
using System.Text;
using Leakage.Tables;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.Analyzers.Source;

/// <summary>
/// The text of a CSV file, the same on every machine. The compiler reads what is not UTF-8 in the machine's own code
/// page, or loses its letters, so such a file is decoded again from its bytes.
/// </summary>
internal static class FileText
{
    /// <summary>What Excel writes on Western Windows.</summary>
    public const int DefaultCodePage = 1252;

    public static Encoding EncodingOf(int codePage)
    {
        // 0 would be the machine's own.
        if (codePage <= 0)
        {
            throw UnknownCodePage();
        }

        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw UnknownCodePage();
        }
    }

    public static string Of(string path, SourceText source, Encoding codePage)
    {
        string text = source.ToString();
        bool isUnicode = source.Encoding is null or UTF8Encoding or UnicodeEncoding or UTF32Encoding;
        bool isIntact = text.IndexOf('\uFFFD') < 0 && text.IndexOf('\0') < 0;
        if ((isUnicode && isIntact) || ReadBytes(path) is not { } bytes)
        {
            return text;
        }

        // An editor may hold changes that are not on disk yet. A byte-order mark or a lost letter is no such change.
        var usedEncoding = source.Encoding is null or UTF8Encoding ? Encoding.UTF8 : source.Encoding;
        bool isSameVersion = usedEncoding.GetString(bytes).TrimStart('\uFEFF') == text;
        return isSameVersion ? FileBytes.Decode(bytes, codePage) : text;
    }

    private static RefusalException UnknownCodePage() =>
        RefusalException.Invalid("CodePage must be the number of a Windows code page, such as 1250, 1251 or 932.");

    [SuppressMessage(
        "MicrosoftCodeAnalysisCorrectness",
        "RS1035",
        Justification = "The file is an input of the compilation, and is checked against its text. No API gives its bytes."
    )]
    private static byte[]? ReadBytes(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
