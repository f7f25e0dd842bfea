namespace Leakage.Tables;

/// <summary>The first records of a file, split at the delimiter that fits them best.</summary>
/// <param name="Delimiter">What separates the cells.</param>
/// <param name="Rows">The records that are not empty.</param>
/// <param name="Error">What ended the preview early, if anything.</param>
internal sealed record FilePreview(char Delimiter, List<PreviewRow> Rows, TableException? Error)
{
    private const int RowCount = 50;

    // Commas come last, so that they lose a tie: they are the likeliest to stand inside a cell.
    private const string DetectedDelimiters = "\t;|,";
    private const string DeclarableDelimiters = DetectedDelimiters + ":^~";

    public static FilePreview Of(CsvText file)
    {
        if (DeclaredDelimiter(file.Text) is { } declared)
        {
            var preview = Split(file, declared);
            preview.Rows.RemoveAll(row => row.Line == 1);
            return preview;
        }

        var best = DetectedDelimiters
            .Select(delimiter => Split(file, delimiter))
            .Where(preview => preview.Rows.Exists(preview.ShowsColumns))
            .OrderByDescending(preview => preview.LongestRunOfEqualRows())
            .FirstOrDefault();
        return best ?? Split(file, CsvRecords.NoDelimiter);
    }

    // Excel understands a first line such as sep=; and it may be quoted.
    private static char? DeclaredDelimiter(string text)
    {
        const string Keyword = "sep=";
        int start = text.StartsWith("\"", StringComparison.Ordinal) ? 1 : 0;
        int position = start + Keyword.Length;
        bool isDeclared =
            position < text.Length
            && string.Equals(text.Substring(start, Keyword.Length), Keyword, StringComparison.OrdinalIgnoreCase)
            && DeclarableDelimiters.Contains(text[position]);
        return isDeclared ? text[position] : null;
    }

    private static FilePreview Split(CsvText file, char delimiter)
    {
        var rows = new List<PreviewRow>();
        using var records = new CsvRecords(file, delimiter);
        try
        {
            while (rows.Count < RowCount && records.Next())
            {
                rows.Add(new PreviewRow(records.Line, records.Cells()));
            }
        }
        catch (TableException error)
        {
            // The wrong delimiter misplaces quotes, so this counts only if the delimiter is chosen.
            return new FilePreview(delimiter, rows, error);
        }

        return new FilePreview(delimiter, rows, Error: null);
    }

    private bool ShowsColumns(PreviewRow row)
    {
        if (row.Cells.Length == 1 || (row.IsComment && IsListWithComments()))
        {
            return false;
        }

        // The commas of 1,5 and 1,234 under a header that has none do not make columns.
        bool isOneNumber =
            Delimiter == ',' && row.FilledCount == row.Cells.Length && NumberText.IsNumber(string.Join(",", row.Cells));
        return !isOneNumber;
    }

    private bool IsListWithComments() =>
        Rows.Exists(row => row.Cells.Length == 1) && Rows.TrueForAll(row => row.IsComment || row.Cells.Length == 1);

    /// <summary>The most rows after one another that have the same number of cells, and more than one.</summary>
    private int LongestRunOfEqualRows()
    {
        int longest = 0;
        int run = 0;
        int previousCells = 0;
        foreach (int cells in Rows.Select(row => row.Cells.Length))
        {
            run = cells == previousCells ? run + 1 : 1;
            previousCells = cells;
            if (cells > 1)
            {
                longest = Math.Max(longest, run);
            }
        }

        return longest;
    }
}
