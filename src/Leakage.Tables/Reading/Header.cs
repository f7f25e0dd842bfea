namespace Leakage.Tables;

/// <summary>The row of column names.</summary>
/// <param name="Names">The row itself.</param>
/// <param name="IsCertain">Whether a name without digits stands over a cell with digits, as in few rows of data.</param>
internal sealed record Header(PreviewRow Names, bool IsCertain)
{
    /// <exception cref="TableException">There is no such row, or another row could be it.</exception>
    public static Header Find(FilePreview preview)
    {
        CheckStart(preview);
        int titleRows = Titles.CountRows(preview.Rows);
        var names = preview.Rows[titleRows];
        if (names.Width > FileLimits.MaxColumns)
        {
            throw FileLimits.TooManyColumns(names.Width, names.Line);
        }

        var below = preview.Rows.Skip(titleRows + 1).ToList();
        var columns = Enumerable.Range(0, names.Width).ToList();
        if (columns.Exists(column => LooksLikeData(names[column], below.FirstOrDefault()?[column] ?? "")))
        {
            throw Missing(names.Line);
        }

        bool isCertain = columns.Exists(column => IsWordOverDigits(names, below, column));
        if (titleRows > 0 && !isCertain)
        {
            var title = preview.Rows[titleRows - 1];
            if (!title.IsComment && !title.HasEmptyRowBefore(names))
            {
                throw Titles.Ambiguous(title);
            }
        }

        CheckForUnitsRow(columns, below);
        return new Header(names, isCertain);
    }

    public static TableException Missing(int line) =>
        new("The first row looks like data, not like column names. Put one row of names above the data.", line);

    private static void CheckStart(FilePreview preview)
    {
        var rows = preview.Rows;
        if (rows.Count < 2 && preview.Error is not null)
        {
            throw preview.Error;
        }

        if (rows.Count == 0)
        {
            throw new TableException("The file is empty. It needs a row of column names and a row for each person.");
        }

        if (rows[0][0].StartsWith("```", StringComparison.Ordinal))
        {
            throw new TableException(
                "The table is inside a Markdown code fence. Remove the lines of backticks.",
                rows[0].Line
            );
        }
    }

    private static bool IsWordOverDigits(PreviewRow names, List<PreviewRow> below, int column) =>
        names[column].Length > 0
        && !Folding.HasDigit(names[column])
        && below.Exists(row => Folding.HasDigit(row[column]));

    private static void CheckForUnitsRow(List<int> columns, List<PreviewRow> below)
    {
        if (below.Count < 3)
        {
            return;
        }

        var cellsOverNumbers = columns
            .Where(column => below.Skip(1).All(row => NumberText.IsNumber(row[column])))
            .Select(column => below[0][column])
            .ToList();

        // A flag such as (h) could be a unit, so it does not count as a missing value here.
        bool areAllMissing = cellsOverNumbers.TrueForAll(cell =>
            Folding.IsPlaceholder(cell) || MissingValues.IsSignsAlone(cell)
        );
        if (!areAllMissing && !cellsOverNumbers.Exists(Folding.HasDigit))
        {
            throw new TableException(
                "The row has text wherever the rows below have numbers, like units or a second row of names. Keep one row of names, or write its numbers.",
                below[0].Line
            );
        }
    }

    private static bool LooksLikeData(string name, string cellBelow)
    {
        if (NumberText.IsNumber(name))
        {
            // A year is a fair name for a column of something else.
            return !IsYear(name) || IsYear(cellBelow);
        }

        bool areSerialNumbers = Folding.HasDigit(name) && Folding.Shape(name) == Folding.Shape(cellBelow);
        bool areAddresses = name.Contains('@') && cellBelow.Contains('@');
        return areSerialNumbers || areAddresses;
    }

    private static bool IsYear(string text) => Folding.Shape(text) == "0000" && text.Substring(0, 2) is "19" or "20";
}
