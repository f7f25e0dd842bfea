using Leakage.Tables;

namespace Leakage.Analyzers.Tracing;

/// <summary>Logic on truths. A truth is a bool constant or a <see cref="RowTest"/>; any other value could be either.</summary>
internal static class Truths
{
    public static bool? Decided(Value truth) => (truth as Constant)?.Content as bool?;

    public static Value All(IReadOnlyList<Value> truths) => Combine(truths, needsAll: true);

    public static Value Any(IReadOnlyList<Value> truths) => Combine(truths, needsAll: false);

    public static Value Not(Value truth) =>
        truth switch
        {
            Constant { Content: bool holds } => Constant.Of(!holds),
            RowTest { Condition: Not negation } test => test with { Condition = negation.Part },
            RowTest test => test with { Condition = new Not(test.Condition) },

            // A yes/no input made a number is 1 - x then, and a known offset subtracts out.
            Secret vote => vote with { Weight = -vote.Weight, IsConverted = true },
            _ => truth,
        };

    private static Value Combine(IReadOnlyList<Value> truths, bool needsAll)
    {
        if (truths.Any(truth => Decided(truth) == !needsAll))
        {
            return Constant.Of(!needsAll);
        }

        List<Value> open = [.. truths.Where(truth => Decided(truth) is null)];
        if (open.Count <= 1)
        {
            return open.Count == 0 ? Constant.Of(needsAll) : open[0];
        }

        if (open[0] is RowTest first && open.TrueForAll(truth => (truth as RowTest)?.Visit == first.Visit))
        {
            List<Condition> conditions = [.. open.Select(truth => ((RowTest)truth).Condition)];
            return first with { Condition = needsAll ? new All(conditions) : new Any(conditions) };
        }

        return UnknownTruth(open);
    }

    /// <summary>It keeps the most telling reason: that of a private value comes before that of a run-time one.</summary>
    private static Value UnknownTruth(List<Value> truths)
    {
        if (truths.OfType<Derived>().FirstOrDefault() is { } derived)
        {
            return derived with { Shape = Shapes.Of(truths), Selection = null };
        }

        if (truths.OfType<Unknown>().FirstOrDefault() is { } unknown)
        {
            return new Unknown(unknown.Reason, []);
        }

        return new Composite([.. truths.Select(truth => new NamedValue(Name: null, truth))]);
    }
}
