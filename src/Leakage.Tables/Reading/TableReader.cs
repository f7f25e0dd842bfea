using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Codes the rows below the header.</summary>
internal sealed class TableReader
{
    private readonly SampleRow _names;
    private readonly int _width;
    private readonly TextPool[] _cells;
    private readonly int[][] _codes;
    private readonly int[] _lines;
    private int _rows;
    private int _firstRowCells;

    private TableReader(SampleRow names, int capacity)
    {
        (_names, _width) = (names, names.Extent);
        _cells = new TextPool[_width];
        _codes = new int[_width][];
        _lines = new int[capacity];
        for (var i = 0; i < _width; i++)
        {
            (_cells[i], _codes[i]) = (new TextPool(), new int[capacity]);
        }
    }

    public static Table Read(string decoded, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (text, lines) = Decoding.Check(decoded);
        var hasQuotes = text.IndexOf('"') >= 0;
        var sample = Sample.Take(text, hasQuotes);
        var header = Header.Find(sample);

        // A row takes a line, and a character for each cell. A final line end starts no row.
        var most = Math.Min(
            lines - header.Row.Line - (text[text.Length - 1] is '\n' or '\r' ? 1 : 0),
            text.Length / header.Row.Extent
        );
        if (most > Table.MaxRows)
        {
            using var counted = Records.Open(text, sample.Delimiter, hasQuotes);
            most = CountRows(counted, header.Row.Line, cancellation);
        }

        var reader = new TableReader(header.Row, most);
        using var records = Records.Open(text, sample.Delimiter, hasQuotes);
        reader.Fill(records, cancellation);
        var table = reader.Finish(sample.Delimiter);
        StrayRows.Check(table, header, cancellation);
        return table;
    }

    [MethodImpl(Jit.Hot)]
    private static int CountRows(Records records, int headerLine, CancellationToken cancellation)
    {
        var rows = 0;
        while (records.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (records.Line > headerLine && ++rows > Table.MaxRows)
            {
                throw TooManyRows(records.Line);
            }
        }

        return rows;
    }

    private static TableException TooManyRows(int line) =>
        new(
            Invariant(
                $"The file has more rows than the limit of {Table.MaxRows:N0}. List groups with a count column instead of people."
            ),
            line
        )
        {
            IsLimit = true,
        };

    [MethodImpl(Jit.Hot)]
    private void Fill(Records records, CancellationToken cancellation)
    {
        var headerLine = _names.Line;
        while (records.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (records.Line <= headerLine)
            {
                continue;
            }

            _firstRowCells = _rows == 0 ? records.Count : _firstRowCells;
            if (records.Count != _width && !HasOnlyTrailingDelimiters(records))
            {
                throw Ragged(records);
            }

            for (var i = 0; i < _width; i++)
            {
                _codes[i][_rows] = _cells[i].Intern(records.Chars, records.Start(i), records.End(i));
            }

            _lines[_rows++] = records.Line;
        }
    }

    // A lone row with an extra empty cell may have been shifted by an unquoted delimiter.
    [MethodImpl(Jit.Hot)]
    private bool HasOnlyTrailingDelimiters(Records records)
    {
        for (var i = _width; i < records.Count; i++)
        {
            if (records.End(i) > records.Start(i))
            {
                return false;
            }
        }

        return records.Count > _width && (records.Count == _names.Cells.Length || records.Count == _firstRowCells);
    }

    private TableException Ragged(Records records)
    {
        var cure =
            records.Count < _width
                ? "Fill in the row, or remove it if it is a note or a footer."
                : "Quote cells that hold the delimiter, name every column, and keep one row of names at the top.";
        return new(
            Invariant(
                $"The row has {records.Count} cell{(records.Count == 1 ? "" : "s")}, but line {_names.Line} names {_width}. {cure}"
            ),
            records.Line
        );
    }

    private Table Finish(char delimiter)
    {
        if (_rows == 0)
        {
            throw new TableException(
                "The file has no rows below its column names. Add a row for each person.",
                _names.Line
            );
        }

        var lines = Trim(_lines);
        var columns = new List<Column>();
        for (var i = 0; i < _width; i++)
        {
            _cells[i].Seal();
            if (_names[i].Length > 0 || _cells[i].Count > 1 || _cells[i].Length(0) > 0)
            {
                columns.Add(new Column(_names[i], Trim(_codes[i]), _cells[i], lines, delimiter));
            }
        }

        return new Table([.. columns], lines);
    }

    private int[] Trim(int[] perRow)
    {
        Array.Resize(ref perRow, _rows);
        return perRow;
    }
}
