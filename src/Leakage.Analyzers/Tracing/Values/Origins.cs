namespace Leakage.Analyzers.Tracing;

/// <summary>Finds the sets and undeclared collections whose people a value may tell about.</summary>
internal static class Origins
{
    /// <summary>Objects can refer to each other in a circle.</summary>
    private const int MaxDepth = 6;

    public static EquatableArray<Population> Of(params IEnumerable<Value> values)
    {
        var found = new List<Population>();
        foreach (var value in values)
        {
            Collect(value, found, depth: 0);
        }

        return [.. found];
    }

    public static IEnumerable<Population> DeclaredIn(Value value) => Of(value).Where(origin => origin.Set is not null);

    /// <summary>The values directly inside a value.</summary>
    public static IEnumerable<Value> PartsOf(Value value) =>
        value switch
        {
            Sequence sequence => sequence.Parts,
            Amount amount => amount.Runs,
            PeopleRun run => [run.Element],
            Composite composite => composite
                .Parts.Select(part => part.Value)
                .Append(composite.MadeFrom)
                .Append(composite.Added)
                .OfType<Value>(),
            Either either => either.Arms.Select(arm => arm.Value),
            ListRef list => ContentsOf([list.Contents]),
            LazyQuery query => [query.FirstResult.Value],
            Instance instance => ContentsOf(instance.Fields.Values.Append(instance.Held))
                .Append(instance.Facts.MadeFrom)
                .OfType<Value>(),
            _ => [],
        };

    private static IEnumerable<Value> ContentsOf(IEnumerable<Slot> slots) =>
        slots.Select(slot => slot.Content?.Value).OfType<Value>();

    private static void Collect(Value value, List<Population> found, int depth)
    {
        EquatableArray<Population> own = value switch
        {
            Unknown unknown => unknown.Origins,
            Secret secret => secret.Visit.Population.Roots,
            PeopleRun run => run.Population.Roots,
            _ => [],
        };
        foreach (var origin in own.Where(origin => !found.Contains(origin)))
        {
            found.Add(origin);
        }

        if (depth < MaxDepth)
        {
            foreach (var part in PartsOf(value))
            {
                Collect(part, found, depth + 1);
            }
        }
    }
}
