namespace Leakage.Tables;

/// <summary>Recognises a last row that sums up or annotates the table.</summary>
internal static class Footers
{
    private const int RowsCompared = 20;

    // These are also names and categories, so they count only in the last row.
    private static readonly HashSet<string> SummaryWords =
    [
        "TOTAL",
        "TOTALS",
        "SUM",
        "SUMMA",
        "AVERAGE",
        "MEAN",
        "MEDIAN",
        "COUNT",
        "ALL",
        "OVERALL",
    ];

    public static bool EndsWithFooter(Column[] columns)
    {
        int last = columns[0].Codes.Length - 1;
        if (last < 2)
        {
            return false;
        }

        var filled = columns.Where(column => column.TextAt(last).Length > 0).ToList();
        var labelColumn = filled[0];
        if (!IsFirstOfItsKind(labelColumn, last))
        {
            return false;
        }

        string label = labelColumn.TextAt(last);
        var words = Folding.Fold(label).Split(' ').Select(Spelling.Key).ToList();
        bool standsAlone = filled.Count == 1;
        bool hasUnusualGap = columns.Except(filled).Any(column => IsFirstOfItsKind(column, last));

        // "Sum", or "Average salary" beside an empty cell.
        bool hasSummaryWord = SummaryWords.Contains(words[0]) || words[words.Count - 1] == "TOTAL";
        bool isSummary = hasSummaryWord && (words.Count == 1 || hasUnusualGap);

        // "(397 rows)" below a column of numbers.
        bool isProse = (words.Count > 1 || !label.Any(Folding.IsDigit)) && !NumberText.IsNumber(label);
        bool interruptsNumbers =
            isProse
            && !MissingValues.IsMissing(label)
            && (hasUnusualGap || standsAlone)
            && HasNumbersAbove(labelColumn, last);

        // "Source: HR".
        bool readsAsNote = label.Contains(": ") || label.StartsWith("# ", StringComparison.Ordinal);
        bool isNote = standsAlone && (readsAsNote || (hasUnusualGap && words.Count > 2));

        // Numbers with an empty cell where the other rows have their label.
        bool lacksLabel = labelColumn != columns[0] && IsFirstOfItsKind(columns[0], last);
        bool isBareSum = lacksLabel && filled.TrueForAll(column => NumberText.IsNumber(column.TextAt(last)));

        return isSummary || interruptsNumbers || isNote || isBareSum;
    }

    private static bool IsFirstOfItsKind(Column column, int row) =>
        Array.IndexOf(column.Codes, column.Codes[row]) == row;

    private static bool HasNumbersAbove(Column column, int row)
    {
        int count = Math.Min(row, RowsCompared);
        return Enumerable.Range(row - count, count).All(above => NumberText.IsNumber(column.TextAt(above)));
    }
}
