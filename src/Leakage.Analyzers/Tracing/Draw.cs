namespace Leakage.Analyzers.Tracing;

/// <summary>The part that an expression takes from a collection which declares no set.</summary>
/// <param name="Source">The variable or member.</param>
/// <param name="Owner">The object that a member is read from, as written, and the body to which that text is confined.</param>
internal sealed record Draw(ISymbol Source, (string Text, Body? Scope) Owner)
{
    /// <summary>Stands for the unknown length, so that positions from either end can be compared.</summary>
    public const long End = 1_000_000_000_000_000;

    /// <summary>Null where it is known only at run time.</summary>
    public long? From { get; init; } = 0;

    /// <inheritdoc cref="From"/>
    public long? To { get; init; } = End;

    /// <summary>The conditions and conversions that the elements go through, as written.</summary>
    public EquatableArray<string> Steps { get; init; } = [];

    /// <summary>Each operation that gave the elements new positions, with the bounds that it was given.</summary>
    public EquatableArray<(long? From, long? To, string Operation)> Shifts { get; init; } = [];

    /// <summary>The run-time bounds as written, which tell two draws apart.</summary>
    public EquatableArray<string> Bounds { get; init; } = [];

    /// <summary>Whether a bound moves from one round of a loop to the next.</summary>
    public bool Moves { get; init; }

    /// <summary>The greatest number of elements, where the bounds give one.</summary>
    public long? Most { get; init; }

    /// <summary>With one end fixed and the other moving, each round has most of the round before.</summary>
    public bool OverlapsItself => Moves && (From is null ? To > End / 2 : To is null);

    /// <summary>Whether the code gives both some of the same elements, or cuts both from the same ones in ways that cannot be compared.</summary>
    public bool Overlaps(Draw other)
    {
        // Positions mean the same to both only until one is shifted in a way that the other is not.
        int common = Shifts.Zip(other.Shifts, (a, b) => a == b).TakeWhile(same => same).Count();
        bool shareBound = Bounds.Any(other.Bounds.Contains);
        return (Steps.All(other.Steps.Contains) || other.Steps.All(Steps.Contains))
            && (
                Meet((From, To), (other.From, other.To), shareBound)
                || Meet(After(common), other.After(common), shareBound)
            );
    }

    public Draw Shifted(string operation) =>
        this with
        {
            Shifts = [.. Shifts, (From, To, string.Concat(Bounds.Select(bound => $"[{bound}]")) + operation)],
        };

    /// <summary>Bounds are from the start, or from the end if negative; one that is missing stays as it is.</summary>
    public Draw Cut((long? Value, bool IsGiven) from, (long? Value, bool IsGiven) to)
    {
        long? end = to.IsGiven ? At(to.Value) : To;

        // Bounds from the same end limit the length wherever the part lies, and a cut never adds elements.
        long? length = Place(to, End) - Place(from, 0) is < End / 2 and > -End / 2 and var difference
            ? Math.Max(0, difference)
            : null;
        return this with
        {
            From = from.IsGiven ? At(from.Value) : From,
            To = end > To ? To : end,
            Most = new[] { Left(), length }.Min(),
        };

        long? Left() =>
            Most - (from.Value > 0 ? from.Value : 0) + (to.Value < 0 ? to.Value : 0) is { } left
                ? Math.Max(0, left)
                : null;

        static long? Place((long? Value, bool IsGiven) bound, long missing) =>
            !bound.IsGiven ? missing
            : bound.Value < 0 ? End + bound.Value
            : bound.Value;

        long? At(long? position) => position < 0 ? To + position : From + position;
    }

    /// <summary>A run-time bound may lie anywhere, unless both parts name it, as those before and after one cut do.</summary>
    private static bool Meet((long? From, long? To) a, (long? From, long? To) b, bool shareBound) =>
        a is (0, End)
        || b is (0, End)
        || (a.From ?? -1) == b.From
        || (a.To ?? -1) == b.To
        || (
            shareBound ? a.From < b.To && b.From < a.To : (a.From ?? 0) < (b.To ?? End) && (b.From ?? 0) < (a.To ?? End)
        );

    private (long? From, long? To) After(int shifts) =>
        shifts < Shifts.Count ? (Shifts[shifts].From, Shifts[shifts].To) : (From, To);
}
