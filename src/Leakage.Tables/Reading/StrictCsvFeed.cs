using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>
/// Supplies what the CSV library lacks: it counts physical lines, and takes CR line ends and spaces around quotes
/// out of the text. The library reads ahead, so each record's line waits in a queue, and an error until its turn.
/// </summary>
internal sealed class StrictCsvFeed(string text, char delimiter) : TextReader
{
    private readonly Queue<long> _records = new();
    private char[] _pending = new char[1024];
    private int _served;
    private int _length;
    private int _at;
    private int _line = 1;
    private TableException? _error;

    /// <summary>The first line and the greatest possible length of the record that the library will return next.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryTake(out int line, out int length)
    {
        if (_records.Count == 0 && !Produce())
        {
            line = length = 0;
            return _error is null ? false : throw _error;
        }

        var record = _records.Dequeue();
        (line, length) = ((int)(record >> 32), (int)record);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    public override int Read(char[] buffer, int index, int count)
    {
        var copied = 0;
        while (copied < count && (_served < _length || Produce()))
        {
            var part = Math.Min(count - copied, _length - _served);
            Array.Copy(_pending, _served, buffer, index + copied, part);
            _served += part;
            copied += part;
        }

        return copied;
    }

    // The inherited versions would move to the thread pool.
    public override Task<int> ReadAsync(char[] buffer, int index, int count) =>
        Task.FromResult(Read(buffer, index, count));

    public override Task<int> ReadBlockAsync(char[] buffer, int index, int count) => ReadAsync(buffer, index, count);

    [MethodImpl(Jit.Hot)]
    private bool Produce()
    {
        for (SkipPadding(); IsLineEnd(); SkipPadding())
        {
            PassLineEnd();
        }

        if (_at == text.Length || _error is not null)
        {
            return false;
        }

        var line = _line;
        _served = _length = 0;
        while (CopyCell() && _at < text.Length && text[_at] == delimiter)
        {
            Put(text[_at++]);
        }

        _error ??= _length > Records.MaxLength ? Records.TooLong(line) : null;
        if (_error is not null)
        {
            _length = 0;
            return false;
        }

        _records.Enqueue(((long)line << 32) | (uint)_length);
        Put('\n');
        return true;
    }

    [MethodImpl(Jit.Hot)]
    private bool CopyCell()
    {
        SkipPadding();
        if (_at < text.Length && text[_at] == '"')
        {
            return CopyQuoted();
        }

        while (!IsCellEnd())
        {
            Put(text[_at++]);
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    private bool CopyQuoted()
    {
        var line = _line;
        Put(text[_at++]);
        for (var open = true; _at < text.Length; )
        {
            if (IsLineEnd())
            {
                PassLineEnd();
                Put('\n');
                continue;
            }

            open ^= text[_at] == '"';
            Put(text[_at++]);
            if (!open && (_at == text.Length || text[_at] != '"'))
            {
                SkipPadding();
                return IsCellEnd()
                    || Fail(
                        "A quoted cell has text after its closing quote. Close the quote at the end of the cell, and double any quote inside it.",
                        line
                    );
            }
        }

        return Fail("A quote is opened and never closed. Close it, or remove it.", line);
    }

    private bool Fail(string message, int line)
    {
        _error = new TableException(message, line);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipPadding()
    {
        while (!IsCellEnd() && Folding.IsPadding(text[_at]))
        {
            _at++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCellEnd() => _at == text.Length || text[_at] == delimiter || text[_at] is '\r' or '\n';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsLineEnd() => _at < text.Length && text[_at] is '\r' or '\n';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassLineEnd()
    {
        _at += text[_at] == '\r' && _at + 1 < text.Length && text[_at + 1] == '\n' ? 2 : 1;
        _line++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(char c)
    {
        if (_length == _pending.Length)
        {
            Array.Resize(ref _pending, 2 * _length);
        }

        _pending[_length++] = c;
    }
}
