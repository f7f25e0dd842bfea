using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>Rows divided into cells, numbered in order of appearance. At first all are in one.</summary>
internal sealed class RowPartition(int[] rows)
{
    private readonly int[] cellByPosition = new int[rows.Length];

    public int CellCount { get; private set; } = Math.Min(1, rows.Length);

    /// <summary>Rows stay together only if this column means the same in them.</summary>
    public void SplitBy(Column column) => Split(column, column.Classes());

    /// <summary>Rows stay together only if this column has the very same text in them. No column is refused for this.</summary>
    public void SplitByText(Column column) => Split(column, [.. Enumerable.Range(0, column.Distinct)]);

    /// <summary>The rows of each cell.</summary>
    public IEnumerable<int[]> Cells()
    {
        List<int>[] cells = [.. Enumerable.Range(0, CellCount).Select(_ => new List<int>())];
        for (int position = 0; position < rows.Length; position++)
        {
            cells[cellByPosition[position]].Add(rows[position]);
        }

        return cells.Select(cell => cell.ToArray());
    }

    private void Split(Column column, int[] classByCode)
    {
        var newCells = new Dictionary<long, int>();
        for (int position = 0; position < rows.Length; position++)
        {
            int valueClass = classByCode[column.Codes[rows[position]]];
            long cellAndClass = (long)cellByPosition[position] * classByCode.Length + valueClass;
            if (!newCells.TryGetValue(cellAndClass, out int cell))
            {
                cell = newCells.Count;
                newCells.Add(cellAndClass, cell);
            }

            cellByPosition[position] = cell;
        }

        CellCount = newCells.Count;
    }
}
