using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>What a study uses of a file. A fault in any other row or column is no error.</summary>
/// <param name="File">The file.</param>
/// <param name="Rows">Those that are summed or sampled, ascending.</param>
/// <param name="Columns">Those that choose, group or identify the rows.</param>
internal sealed record RowUse(DataFile File, int[] Rows, IReadOnlyList<Column> Columns)
{
    public Table Table => File.Table;

    public static RowUse Of(Roster roster, IEnumerable<RowSet> rowSets)
    {
        var isUsed = new bool[roster.File.Table.RowCount];
        var columns = new List<Column>();
        foreach (var rowSet in rowSets)
        {
            foreach (int row in rowSet.Rows)
            {
                isUsed[row] = true;
            }

            columns.AddRange(rowSet.ChosenBy.Where(column => !columns.Contains(column)));
        }

        if (roster.Ids is { } ids)
        {
            columns.Add(ids);
        }

        return new RowUse(roster.File, [.. Enumerable.Range(0, isUsed.Length).Where(row => isUsed[row])], columns);
    }
}
