using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>Numbers distinct columns as they come. A dictionary would hash each twice and take three times the memory.</summary>
internal sealed class DirectionPool(int capacity)
{
    private readonly Direction[] columns = new Direction[capacity];

    /// <summary>Open addressing. Numbers count from 1 here, so that 0 is a free slot.</summary>
    private readonly Slot[] slots = new Slot[(int)Elementary.NextPowerOfTwo(1.25 * capacity + 1)];

    public int Count { get; private set; }

    public int Number(Direction column)
    {
        int hash = column.GetHashCode();
        int mask = slots.Length - 1;
        for (int slot = hash & mask; ; slot = (slot + 1) & mask)
        {
            if (slots[slot].Number == 0)
            {
                columns[Count] = column;
                Count++;
                slots[slot] = new Slot(hash, Count);
                return Count - 1;
            }

            if (slots[slot].Hash == hash && columns[slots[slot].Number - 1].Equals(column))
            {
                return slots[slot].Number - 1;
            }
        }
    }

    public Direction[] ToArray()
    {
        var kept = columns;
        Array.Resize(ref kept, Count);
        return kept;
    }

    private readonly record struct Slot(int Hash, int Number);
}
