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

        string key = Spelling.Key(text);
        bool isFlag = text is ['[' or '(', _, ']' or ')'] && char.IsLetter(text[1]);
        bool isDatabaseNull = text == @"\N";
        return key.Length == 0 || Keys.Contains(key) || isFlag || isDatabaseNull || Folding.IsPlaceholder(text);
    }
}
