namespace Leakage.Analyzers.Tracing;

/// <summary>The algebra of traced collections: joining, slicing and set operations.</summary>
internal static class Sequences
{
    private const int MaxRuns = 100_000;

    public static Value Concat(IOperation operation, IReadOnlyList<Value> parts)
    {
        if (parts.OfType<Unknown>().FirstOrDefault() is { } unknown)
        {
            throw unknown.Refusal;
        }

        if (parts.Sum(part => (part as People)?.Runs.Count ?? (part as Items)?.All.Count ?? 0) > MaxRuns)
        {
            throw UntracedException.OverLimit("This collection is made of too many parts", MaxRuns, operation.Syntax);
        }

        if (parts.All(part => part is Items))
        {
            return new Items(
                [.. parts.SelectMany(part => ((Items)part).All)],
                parts.All(part => ((Items)part).IsOrdered)
            );
        }

        List<People> people = [.. parts.Select(part => AsPeople(part, operation))];
        return new People([.. people.SelectMany(part => part.Runs)], people.TrueForAll(part => part.IsOrdered));
    }

    /// <summary>A collection of one.</summary>
    public static Value Just(Value element) =>
        element is Single single ? new People([single.Run], IsOrdered: true) : new Items([element]);

    public static People AsPeople(Value value, IOperation operation) =>
        value switch
        {
            People people => people,
            Items { All.Count: 0 } => new People([], IsOrdered: true),
            Items items when items.All.OfType<Unknown>().FirstOrDefault() is { } unknown => throw unknown.Refusal,
            _ => throw UntracedException.At(
                operation,
                "holds something other than the inputs of declared participants"
            ),
        };

    /// <summary>A declared count is only a minimum, so only a roster's or a constant list's is known.</summary>
    public static Constant Count(Value value, IOperation operation) =>
        new(
            (double)(
                value is Items items
                    ? items.All.Count
                    : AsPeople(value, operation)
                        .Runs.Sum(run =>
                            run.Rows is { } rows
                                ? run.Set.Roster!.Elements(rows)
                                : throw UntracedException.At(operation, "is a count that is known only at run time")
                        )
            )
        );

    /// <summary>The elements between two positions, which <paramref name="bounds"/> works out from the length.</summary>
    public static Value Slice(Value value, IOperation operation, Func<long, (long From, long To)> bounds)
    {
        if (value is Items { IsOrdered: true } items)
        {
            var (first, end) = Checked(items.All.Count);
            return new Items([.. items.All.Skip((int)first).Take((int)(end - first))]);
        }

        if (value is not People { IsOrdered: true } people)
        {
            throw UntracedException.At(operation, "goes by position, and the order of the elements is not known");
        }

        var (from, to) = Checked(people.Runs.Sum(run => run.Count));
        var kept = new List<Run>();
        long position = 0;
        foreach (var run in people.Runs)
        {
            long start = Math.Max(from, position),
                stop = Math.Min(to, position + run.Count);
            kept.AddRange(
                stop > start ? [run with { Start = run.Start + start - position, Count = stop - start }] : []
            );
            run.Set.IsSliced = true;
            position += run.Count;
        }

        return new People(kept, IsOrdered: true);

        (long, long) Checked(long length) =>
            bounds(length) is var range && range.From >= 0 && range.From <= range.To && range.To <= length
                ? range
                : throw UntracedException.At(
                    operation,
                    $"reaches outside the {Words.Count(length)} elements that are declared"
                );
    }

    public static Value Only(Value one) => one is People { Runs: [var run] } ? new Single(run) : ((Items)one).All[0];

    /// <summary>The first of each person in <paramref name="source"/> who is, or is not, in <paramref name="other"/>: what LINQ's set operators keep.</summary>
    public static People Sift(
        People source,
        People other,
        bool keepsShared,
        IOperation operation,
        Func<Run, bool> mayTie
    )
    {
        var all = source.Runs.Concat(other.Runs).ToList();
        if (all.Exists(run => run.Element is not Secret || mayTie(run)))
        {
            throw UntracedException.At(operation, "compares values, and different people can have equal ones");
        }

        if (
            all.GroupBy(run => run.Rows is null ? run.Set : (object)"rosters")
                .Any(same => same.Skip(1).Any(run => !AreSameObjects(same.First(), run)))
        )
        {
            throw UntracedException.At(
                operation,
                "compares elements that may be different objects for the same person"
            );
        }

        var kept = new List<Run>();
        foreach (var run in source.Runs)
        {
            var outside = Without(run, other.Runs);
            kept.AddRange([.. (keepsShared ? Without(run, outside) : outside).SelectMany(part => Without(part, kept))]);
        }

        return new People(kept, source.IsOrdered);

        static bool AreSameObjects(Run a, Run b) =>
            a.Set == b.Set
            && a.Element is Secret { IsConverted: false } x
            && b.Element is Secret { IsConverted: false } y
            && Symbols.Comparer.Equals(x.Holder, y.Holder)
            && Symbols.Comparer.Equals(x.Property, y.Property)
            && x.Weight == y.Weight;
    }

    private static List<Run> Without(Run run, IEnumerable<Run> others) =>
        others
            .Where(other => other.Set == run.Set)
            .Aggregate(new List<Run> { run }, (left, other) =>
                [
                    .. left.SelectMany(part =>
                            part.Rows is { } rows
                                ? [part with { Rows = rows.Except(other.Rows!) }]
                                : new[]
                                {
                                    part with
                                    {
                                        Count = Math.Min(part.Count, other.Start - part.Start),
                                    },
                                    part with
                                    {
                                        Start = Math.Max(part.Start, other.Start + other.Count),
                                        Count =
                                            part.Start + part.Count - Math.Max(part.Start, other.Start + other.Count),
                                    },
                                }
                        )
                        .Where(part => part.Count >= 0 && !part.IsEmpty),
                ]
            );
}
