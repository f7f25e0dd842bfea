namespace Leakage.Analyzers.Tracing;

/// <summary>Moves what is said about a typical person between a visit and the run that keeps it.</summary>
internal static class Visits
{
    private const int MaxDepth = 6;

    /// <summary>A run's element, said of the person whom a new visit is at.</summary>
    public static Value Rebind(Value element, Visit visit) =>
        element switch
        {
            Secret secret => secret with { Visit = visit },
            ColumnValue column => column with { Visit = visit },
            RowTest test => test with { Visit = visit },
            Derived derived => derived with { Input = derived.Input with { Visit = visit } },
            Composite composite => Map(composite, part => Rebind(part, visit)),
            Either either => either with { Arms = [.. either.Arms.Select(arm => RebindArm(arm, visit))] },

            // Each person has a value of their own.
            Unknown unknown => unknown with { Position = null },
            _ => element,
        };

    /// <summary>An object as it is now, so that it can stand for the element of every person in a run.</summary>
    public static Value Freeze(Value value, int depth = 0)
    {
        if (depth > MaxDepth)
        {
            return Constant.Null;
        }

        switch (value)
        {
            case Instance { Facts.Exposure: { } exposure, Facts.MadeFrom: null or Constant } exposed:
                return Unknown.From(exposure, exposed);
            case Instance instance:
                var fields = instance.Fields.Where(field => field.Value.Content is not null);
                var parts = fields.Select(field => new NamedValue(
                    field.Key.Name,
                    Freeze(field.Value.Lost ?? field.Value.Content!.Value, depth + 1)
                ));
                return new Composite([.. parts])
                {
                    MadeFrom = instance.Facts.MadeFrom,
                    Added = (instance.Held.Lost ?? instance.Held.Content?.Value),
                };
            case Composite composite:
                return Map(composite, part => Freeze(part, depth + 1));
            case Either either:
                return either with
                {
                    Arms = [.. either.Arms.Select(arm => arm with { Value = Freeze(arm.Value, depth + 1) })],
                };
            default:
                return value;
        }
    }

    /// <summary>The visits whose typical person a value is about.</summary>
    public static IEnumerable<Visit> In(Value value) =>
        value switch
        {
            Secret secret => [secret.Visit],
            ColumnValue column => [column.Visit],
            RowTest test => [test.Visit],
            Derived derived => [derived.Input.Visit],
            Either either => either.Arms.SelectMany(arm => In(arm.Condition).Concat(In(arm.Value))),
            Instance => In(Freeze(value)),
            Composite => Origins.PartsOf(value).SelectMany(In),
            _ => [],
        };

    private static Arm RebindArm(Arm arm, Visit visit) =>
        arm with
        {
            Condition = Rebind(arm.Condition, visit),
            Value = Rebind(arm.Value, visit),
        };

    private static Composite Map(Composite composite, Func<Value, Value> map) =>
        new([.. composite.Parts.Select(part => part with { Value = map(part.Value) })])
        {
            MadeFrom = composite.MadeFrom is null ? null : map(composite.MadeFrom),
            Added = composite.Added is null ? null : map(composite.Added),
        };
}
