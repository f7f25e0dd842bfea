namespace Leakage.Analyzers.Tracing;

/// <summary>
/// A collection that is put into a dictionary, a queue or the like can come back as one that is not known. A change to
/// such an unknown collection is therefore a change to each that it may be.
/// </summary>
internal sealed class HiddenAliases(Interpreter interpreter)
{
    private readonly HashSet<ListRef> stored = [];

    /// <summary>For a value that goes where the tracing may lose sight of it.</summary>
    public void Store(Value value)
    {
        if (value is ListRef list)
        {
            stored.Add(list);
        }
        else if (value is Either or Composite or Sequence)
        {
            foreach (var part in Origins.PartsOf(value))
            {
                Store(part);
            }
        }
    }

    public void ChangeThrough(Value alias, ChangeKind kind, IOperation cause)
    {
        var possible = Origins.Of(alias);
        foreach (var list in stored.Where(list => list != alias && Origins.Of(list).Intersect(possible).Any()))
        {
            if (list.Holder is { } holder)
            {
                var certainty = kind == ChangeKind.Reorder ? kind : ChangeKind.Possible;
                interpreter.Observe(new Change(cause, interpreter.Context, holder, certainty));
            }
            else
            {
                interpreter.Variables.Lose(list.Contents, cause, alias);
            }
        }
    }
}
