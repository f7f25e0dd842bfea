using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>
/// Finds totals among the rows that are used. Beside the rows that it adds up, a total counts people twice and so
/// understates a loss. Rows that are all totals are just a coarser table.
/// </summary>
internal static class TotalRows
{
    /// <param name="use">The rows and columns.</param>
    /// <param name="counts">How many people each row is, in a head-count table.</param>
    /// <returns>A reason for doubt, where rows may be totals.</returns>
    /// <exception cref="TableException">A row surely is a total or a footer.</exception>
    public static string? Check(RowUse use, NumberColumn? counts)
    {
        var totalsByColumn = use.Table.Columns.ToDictionary(column => column, column => LabelledRows(column, use.Rows));
        var margins = counts is null ? null : MarginRows.Find(use, counts);
        string? doubt = null;
        foreach (var column in use.Table.Columns.Where(column => IsMixed(column, totalsByColumn[column], use)))
        {
            // In a column that the study does not use, the word may be a name or a category.
            foreach (int row in totalsByColumn[column])
            {
                bool addsUp = counts is null ? AddsUpRowsAbove(use.Table, row) : margins?.Rows.Contains(row) == true;
                if (use.Columns.Contains(column) || addsUp)
                {
                    throw Labelled(column, row, use);
                }
            }

            if (counts is not null)
            {
                doubt ??= MayBeTotal(column, totalsByColumn[column][0], use);
            }
        }

        bool areAllTotals = totalsByColumn.Values.Any(totals => totals.Length == use.Rows.Length);
        CheckFooter(use, areAllTotals);
        return margins?.Describe(use.File) ?? doubt;
    }

    private static int[] LabelledRows(Column column, int[] rows)
    {
        var totalCodes = new HashSet<int>(Enumerable.Range(0, column.Distinct).Where(column.IsTotal));
        return totalCodes.Count == 0 ? [] : Array.FindAll(rows, row => totalCodes.Contains(column.Codes[row]));
    }

    /// <summary>Subtotals beside a grand total count people twice as well.</summary>
    private static bool IsMixed(Column column, int[] totals, RowUse use) =>
        totals.Length > 0
        && (
            totals.Length < use.Rows.Length
            || totals.Select(row => Spelling.Key(column.TextAt(row))).Distinct().Skip(1).Any()
        );

    /// <summary>In a list of people, a subtotal leaves a cell empty that all people fill, or holds the sum of a column.</summary>
    private static bool AddsUpRowsAbove(Table table, int row) =>
        table.Columns.Any(column => IsEmptyOnlyInTotals(table, column, row) || IsRunningSum(column, row));

    private static bool IsEmptyOnlyInTotals(Table table, Column column, int row)
    {
        bool IsTotal(int other) => table.Columns.Any(any => any.IsTotal(any.Codes[other]));

        var alike = Enumerable.Range(0, table.RowCount).Where(other => column.Codes[other] == column.Codes[row]);
        return column.TextAt(row).Length == 0 && column.Distinct > 1 && alike.All(IsTotal);
    }

    /// <summary>Small whole numbers, such as ids and grades, add up by chance, so a sum must be large to count.</summary>
    private static bool IsRunningSum(Column column, int row)
    {
        const double SmallestTellingSum = 1_000;
        const int MostRowsAdded = 10_000;
        if (column.TryNumber(column.Codes[row]) is not { } total || total < SmallestTellingSum)
        {
            return false;
        }

        double sum = 0;
        for (int above = row - 1; above >= Math.Max(0, row - MostRowsAdded) && sum < total; above--)
        {
            sum += column.TryNumber(column.Codes[above]) ?? 0;
            if (above < row - 1 && Math.Abs(sum - total) < 1e-9 * total)
            {
                return true;
            }
        }

        return false;
    }

    private static void CheckFooter(RowUse use, bool areAllTotals)
    {
        int last = use.Table.RowCount - 1;
        bool usesLastWithOthers = use.Rows.Length > 1 && use.Rows[use.Rows.Length - 1] == last;
        if (use.Table.EndsWithFooter && usesLastWithOthers && !areAllTotals)
        {
            throw use.Table.FooterError();
        }
    }

    private static TableException Labelled(Column column, int row, RowUse use) =>
        new(
            $"The row is labelled as a total, and would be counted as people. {LeaveOut(column, row)}, "
                + "remove it, or reword the label if it is no total.",
            use.Table.LineOf(row)
        );

    private static string MayBeTotal(Column column, int row, RowUse use) =>
        $"{use.File.PlaceOfRow(row)} is labelled as a total, and is counted as people beside rows that are not. "
        + $"{LeaveOut(column, row)} if they are the same people.";

    private static string LeaveOut(Column column, int row) =>
        $"Leave it out with Where = \"[{column.Name}] <> '{column.TextAt(row)}'\"";
}
