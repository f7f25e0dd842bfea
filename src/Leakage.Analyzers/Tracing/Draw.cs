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

    /// <summary>What else tells two draws apart: run-time bounds, and the elements that are added.</summary>
    public string Rest { get; init; } = "";

    /// <summary>Whether a bound moves from one round of a loop to the next.</summary>
    public bool Moves { get; init; }

    /// <summary>The greatest number of elements, where the bounds give one.</summary>
    public long? Most { get; init; }

    /// <summary>With one end fixed and the other moving, each round has most of the round before.</summary>
    public bool OverlapsItself => Moves && (From is null ? To > End / 2 : To is null);

    /// <summary>Whether the code plainly gives both some of the same elements.</summary>
    public bool Overlaps(Draw other) => (Steps.All(other.Steps.Contains) || other.Steps.All(Steps.Contains))
        && (this is { From: 0, To: End } || other is { From: 0, To: End } || (From ?? -1) == other.From || (To ?? -1) == other.To || (From < other.To && other.From < To));

    /// <summary>Bounds are from the start, or from the end if negative; one that is missing stays as it is.</summary>
    public Draw Cut((long? Value, bool IsGiven) from, (long? Value, bool IsGiven) to)
    {
        long? end = to.IsGiven ? At(to.Value) : To;

        // Bounds from the same end limit the length wherever the part lies, and a cut never adds elements.
        long? length = Place(to, End) - Place(from, 0) is < End / 2 and > -End / 2 and var difference ? Math.Max(0, difference) : null;
        return this with { From = from.IsGiven ? At(from.Value) : From, To = end > To ? To : end, Most = new[] { Left(), length }.Min() };

        long? Left() => Most - (from.Value > 0 ? from.Value : 0) + (to.Value < 0 ? to.Value : 0) is { } left ? Math.Max(0, left) : null;

        static long? Place((long? Value, bool IsGiven) bound, long missing) => !bound.IsGiven ? missing : bound.Value < 0 ? End + bound.Value : bound.Value;

        long? At(long? position) => position < 0 ? To + position : From + position;
    }
}
