namespace Leakage.Analyzers.Tracing;

/// <summary>Collects what the expression being evaluated depends on, in the order of first use.</summary>
internal sealed class Dependencies
{
    private readonly List<Dependency> collected = [];

    public int Mark => collected.Count;

    public void Add(Dependency dependency) => collected.Add(dependency);

    /// <summary>Takes up a stored value.</summary>
    public Value Use(Traced traced)
    {
        collected.AddRange(traced.Dependencies);
        return traced.Value;
    }

    /// <summary>Evaluates something apart. Its dependencies count only where its value is used.</summary>
    public Traced Capture(Func<Value> evaluate)
    {
        int mark = Mark;
        var value = evaluate();
        var traced = new Traced(value, Since(mark));
        DropSince(mark);
        return traced;
    }

    public IReadOnlyList<Dependency> Since(int mark) =>
        mark >= collected.Count
            ? []
            : [.. collected.Skip(mark).Where(dependency => dependency is not Label { IsActive: false }).Distinct()];

    public void DropSince(int mark) => collected.RemoveRange(mark, collected.Count - mark);

    /// <summary>Drops those of one kind, and says whether there were any.</summary>
    public bool DropSince<TKind>(int mark)
        where TKind : Dependency
    {
        int before = collected.Count;
        for (int index = before - 1; index >= mark; index--)
        {
            if (collected[index] is TKind)
            {
                collected.RemoveAt(index);
            }
        }

        return collected.Count < before;
    }
}
