namespace Leakage.Tables;

/// <summary>Counts the rows above the header. Whatever is skipped must be unmistakably not a person.</summary>
internal static class Titles
{
    public static int CountRows(List<PreviewRow> rows)
    {
        bool isList = rows.TrueForAll(row => row.FilledCount == 1);
        return isList ? CountAboveList(rows) : CountAboveTable(rows);
    }

    public static TableException Ambiguous(PreviewRow row) =>
        new(
            "This row could be a title or the column names. Remove it if it is a title; otherwise name every column, quote cells that hold the delimiter, and leave no empty row below it.",
            row.Line
        );

    private static int CountAboveTable(List<PreviewRow> rows)
    {
        int leftEdge = rows.Min(row => row.FirstFilled);
        int width = CommonestWidth(rows);
        int titleRows = 0;
        for (int i = 0; i + 1 < rows.Count; i++)
        {
            var row = rows[i];
            bool isLoneCell = row.FilledCount == 1 && row.FirstFilled == leftEdge && width > leftEdge + 1;
            if (!isLoneCell && row.Width >= width)
            {
                break;
            }

            // Details such as "Exported,2024-01-31" count as a title only where an empty row sets them apart.
            bool continuesHeading = i == titleRows && (isLoneCell || row.IsComment);
            bool isSetApart = row.HasEmptyRowBefore(rows[i + 1]) && rows[i + 1].Width >= width;
            if (continuesHeading || isSetApart)
            {
                titleRows = i + 1;
            }
        }

        return titleRows;
    }

    private static int CommonestWidth(List<PreviewRow> rows) =>
        rows.GroupBy(row => row.Width)
            .OrderByDescending(group => group.Count())
            .ThenByDescending(group => group.Key)
            .First()
            .Key;

    // In a single column a title looks like any other row.
    private static int CountAboveList(List<PreviewRow> rows)
    {
        int comments = rows.Take(rows.Count - 1).TakeWhile(row => row.IsComment && row[0].Contains(' ')).Count();
        if (rows.Count < comments + 3)
        {
            return comments;
        }

        var title = rows[comments];
        var name = rows[comments + 1];
        var data = rows.Skip(comments + 2).ToList();
        int column = name.FirstFilled;
        bool isSetApart = title.HasEmptyRowBefore(name) && !name.HasEmptyRowBefore(data[0]);
        if (!isSetApart || Folding.HasDigit(name[column]))
        {
            return comments;
        }

        if (!data.TrueForAll(row => Folding.HasDigit(row[column])))
        {
            throw Ambiguous(title);
        }

        return comments + 1;
    }
}
