namespace Leakage.Analyzers.Tracing;

/// <summary>A variable, a field, or the contents of a collection.</summary>
internal sealed class Slot(ISymbol? symbol = null)
{
    public ISymbol? Symbol => symbol;

    /// <summary>0 for what was there before the traced code began.</summary>
    public long Birth { get; init; } = Clock.Tick();

    /// <summary>Null on a path where it does not exist. Only <see cref="Memory"/> changes it.</summary>
    public Traced? Content { get; set; }

    /// <summary>What it holds for good, once code that runs at an unknown time may write it.</summary>
    public Unknown? Lost { get; set; }

    /// <summary>Whether a delegate that may run at any later time has read it.</summary>
    public bool IsReadLater { get; set; }

    /// <summary>A change after that, which the delegate may or may not see.</summary>
    public IOperation? LateChange { get; set; }
}

internal readonly record struct SlotContent(Slot Slot, Traced? Content);

/// <summary>Writes slots, and keeps a trail of what they held, so that a branch or a trial can be undone.</summary>
internal sealed class Memory
{
    private readonly List<SlotContent> trail = [];
    private readonly List<List<SlotContent>> watchers = [];
    private readonly List<SlotContent> writes = [];

    public int Mark => trail.Count;

    public Slot Create(Traced content, ISymbol? symbol = null)
    {
        var slot = new Slot(symbol);
        Write(slot, content);
        return slot;
    }

    public Traced? Read(Slot slot)
    {
        if (watchers.Count > 0)
        {
            watchers[watchers.Count - 1].Add(new SlotContent(slot, slot.Content));
        }

        return slot.Content;
    }

    public void Write(Slot slot, Traced content)
    {
        trail.Add(new SlotContent(slot, slot.Content));
        slot.Content = content;
        writes.Add(new SlotContent(slot, content));
    }

    /// <summary>Runs something, and gives what it wrote into the slots that were there before, on whichever path.</summary>
    public List<SlotContent> WritesOf(Action action)
    {
        long start = Clock.Tick();
        int earlierWrites = writes.Count;
        action();
        return writes.GetRange(earlierWrites, writes.Count - earlierWrites).FindAll(write => write.Slot.Birth < start);
    }

    /// <summary>Runs something, and gives what it read of the slots that were there before.</summary>
    public List<SlotContent> Watch(Action action)
    {
        long start = Clock.Tick();
        var reads = new List<SlotContent>();
        watchers.Add(reads);
        try
        {
            action();
        }
        finally
        {
            watchers.RemoveAt(watchers.Count - 1);
        }

        List<SlotContent> older = [.. reads.Where(read => read.Slot.Birth < start).FirstOfEach(read => read.Slot)];
        older.ForEach(read => Read(read.Slot));
        return older;
    }

    /// <summary>The slots written since the mark, with what they hold now.</summary>
    public List<SlotContent> ChangesSince(int mark)
    {
        var slots = Enumerable.Range(mark, trail.Count - mark).Select(index => trail[index].Slot).Distinct();
        return [.. slots.Select(slot => new SlotContent(slot, slot.Content))];
    }

    public void Rewind(int mark)
    {
        for (int index = trail.Count - 1; index >= mark; index--)
        {
            trail[index].Slot.Content = trail[index].Content;
        }

        trail.RemoveRange(mark, trail.Count - mark);
    }
}
