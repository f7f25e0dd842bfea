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
        var key = Key(name);
        return
        [
            .. candidates
                .Distinct()
                .Select(text => (Text: text, Distance: Nearness(key, Key(text))))
                .Where(candidate => candidate.Distance != int.MaxValue)
                .OrderBy(candidate => candidate.Distance)
                .ThenBy(candidate => candidate.Text, StringComparer.Ordinal)
                .Take(most)
                .Select(candidate => candidate.Text),
        ];
    }

    internal static string Quote(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"'{name}'"));

    private static int Nearness(string a, string b)
    {
        var (shorter, longer) = a.Length <= b.Length ? (a, b) : (b, a);
        if (shorter.Length == 0 || longer.Length > LongestCompared)
        {
            return int.MaxValue;
        }

        var distance = Distance(a, b);
        var isPart =
            shorter.Length >= 3 ? longer.Contains(shorter) : longer.StartsWith(shorter, StringComparison.Ordinal);
        return isPart || distance <= (longer.Length + 1) / 3 ? distance : int.MaxValue;
    }

    // Swapped neighbours count as one edit, being the commonest typing slip.
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var least = Math.Min(
                    Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                    edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                var swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                edits[i, j] = swapped ? Math.Min(least, edits[i - 2, j - 2] + 1) : least;
            }
        }

        return edits[a.Length, b.Length];
    }
}
