using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Numbers distinct texts in order of appearance. They share one array, so a million ids cost the collector nothing.</summary>
internal sealed class TextPool
{
    private int[] _ends = new int[16];
    private char[] _chars = new char[64];

    // Open addressing. A slot holds the hash above code + 1, so that a probe seldom touches the text.
    private long[] _slots = new long[32];

    public int Count { get; private set; }

    public string this[int code] => new(_chars, _ends[code], Length(code));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Length(int code) => _ends[code + 1] - _ends[code];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public char CharAt(int code, int index) => _chars[_ends[code] + index];

    [MethodImpl(Jit.Hot)]
    public int Intern(char[] text, int start, int end)
    {
        var hash = 2166136261;
        for (var i = start; i < end; i++)
        {
            hash = (hash ^ text[i]) * 16777619;
        }

        hash ^= hash >> 15;
        var slots = _slots;
        var mask = slots.Length - 1;
        for (var at = (int)hash & mask; ; at = (at + 1) & mask)
        {
            var slot = slots[at];
            if (slot == 0)
            {
                slots[at] = ((long)hash << 32) | (uint)(Count + 1);
                return Append(text, start, end);
            }

            if ((uint)(slot >> 32) == hash && Matches((int)slot - 1, text, start, end))
            {
                return (int)slot - 1;
            }
        }
    }

    /// <summary>Frees the index once nothing more will be interned.</summary>
    public void Seal() => _slots = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Matches(int code, char[] text, int start, int end)
    {
        if (Length(code) != end - start)
        {
            return false;
        }

        var chars = _chars;
        for (int i = start, at = _ends[code]; i < end; i++, at++)
        {
            if (chars[at] != text[i])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    private int Append(char[] text, int start, int end)
    {
        var at = _ends[Count];
        if (at + end - start > _chars.Length)
        {
            Array.Resize(ref _chars, 2 * (at + end - start));
        }

        for (var i = start; i < end; i++)
        {
            _chars[at++] = text[i];
        }

        _ends[++Count] = at;
        if (Count + 1 == _ends.Length)
        {
            Grow();
        }

        return Count - 1;
    }

    [MethodImpl(Jit.Hot)]
    private void Grow()
    {
        Array.Resize(ref _ends, 2 * _ends.Length);
        var slots = new long[2 * _ends.Length];
        var mask = slots.Length - 1;
        foreach (var slot in _slots)
        {
            if (slot != 0)
            {
                var at = (int)(slot >> 32) & mask;
                while (slots[at] != 0)
                {
                    at = (at + 1) & mask;
                }

                slots[at] = slot;
            }
        }

        _slots = slots;
    }
}
