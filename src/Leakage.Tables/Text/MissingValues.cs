namespace Leakage.Tables;

/// <summary>What statistical offices and programs write where they have no value.</summary>
public static class MissingValues
{
    private const int LongestMarker = 12;

    // Each is written as its Spelling.Key, so that NA stands for n/a and N.A. too.
    private static readonly HashSet<string> Keys = ["NA", "ND", "NP", "NIL", "MISSING", "SUPPRESSED"];

    /// <summary>Whether a cell is empty, a placeholder, signs alone such as ":" and "..", or a flag such as "[c]".</summary>
    public static bool IsMissing(string text)
    {
        if (text.Length > LongestMarker)
        {
            return false;
        }

        bool isFlag = text is ['[' or '(', _, ']' or ')'] && char.IsLetter(text[1]);
        bool isDatabaseNull = text == @"\N";
        return IsSignsAlone(text)
            || Keys.Contains(Spelling.Key(text))
            || isFlag
            || isDatabaseNull
            || Folding.IsPlaceholder(text);
    }

    /// <summary>A sign of a unit, such as % or $, is not among them.</summary>
    internal static bool IsSignsAlone(string text) => text.All(c => ".:-*?/_ \u2013\u2014\u2026".Contains(c));
}
