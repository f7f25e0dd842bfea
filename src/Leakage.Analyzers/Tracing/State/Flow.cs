namespace Leakage.Analyzers.Tracing;

/// <summary>A place where paths meet: the end of a conditional, of a round, of a loop or of a method.</summary>
internal sealed class Junction(SyntaxNode node, int memoryMark, int guardCount)
{
    public SyntaxNode Node => node;

    public int MemoryMark => memoryMark;

    public int GuardCount => guardCount;

    public List<Arrival> Arrivals { get; } = [];

    /// <summary>Whether some path jumped past it, so that what follows is conditional.</summary>
    public bool IsBypassed { get; set; }
}

/// <summary>One path that reaches a junction: when it is taken, what it changed, and the value that it brings.</summary>
internal sealed record Arrival(Value Condition, Dictionary<Slot, Traced?> Changes, Traced? Result);

/// <summary>Follows all paths through the code one after another, and merges their effects where they meet.</summary>
internal sealed class Flow(Memory memory)
{
    private readonly List<Value> guards = [];
    private readonly List<Junction> open = [];

    /// <summary>False after a jump or a throw, until another path arrives.</summary>
    public bool IsReachable { get; set; } = true;

    /// <summary>The number of undecided conditions that lead here.</summary>
    public int GuardCount => guards.Count;

    public Value ConditionSince(int guardCount) => Truths.All([.. guards.Skip(guardCount)]);

    public void Assume(Value truth) => guards.Add(truth);

    public Junction Open(SyntaxNode node)
    {
        var junction = new Junction(node, memory.Mark, guards.Count);
        open.Add(junction);
        return junction;
    }

    /// <summary>Ends the present path at a junction.</summary>
    public void JumpTo(Junction junction, Traced? result = null)
    {
        if (!IsReachable)
        {
            return;
        }

        var changes = memory
            .ChangesSince(junction.MemoryMark)
            .ToDictionary(change => change.Slot, change => change.Content);
        junction.Arrivals.Add(new Arrival(ConditionSince(junction.GuardCount), changes, result));
        foreach (var inner in open.Skip(open.LastIndexOf(junction) + 1))
        {
            inner.IsBypassed = true;
        }

        IsReachable = false;
    }

    /// <summary>Starts another path from where the junction was opened.</summary>
    public void Restart(Junction junction)
    {
        memory.Rewind(junction.MemoryMark);
        DropGuards(junction.GuardCount);
        IsReachable = true;
    }

    /// <summary>Goes on with all paths that arrived, the present one included. Gives the value that they bring.</summary>
    public Traced? Close(Junction junction)
    {
        bool isOnlyPath = junction.Arrivals.Count == 0;
        if (!isOnlyPath)
        {
            JumpTo(junction);
        }

        open.RemoveAt(open.Count - 1);
        if (isOnlyPath)
        {
            if (!junction.IsBypassed)
            {
                DropGuards(junction.GuardCount);
            }

            return null;
        }

        Restart(junction);
        MergeChanges(junction);
        if (junction.IsBypassed)
        {
            Assume(Truths.Any([.. junction.Arrivals.Select(arrival => arrival.Condition)]));
        }

        return Merge(junction, arrival => arrival.Result);
    }

    public Checkpoint Save() =>
        new(IsReachable, guards.Count, [.. open.Select(junction => (junction.Arrivals.Count, junction.IsBypassed))]);

    /// <summary>Forgets the jumps since then. The same junctions must be open.</summary>
    public void Restore(Checkpoint checkpoint)
    {
        IsReachable = checkpoint.IsReachable;
        DropGuards(checkpoint.GuardCount);
        for (int index = 0; index < open.Count; index++)
        {
            var (arrivals, isBypassed) = checkpoint.Junctions[index];
            open[index].Arrivals.RemoveRange(arrivals, open[index].Arrivals.Count - arrivals);
            open[index].IsBypassed = isBypassed;
        }
    }

    /// <summary>Null if no path brings a value.</summary>
    private static Traced? Merge(Junction junction, Func<Arrival, Traced?> valueOf)
    {
        var arms = new List<Arm>();
        var values = new List<Traced>();
        foreach (var arrival in junction.Arrivals)
        {
            if (valueOf(arrival) is { } traced)
            {
                var choice = new ArmChoice(junction, junction.Arrivals.IndexOf(arrival));
                arms.Add(new Arm(arrival.Condition, traced.Value, [choice]));
                values.Add(traced);
            }
        }

        if (values.Count <= 1)
        {
            return values.FirstOrDefault();
        }

        return new Traced(
            Alternatives.Merge(arms, junction.Node),
            [.. values.SelectMany(value => value.Dependencies).Distinct()]
        );
    }

    private void DropGuards(int kept) => guards.RemoveRange(kept, guards.Count - kept);

    private void MergeChanges(Junction junction)
    {
        foreach (var slot in junction.Arrivals.SelectMany(arrival => arrival.Changes.Keys).Distinct())
        {
            if (
                Merge(junction, arrival =>
                    arrival.Changes.TryGetValue(slot, out var changed) ? changed : slot.Content
                ) is
                { } merged
            )
            {
                memory.Write(slot, merged);
            }
        }
    }

    internal sealed record Checkpoint(
        bool IsReachable,
        int GuardCount,
        List<(int Arrivals, bool IsBypassed)> Junctions
    );
}
