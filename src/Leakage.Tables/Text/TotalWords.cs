using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>The words with which spreadsheets label a total, in several languages.</summary>
internal static class TotalWords
{
    // Room for the longest word, with the spaces and punctuation that people put in it.
    private const int LongestLabel = 16;

    // Each is written as its Spelling.Key.
    private static readonly HashSet<string> Keys =
    [
        "TOTAL",
        "TOTALS",
        "SUBTOTAL",
        "GRANDTOTAL",
        "TOTALGENERAL",
        "TOTALG\u00C9N\u00C9RAL",
        "TOTALE",
        "TOTAAL",
        "TOTALT",
        "SUMME",
        "GESAMT",
        "GESAMTSUMME",
        "GESAMTERGEBNIS",
        "INSGESAMT",
        "YHTEENS\u00C4",
        "\u0418\u0422\u041E\u0413\u041E",
        "\u5408\u8A08",
        "\u5408\u8BA1",
    ];

    private static readonly bool[] CanStartWithAscii = [.. Enumerable.Range(0, 128).Select(c => CanStart((char)c))];

    /// <summary>Whether a text is just such a word. Most are ruled out without making a string of them.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool IsTotal(TextPool texts, int code)
    {
        int length = texts.Length(code);
        if (length is 0 or > LongestLabel || Folding.IsDigit(texts.CharAt(code, length - 1)))
        {
            return false;
        }

        char first = texts.CharAt(code, 0);
        if (first < CanStartWithAscii.Length && !CanStartWithAscii[first])
        {
            return false;
        }

        return Keys.Contains(Spelling.Key(texts[code]));
    }

    // An asterisk is how Markdown and some reports make a total stand out.
    private static bool CanStart(char c) => c == '*' || Keys.Any(key => key[0] == char.ToUpperInvariant(c));
}
