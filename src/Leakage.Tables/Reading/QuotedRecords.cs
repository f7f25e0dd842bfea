using System.Runtime.CompilerServices;
using Sylvan.Data.Csv;

namespace Leakage.Tables;

/// <summary>Records as the CSV library splits and unescapes them.</summary>
internal sealed class QuotedRecords(string text, char delimiter) : Records
{
    private readonly StrictCsvFeed _feed = new(text, delimiter);
    private CsvDataReader? _reader;

    public override void Dispose()
    {
        _reader?.Dispose();
        _feed.Dispose();
        base.Dispose();
    }

    [MethodImpl(Jit.Hot)]
    protected override bool Split()
    {
        if (!_feed.TryTake(out var line, out var length))
        {
            return false;
        }

        Line = line;
        var reader = Advance();
        var chars = Reserve(length);
        for (int cell = 0, start = 0, cells = reader.RowFieldCount; cell < cells; cell++)
        {
            var end = start + (int)reader.GetChars(cell, 0, chars, start, length - start);
            Add(start, end);
            start = end;
        }

        return true;
    }

    private CsvDataReader Advance()
    {
        try
        {
            _reader ??= CsvDataReader.Create(
                _feed,
                new CsvDataReaderOptions
                {
                    HasHeaders = false,
                    Delimiter = delimiter,

                    // By default a row that starts with # would vanish as a comment.
                    Comment = '\u0002',
                    MaxBufferSize = 4 * MaxLength,
                }
            );
            return _reader.Read() ? _reader : throw Malformed();
        }
        catch (CsvFormatException)
        {
            // The library's message may quote the row.
            throw Malformed();
        }
    }

    private TableException Malformed() => new("The row is not valid CSV. Check its quotes.", Line);
}
