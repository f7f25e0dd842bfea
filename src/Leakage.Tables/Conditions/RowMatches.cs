using System.Runtime.CompilerServices;

namespace Leakage.Tables;

/// <summary>Yes, no or undecided for each of a list of rows, as bits, so that 64 rows are combined at a time.</summary>
internal sealed class RowMatches(int count)
{
    private const int WordSize = 64;

    // The undecided rows are possible and not sure.
    private readonly ulong[] sure = new ulong[(count + WordSize - 1) / WordSize];
    private readonly ulong[] possible = new ulong[(count + WordSize - 1) / WordSize];

    /// <summary>Looks up the cell of each row, or of each listed row.</summary>
    [MethodImpl(Jit.Hot)]
    public static RowMatches FromCells(int[] codes, CellMatch[] matchByCode, int[]? rows)
    {
        int count = rows?.Length ?? codes.Length;
        var matches = new RowMatches(count);
        for (int word = 0; word < matches.sure.Length; word++)
        {
            ulong sureBits = 0;
            ulong possibleBits = 0;
            int first = word * WordSize;
            for (int i = Math.Min(count, first + WordSize) - 1; i >= first; i--)
            {
                int row = rows is null ? i : rows[i];
                ulong match = (ulong)matchByCode[codes[row]];
                sureBits = (sureBits << 1) | (match & 1);
                possibleBits = (possibleBits << 1) | (match >> 1);
            }

            matches.sure[word] = sureBits;
            matches.possible[word] = possibleBits;
        }

        return matches;
    }

    /// <summary>The same for all rows of a column with few codes, from its index.</summary>
    public static RowMatches FromIndex(Column column, CellMatch[] matchByCode)
    {
        var matches = new RowMatches(column.Codes.Length);
        foreach (int code in column.AllCodes.Where(code => matchByCode[code] != CellMatch.No))
        {
            ulong[] target = matchByCode[code] == CellMatch.Yes ? matches.sure : matches.possible;
            AddBits(target, column.RowsByCode[code]);
        }

        AddBits(matches.possible, matches.sure);
        return matches;
    }

    public void UnionWith(RowMatches other)
    {
        AddBits(sure, other.sure);
        AddBits(possible, other.possible);
    }

    /// <summary>Swaps yes and no in place, and returns this object. Undecided rows stay so.</summary>
    [MethodImpl(Jit.Hot)]
    public RowMatches Negate()
    {
        for (int word = 0; word < sure.Length; word++)
        {
            bool isPartlyUsed = word == count / WordSize;
            ulong used = isPartlyUsed ? (1UL << (count % WordSize)) - 1 : ulong.MaxValue;
            ulong wasSure = sure[word];
            sure[word] = ~possible[word] & used;
            possible[word] = ~wasSure & used;
        }

        return this;
    }

    [MethodImpl(Jit.Hot)]
    public int? FirstUndecided()
    {
        for (int word = 0; word < sure.Length; word++)
        {
            ulong undecided = possible[word] & ~sure[word];
            if (undecided != 0)
            {
                return LowestPosition(word, undecided);
            }
        }

        return null;
    }

    /// <summary>Where in the list the answer is yes, in ascending order.</summary>
    [MethodImpl(Jit.Hot)]
    public int[] Positions()
    {
        int total = 0;
        foreach (ulong bits in sure)
        {
            total += CountBits(bits);
        }

        var positions = new int[total];
        int found = 0;
        for (int word = 0; found < total; word++)
        {
            // Subtracting 1 and masking clears the lowest bit.
            for (ulong bits = sure[word]; bits != 0; bits &= bits - 1)
            {
                positions[found++] = LowestPosition(word, bits);
            }
        }

        return positions;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LowestPosition(int word, ulong bits)
    {
        ulong bitsBelowLowest = ~bits & (bits - 1);
        return (word * WordSize) + CountBits(bitsBelowLowest);
    }

    // BitOperations.PopCount, which netstandard2.0 lacks: adds up pairs of bits, then nibbles, then bytes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBits(ulong bits)
    {
        bits -= (bits >> 1) & 0x5555555555555555;
        bits = (bits & 0x3333333333333333) + ((bits >> 2) & 0x3333333333333333);
        bits = (bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F;
        return (int)((bits * 0x0101010101010101) >> 56);
    }

    [MethodImpl(Jit.Hot)]
    private static void AddBits(ulong[] target, ulong[] added)
    {
        for (int word = 0; word < target.Length; word++)
        {
            target[word] |= added[word];
        }
    }
}
