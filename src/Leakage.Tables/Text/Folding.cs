using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Leakage.Tables;

/// <summary>Removes the differences between two texts that a reader would not take for a difference in meaning.</summary>
internal static class Folding
{
    private const char CurlyApostrophe = '\u2019';

    private static readonly HashSet<string> Placeholders =
    [
        "",
        "-",
        "--",
        "?",
        "NA",
        "N/A",
        "#N/A",
        "NULL",
        "NAN",
        "NONE",
        "UNKNOWN",
        "#REF!",
        "#VALUE!",
        "#NAME?",
        "#DIV/0!",
        "#NUM!",
    ];

    /// <summary>Whether the text is empty, or what programs write for a missing value.</summary>
    public static bool IsPlaceholder(string text) => Placeholders.Contains(Fold(text));

    /// <summary>Upper case, compatibility normal form, single inner spaces, no invisible characters.</summary>
    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        bool spaceIsPending = false;
        foreach (char c in Normalize(text, NormalizationForm.FormKC))
        {
            if (char.IsWhiteSpace(c))
            {
                spaceIsPending = folded.Length > 0;
                continue;
            }

            if (IsInvisible(c))
            {
                continue;
            }

            if (spaceIsPending)
            {
                folded.Append(' ');
                spaceIsPending = false;
            }

            folded.Append(c == CurlyApostrophe ? '\'' : c);
        }

        return folded.ToString().ToUpperInvariant();
    }

    public static string Normalize(string text, NormalizationForm form)
    {
        try
        {
            return IsAscii(text) ? text : text.Normalize(form);
        }
        catch (ArgumentException)
        {
            // Half a surrogate pair has no normal form, and can only equal itself.
            return text;
        }
    }

    /// <summary>White space, a stray byte-order mark or a zero-width space: what is trimmed from around a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPadding(char c)
    {
        bool isCommonCharacter = c is > ' ' and < '\u00A0';
        return !isCommonCharacter && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B');
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDigit(char c) => c is >= '0' and <= '9';

    public static bool HasDigit(string text) => text.Any(char.IsDigit);

    public static bool IsWordCharacter(char c) =>
        char.IsLetterOrDigit(c)
        || char.GetUnicodeCategory(c)
            is UnicodeCategory.NonSpacingMark
                or UnicodeCategory.SpacingCombiningMark
                or UnicodeCategory.Surrogate;

    /// <summary>The text with every digit as 0, which is what two dates or two serial numbers have in common.</summary>
    public static string Shape(string text) => new([.. text.Select(c => IsDigit(c) ? '0' : c)]);

    private static bool IsInvisible(char c) => c >= 0x80 && char.GetUnicodeCategory(c) == UnicodeCategory.Format;

    private static bool IsAscii(string text)
    {
        foreach (var c in text)
        {
            if (c >= 0x80)
            {
                return false;
            }
        }

        return true;
    }
}
