namespace Leakage.Tables;

/// <summary>A record near the top of a file.</summary>
/// <param name="Line">Its first physical line.</param>
/// <param name="Cells">Its trimmed cells, at least one of them filled.</param>
internal sealed record SampleRow(int Line, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);

    public int FirstFilled => Array.FindIndex(Cells, cell => cell.Length > 0);

    public int Extent => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool IsComment => Cells[0].StartsWith("#", StringComparison.Ordinal);

    public string this[int cell] => cell < Cells.Length ? Cells[cell] : "";

    public bool HasGapBefore(SampleRow next) => next.Line > Line + 1 + Cells.Sum(cell => cell.Count(c => c == '\n'));
}

/// <summary>The first records of a file, split at the delimiter that fits them best.</summary>
internal sealed record Sample(char Delimiter, List<SampleRow> Rows, TableException? Error)
{
    private const int Size = 50;

    public static Sample Take(string text, bool hasQuotes)
    {
        if (Declared(text) is { } declared)
        {
            var sample = Take(text, declared, hasQuotes);
            sample.Rows.RemoveAll(row => row.Line == 1);
            return sample;
        }

        // Commas come last, so that they lose a tie: they are the likeliest to stand inside a cell.
        Sample? best = null;
        foreach (var delimiter in "\t;|,")
        {
            var sample = Take(text, delimiter, hasQuotes);
            if (sample.HasColumns() && (best is null || sample.LongestRun() > best.LongestRun()))
            {
                best = sample;
            }
        }

        return best ?? Take(text, Records.NoDelimiter, hasQuotes);
    }

    private static char? Declared(string text)
    {
        var start = text.Length > 0 && text[0] == '"' ? 1 : 0;
        return
            text.Length > start + 4
            && string.Equals(text.Substring(start, 4), "sep=", StringComparison.OrdinalIgnoreCase)
            && text[start + 4] is ',' or ';' or '\t' or '|' or ':' or '^' or '~'
            ? text[start + 4]
            : null;
    }

    private static Sample Take(string text, char delimiter, bool hasQuotes)
    {
        var rows = new List<SampleRow>();
        using var records = Records.Open(text, delimiter, hasQuotes);
        try
        {
            while (rows.Count < Size && records.Next())
            {
                rows.Add(new SampleRow(records.Line, records.Cells()));
            }
        }
        catch (TableException error)
        {
            // The wrong delimiter misplaces quotes, so this counts only if the delimiter is chosen.
            return new Sample(delimiter, rows, error);
        }

        return new Sample(delimiter, rows, null);
    }

    // The commas of 1,5 and 1,234 under a header that has none do not make columns.
    private bool HasColumns() =>
        Rows.Exists(row =>
            row.Cells.Length > 1
            && !(
                row.IsComment
                && Rows.Exists(other => other.Cells.Length == 1)
                && Rows.TrueForAll(other => other.IsComment || other.Cells.Length == 1)
            )
            && !(Delimiter == ',' && row.Filled == row.Cells.Length && NumberText.IsNumber(string.Join(",", row.Cells)))
        );

    private int LongestRun()
    {
        var longest = 0;
        for (int i = 0, run = 0; i < Rows.Count; i++)
        {
            var width = Rows[i].Cells.Length;
            run =
                width == 1 ? 0
                : i > 0 && Rows[i - 1].Cells.Length == width ? run + 1
                : 1;
            longest = Math.Max(longest, run);
        }

        return longest;
    }
}
