using System.Runtime.CompilerServices;
using Sylvan.Data.Csv;

namespace Leakage.Tables;

/// <summary>
/// A cursor over the records that are not empty. Sylvan parses them; this trims the cells into a reused buffer and
/// counts physical lines.
/// </summary>
internal sealed class CsvRecords(CsvText file, char delimiter) : IDisposable
{
    /// <summary>Stands for the delimiter of a one-column file. No <see cref="CsvText"/> holds it.</summary>
    public const char NoDelimiter = '\u0001';

    // By default a row that starts with # would vanish as a comment.
    private const char NoCommentMark = '\u0002';

    private CsvDataReader? parser;
    private int nextLine = 1;
    private int[] starts = new int[32];
    private int[] ends = new int[32];

    /// <summary>Holds the cells of the current record, each from <see cref="Start"/> to <see cref="End"/>.</summary>
    public char[] Chars { get; private set; } = new char[1024];

    /// <summary>The physical line on which the current record starts.</summary>
    public int Line { get; private set; }

    public int CellCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Start(int cell) => starts[cell];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int End(int cell) => ends[cell];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEmpty(int cell) => starts[cell] == ends[cell];

    public string[] Cells() => [.. Enumerable.Range(0, CellCount).Select(TextOf)];

    /// <summary>Moves to the next record that has a filled cell, or returns false at the end.</summary>
    /// <exception cref="TableException">The record has a misplaced quote, or is too long.</exception>
    [MethodImpl(Jit.Hot)]
    public bool Next()
    {
        while (ParseRecord() is { } record)
        {
            CopyCells(record);
            if (HasFilledCell())
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => parser?.Dispose();

    private string TextOf(int cell) => new(Chars, starts[cell], ends[cell] - starts[cell]);

    [MethodImpl(Jit.Hot)]
    private CsvDataReader? ParseRecord()
    {
        Line = nextLine;
        try
        {
            parser ??= CreateParser();
            return parser.Read() ? parser : null;
        }
        catch (CsvFormatException failure)
        {
            // The library's message may quote the row, and so an id.
            throw QuoteFaults.Find(file, Line, delimiter) ?? Explain(failure);
        }
    }

    private TableException Explain(CsvFormatException failure) =>
        failure is CsvRecordTooLargeException
            ? FileLimits.RowTooLong(Line)
            : new TableException("The row is not valid CSV. Check its quotes.", Line);

    private CsvDataReader CreateParser()
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            Comment = NoCommentMark,
            MaxBufferSize = 4 * FileLimits.MaxRowLength,
        };
        TextReader source = file.HasPaddedQuotes
            ? new QuotePaddingFilter(file.Text, delimiter)
            : new StringReader(file.Text);
        return CsvDataReader.Create(source, options);
    }

    [MethodImpl(Jit.Hot)]
    private void CopyCells(CsvDataReader record)
    {
        int lengthWithLineEnd = record.GetRawRecord(null, 0);
        if (lengthWithLineEnd > FileLimits.MaxRowLength + 1)
        {
            throw FileLimits.RowTooLong(Line);
        }

        CellCount = record.RowFieldCount;
        Reserve(lengthWithLineEnd);
        int copied = 0;
        for (int cell = 0; cell < CellCount; cell++)
        {
            int length = (int)record.GetChars(cell, 0, Chars, copied, Chars.Length - copied);
            SetTrimmed(cell, copied, copied + length);
            copied += length;
        }

        // Only a quoted cell can hold a line end.
        nextLine += file.HasQuotes ? 1 + CountLineEnds(copied) : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int length)
    {
        if (length > Chars.Length)
        {
            Chars = new char[2 * length];
        }

        if (CellCount > starts.Length)
        {
            starts = new int[2 * CellCount];
            ends = new int[2 * CellCount];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTrimmed(int cell, int start, int end)
    {
        while (start < end && Folding.IsPadding(Chars[start]))
        {
            start++;
        }

        while (start < end && Folding.IsPadding(Chars[end - 1]))
        {
            end--;
        }

        starts[cell] = start;
        ends[cell] = end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountLineEnds(int length)
    {
        int count = 0;
        for (int i = 0; i < length; i++)
        {
            if (Chars[i] == '\n')
            {
                count++;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasFilledCell()
    {
        for (int cell = 0; cell < CellCount; cell++)
        {
            if (!IsEmpty(cell))
            {
                return true;
            }
        }

        return false;
    }
}
