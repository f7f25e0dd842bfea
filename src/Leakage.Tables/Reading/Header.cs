namespace Leakage.Tables;

/// <summary>The row of column names. Whatever it leaves out above itself must be unmistakably not a person.</summary>
/// <param name="Row">The names.</param>
/// <param name="IsCertain">Whether a name without digits stands over a cell with digits, as in few rows of data.</param>
internal sealed record Header(SampleRow Row, bool IsCertain)
{
    public const int MaxColumns = 16_384;

    public static Header Find(Sample sample)
    {
        var rows = sample.Rows;
        if (rows.Count < 2 && sample.Error is not null)
        {
            throw sample.Error;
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

        var at = rows.TrueForAll(row => row.Filled == 1) ? SkipTitleOfList(rows) : SkipTitle(rows);
        var (names, below) = (rows[at], rows.Skip(at + 1).ToList());
        if (names.Extent > MaxColumns)
        {
            throw new TableException(
                Invariant($"The file has {names.Extent:N0} columns, and the limit is {MaxColumns:N0}."),
                names.Line
            )
            {
                IsLimit = true,
            };
        }

        var columns = Enumerable.Range(0, names.Extent).ToList();
        if (columns.Exists(i => IsData(names[i], below.FirstOrDefault()?[i] ?? "")))
        {
            throw Missing(names.Line);
        }

        var certain = columns.Exists(i =>
            names[i].Length > 0 && !HasDigit(names[i]) && below.Exists(row => HasDigit(row[i]))
        );
        if (at > 0 && !certain && !rows[at - 1].IsComment && !rows[at - 1].HasGapBefore(names))
        {
            throw AmbiguousTitle(rows[at - 1]);
        }

        CheckSecondRow(columns, below);
        return new Header(names, certain);
    }

    public static TableException Missing(int line) =>
        new("The first row looks like data, not like column names. Put one row of names above the data.", line);

    private static int SkipTitle(List<SampleRow> rows)
    {
        var left = rows.Min(row => row.FirstFilled);
        var width = rows.GroupBy(row => row.Extent)
            .OrderByDescending(group => group.Count())
            .ThenByDescending(group => group.Key)
            .First()
            .Key;
        bool IsHeading(SampleRow row) =>
            (row.Filled == 1 && row.FirstFilled == left && width > left + 1) || (row.IsComment && row.Extent < width);

        // Details such as "Exported,2024-01-31" count as a title only where an empty row sets them apart.
        var at = 0;
        for (var i = 0; i + 1 < rows.Count && (IsHeading(rows[i]) || rows[i].Extent < width); i++)
        {
            if ((i == at && IsHeading(rows[i])) || (rows[i].HasGapBefore(rows[i + 1]) && rows[i + 1].Extent >= width))
            {
                at = i + 1;
            }
        }

        return at;
    }

    // In a single column a title looks like any other row.
    private static int SkipTitleOfList(List<SampleRow> rows)
    {
        var at = rows.Take(rows.Count - 1).TakeWhile(row => row.IsComment && row[0].Contains(' ')).Count();
        if (at + 2 >= rows.Count || !rows[at].HasGapBefore(rows[at + 1]) || rows[at + 1].HasGapBefore(rows[at + 2]))
        {
            return at;
        }

        var column = rows[at + 1].FirstFilled;
        if (HasDigit(rows[at + 1][column]))
        {
            return at;
        }

        return rows.Skip(at + 2).All(row => HasDigit(row[column])) ? at + 1 : throw AmbiguousTitle(rows[at]);
    }

    private static void CheckSecondRow(List<int> columns, List<SampleRow> below)
    {
        if (below.Count < 3)
        {
            return;
        }

        var numeric = columns.FindAll(i => below.Skip(1).All(row => NumberText.IsNumber(row[i])));
        if (numeric.Exists(i => !Folding.IsPlaceholder(below[0][i])) && !numeric.Exists(i => HasDigit(below[0][i])))
        {
            throw new TableException(
                "The row has text wherever the rows below have numbers, like units or a second row of names. Keep one row of names, or write its numbers.",
                below[0].Line
            );
        }
    }

    // A year is a fair name for a column of something else.
    private static bool IsData(string name, string below) =>
        NumberText.IsNumber(name)
            ? !IsYear(name) || IsYear(below)
            : (HasDigit(name) && Folding.Shape(name) == Folding.Shape(below))
                || (name.Contains('@') && below.Contains('@'));

    private static bool IsYear(string text) => Folding.Shape(text) == "0000" && text.Substring(0, 2) is "19" or "20";

    private static bool HasDigit(string text) => text.Any(char.IsDigit);

    private static TableException AmbiguousTitle(SampleRow row) =>
        new(
            "This row could be a title or the column names. Remove it if it is a title; otherwise name every column, quote cells that hold the delimiter, and leave no empty row below it.",
            row.Line
        );
}
