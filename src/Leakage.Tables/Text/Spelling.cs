namespace Leakage.Tables;

/// <summary>Matches names as people vary them, and suggests the one that was meant.</summary>
public static class Spelling
{
    private const int LongestCompared = 200;

    /// <summary>The name without letter case, spaces, punctuation and differences of normal form.</summary>
    public static string Key(string name) => new([.. Folding.Fold(name).Where(Folding.IsWordCharacter)]);

    /// <summary>The candidates that are a few edits away or contain the name, nearest first. Unrelated ones are left out.</summary>
    public static IReadOnlyList<string> Nearest(string name, IEnumerable<string> candidates, int most = 3)
    {
        string key = Key(name);
        var near = new List<(string Text, int Edits)>();
        foreach (string candidate in candidates.Distinct())
        {
            if (EditsIfNear(key, Key(candidate)) is { } edits)
            {
                near.Add((candidate, edits));
            }
        }

        var nearestFirst = near.OrderBy(match => match.Edits).ThenBy(match => match.Text, StringComparer.Ordinal);
        return [.. nearestFirst.Take(most).Select(match => match.Text)];
    }

    internal static string Quote(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"'{name}'"));

    private static int? EditsIfNear(string first, string second)
    {
        string shorter = first.Length <= second.Length ? first : second;
        string longer = first.Length <= second.Length ? second : first;
        if (shorter.Length == 0 || longer.Length > LongestCompared)
        {
            return null;
        }

        int edits = EditDistance(first, second);
        bool isSlip = edits <= (longer.Length + 1) / 3;

        // One or two letters are inside too many names to mean anything.
        bool isPart =
            shorter.Length >= 3 ? longer.Contains(shorter) : longer.StartsWith(shorter, StringComparison.Ordinal);
        return isSlip || isPart ? edits : null;
    }

    // The optimal string alignment distance: swapped neighbours count as one edit, being the commonest typing slip.
    private static int EditDistance(string a, string b)
    {
        // edits[i, j] turns the first i letters of a into the first j of b.
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int insertOrDelete = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                int keepOrReplace = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(insertOrDelete, keepOrReplace);

                bool areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
