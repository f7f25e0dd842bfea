using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>
/// Gives each distinct text a code, in order of appearance. The texts share one array, so a million ids cost the
/// garbage collector nothing.
/// </summary>
internal sealed class TextPool
{
    private char[] chars = new char[64];

    // The text with a code runs from bounds[code] to bounds[code + 1].
    private int[] bounds = new int[16];

    // A hash table with linear probing, never more than half full.
    private Slot[] slots = new Slot[32];

    public int Count { get; private set; }

    public string this[int code] => new(chars, bounds[code], Length(code));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Length(int code) => bounds[code + 1] - bounds[code];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public char CharAt(int code, int index) => chars[bounds[code] + index];

    [MethodImpl(Jit.Hot)]
    public bool HasText(int code, string text)
    {
        if (Length(code) != text.Length)
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            if (CharAt(code, i) != text[i])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The code of the text between two positions. A new text gets the next code.</summary>
    [MethodImpl(Jit.Hot)]
    public int Intern(char[] text, int start, int end)
    {
        int hash = Hash(text, start, end);
        int mask = slots.Length - 1;
        int index = hash & mask;
        while (!slots[index].IsFree)
        {
            var slot = slots[index];
            if (slot.Hash == hash && HasText(slot.Code, text, start, end))
            {
                return slot.Code;
            }

            index = (index + 1) & mask;
        }

        int code = Count;
        slots[index] = new Slot(hash, code);
        Append(text, start, end);
        return code;
    }

    /// <summary>Frees the hash table once nothing more will be interned.</summary>
    public void Seal() => slots = [];

    // FNV-1a, with the high bits folded into the low ones that choose the slot.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(char[] text, int start, int end)
    {
        uint hash = 2166136261;
        for (int i = start; i < end; i++)
        {
            hash = (hash ^ text[i]) * 16777619;
        }

        return (int)(hash ^ (hash >> 15));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasText(int code, char[] text, int start, int end)
    {
        int length = end - start;
        if (Length(code) != length)
        {
            return false;
        }

        int ownStart = bounds[code];
        for (int i = 0; i < length; i++)
        {
            if (chars[ownStart + i] != text[start + i])
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    private void Append(char[] text, int start, int end)
    {
        int length = end - start;
        int used = bounds[Count];
        if (used + length > chars.Length)
        {
            Array.Resize(ref chars, 2 * (used + length));
        }

        for (int i = 0; i < length; i++)
        {
            chars[used + i] = text[start + i];
        }

        Count++;
        bounds[Count] = used + length;
        if (Count + 1 == bounds.Length)
        {
            Grow();
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Grow()
    {
        Array.Resize(ref bounds, 2 * bounds.Length);
        var grown = new Slot[2 * bounds.Length];
        int mask = grown.Length - 1;
        foreach (var slot in slots)
        {
            if (slot.IsFree)
            {
                continue;
            }

            int index = slot.Hash & mask;
            while (!grown[index].IsFree)
            {
                index = (index + 1) & mask;
            }

            grown[index] = slot;
        }

        slots = grown;
    }

    /// <summary>Keeps the hash beside the code, so that a probe seldom touches the text.</summary>
    private readonly struct Slot(int hash, int code)
    {
        // A new array is all zeros, and its slots must be free.
        private readonly int codePlusOne = code + 1;

        public int Hash { get; } = hash;

        public int Code => codePlusOne - 1;

        public bool IsFree => codePlusOne == 0;
    }
}
