namespace Leakage.Analyzers.Tracing;

/// <summary>A stretch of interpretation that can be undone, with all that it changed and observed.</summary>
internal sealed class Trial(Interpreter interpreter)
{
    private readonly long start = Clock.Tick();
    private readonly int memoryMark = interpreter.Memory.Mark;
    private readonly int observations = interpreter.Project.Observations.Count;
    private readonly (int, int) delegates = interpreter.Delegates.Mark;
    private readonly Flow.Checkpoint paths = interpreter.Flow.Save();

    /// <summary>Those that were there before it began.</summary>
    public List<Slot> ChangedSlots() =>
        [
            .. interpreter
                .Memory.ChangesSince(memoryMark)
                .Select(change => change.Slot)
                .Where(slot => slot.Birth < start),
        ];

    public void Undo()
    {
        interpreter.Memory.Rewind(memoryMark);
        interpreter.Project.Observations.RemoveRange(
            observations,
            interpreter.Project.Observations.Count - observations
        );
        interpreter.Delegates.Rewind(delegates);
        interpreter.Flow.Restore(paths);
    }
}
