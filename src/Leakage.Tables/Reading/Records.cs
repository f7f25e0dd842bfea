using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>A cursor over the records that are not empty, with trimmed cells in a reused buffer.</summary>
internal abstract class Records : IDisposable
{
    /// <summary>Stands for the delimiter of a one-column file; <see cref="Decoding"/> lets no such character through.</summary>
    public const char NoDelimiter = '\u0001';

    public const int MaxLength = 1_000_000;

    private int[] _bounds = new int[64];
    private bool _filled;

    public char[] Chars { get; private set; } = new char[1024];

    public int Line { get; protected set; }

    public int Count { get; private set; }

    public static Records Open(string text, char delimiter, bool hasQuotes) =>
        hasQuotes ? new QuotedRecords(text, delimiter) : new PlainRecords(text, delimiter);

    public static TableException TooLong(int line) =>
        new(Invariant($"A row is longer than the limit of {MaxLength:N0} characters."), line) { IsLimit = true };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Start(int cell) => _bounds[2 * cell];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int End(int cell) => _bounds[(2 * cell) + 1];

    public string[] Cells() =>
        [.. Enumerable.Range(0, Count).Select(cell => new string(Chars, Start(cell), End(cell) - Start(cell)))];

    [MethodImpl(Jit.Hot)]
    public bool Next()
    {
        for (_filled = false; !_filled; )
        {
            Count = 0;
            if (!Split())
            {
                return false;
            }
        }

        return true;
    }

    public virtual void Dispose() { }

    /// <summary>Adds the cells of the next record, or returns false at the end.</summary>
    protected abstract bool Split();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected char[] Reserve(int length)
    {
        if (length > MaxLength)
        {
            throw TooLong(Line);
        }

        return length > Chars.Length ? Chars = new char[2 * length] : Chars;
    }

    [MethodImpl(Jit.Hot)]
    protected void Add(int start, int end)
    {
        var chars = Chars;
        while (start < end && Folding.IsPadding(chars[start]))
        {
            start++;
        }

        while (start < end && Folding.IsPadding(chars[end - 1]))
        {
            end--;
        }

        if (2 * Count == _bounds.Length)
        {
            Array.Resize(ref _bounds, 2 * _bounds.Length);
        }

        _bounds[2 * Count] = start;
        _bounds[(2 * Count++) + 1] = end;
        _filled |= start < end;
    }
}
