using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Turns the records below the header into coded columns.</summary>
internal sealed class ColumnReader
{
    private readonly PreviewRow names;
    private readonly int width;
    private readonly TextPool[] cellsByColumn;
    private readonly int[][] codesByColumn;
    private readonly int[] lines;
    private int rowCount;
    private int cellsInFirstRow;

    private ColumnReader(PreviewRow names, int capacity)
    {
        this.names = names;
        width = names.Width;
        cellsByColumn = [.. Enumerable.Range(0, width).Select(_ => new TextPool())];
        codesByColumn = [.. Enumerable.Range(0, width).Select(_ => new int[capacity])];
        lines = new int[capacity];
    }

    /// <summary>At least one column, of at least one row.</summary>
    public static Column[] Read(CsvText file, char delimiter, PreviewRow names, CancellationToken cancellation)
    {
        // A row takes a line, and a character for each cell.
        int capacity = Math.Min(file.LineCount - names.Line, file.Text.Length / names.Width);
        if (capacity > FileLimits.MaxRows)
        {
            capacity = CountRows(file, delimiter, names.Line, cancellation);
        }

        var reader = new ColumnReader(names, capacity);
        using var records = new CsvRecords(file, delimiter);
        reader.AddRows(records, cancellation);
        return reader.ToColumns(delimiter);
    }

    [MethodImpl(Jit.Hot)]
    private static int CountRows(CsvText file, char delimiter, int headerLine, CancellationToken cancellation)
    {
        using var records = new CsvRecords(file, delimiter);
        int rows = 0;
        while (records.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (records.Line > headerLine)
            {
                rows++;
            }

            if (rows > FileLimits.MaxRows)
            {
                throw FileLimits.TooManyRows(records.Line);
            }
        }

        return rows;
    }

    [MethodImpl(Jit.Hot)]
    private void AddRows(CsvRecords records, CancellationToken cancellation)
    {
        while (records.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (records.Line > names.Line)
            {
                AddRow(records);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddRow(CsvRecords record)
    {
        if (rowCount == 0)
        {
            cellsInFirstRow = record.CellCount;
        }

        if (record.CellCount != width && !HasOnlyTrailingDelimiters(record))
        {
            throw WrongCellCount(record);
        }

        for (int i = 0; i < width; i++)
        {
            codesByColumn[i][rowCount] = cellsByColumn[i].Intern(record.Chars, record.Start(i), record.End(i));
        }

        lines[rowCount] = record.Line;
        rowCount++;
    }

    [MethodImpl(Jit.Hot)]
    private bool HasOnlyTrailingDelimiters(CsvRecords record)
    {
        for (int cell = width; cell < record.CellCount; cell++)
        {
            if (!record.IsEmpty(cell))
            {
                return false;
            }
        }

        // A lone row with an extra empty cell may have been shifted by an unquoted delimiter.
        bool isLikeOtherRows = record.CellCount == names.Cells.Length || record.CellCount == cellsInFirstRow;
        return record.CellCount > width && isLikeOtherRows;
    }

    private TableException WrongCellCount(CsvRecords record)
    {
        string cells = record.CellCount == 1 ? "1 cell" : Invariant($"{record.CellCount} cells");
        string cure =
            record.CellCount < width
                ? "Fill in the row, or remove it if it is a note or a footer."
                : "Quote cells that hold the delimiter, name every column, and keep one row of names at the top.";
        return new TableException(
            Invariant($"The row has {cells}, but line {names.Line} names {width}. {cure}"),
            record.Line
        );
    }

    private Column[] ToColumns(char delimiter)
    {
        if (rowCount == 0)
        {
            throw new TableException(
                "The file has no rows below its column names. Add a row for each person.",
                names.Line
            );
        }

        int[] usedLines = UsedPart(lines);
        var columns = new List<Column>();
        for (int i = 0; i < width; i++)
        {
            var cells = cellsByColumn[i];
            cells.Seal();
            bool hasData = cells.Count > 1 || cells.Length(0) > 0;
            if (names[i].Length > 0 || hasData)
            {
                columns.Add(new Column(names[i], UsedPart(codesByColumn[i]), cells, usedLines, delimiter));
            }
        }

        return [.. columns];
    }

    private int[] UsedPart(int[] perRow)
    {
        Array.Resize(ref perRow, rowCount);
        return perRow;
    }
}
