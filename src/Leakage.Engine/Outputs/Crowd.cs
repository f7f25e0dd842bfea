using Leakage.Engine.Laws;

namespace Leakage.Engine.Outputs;

/// <summary>An input that compares by value: Offset + Scale * (a draw from Law).</summary>
internal readonly record struct Variable(Law Law, double Offset, double Scale)
{
    public static Variable Of(Input input) => new(input.Law!, input.Offset, input.Scale);

    public double ValueOf(double draw) => Offset + Scale * draw;

    public Input ToInput() => new(Law, Offset, Scale);
}

/// <summary>So many people with one input.</summary>
internal readonly record struct Kind(Variable Variable, long Count);

/// <summary>The people of one execution, who all have the same weight in it.</summary>
internal sealed record Crowd(Kind Targets, Kind[] Spectators)
{
    public Law Law => Targets.Variable.Law;

    public long SpectatorCount => Spectators.Sum(kind => kind.Count);

    public bool IsAlike => Array.TrueForAll(Spectators, kind => kind.Variable == Targets.Variable);

    /// <summary>The targets, and as spectators all the others of some kinds that include them.</summary>
    public static Crowd Among(Kind targets, Kind[] everyone)
    {
        var others = everyone.Select(kind =>
            kind.Variable == targets.Variable ? kind with { Count = kind.Count - targets.Count } : kind
        );
        return new Crowd(targets, [.. others.Where(kind => kind.Count > 0)]);
    }

    /// <summary>With at most so many spectators, all of them like the targets. Fewer spectators never protect better.</summary>
    public Crowd OwnKind(long most = long.MaxValue)
    {
        long alike = Spectators.Where(kind => kind.Variable == Targets.Variable).Sum(kind => kind.Count);
        long count = Math.Min(most, alike);
        return new Crowd(Targets, count == 0 ? [] : [Targets with { Count = count }]);
    }

    /// <summary>As the cohorts of one plain sum, the targets first and merged with their like.</summary>
    public SparseCohort[] ToCohorts() =>
        [
            .. Spectators
                .Prepend(Targets)
                .Select(kind => new SparseCohort(kind.Variable.ToInput(), kind.Count, [0], [1])),
        ];

    public bool Equals(Crowd? other) =>
        other is not null && Targets == other.Targets && Spectators.SequenceEqual(other.Spectators);

    public override int GetHashCode() =>
        Spectators.Aggregate(Targets.GetHashCode(), (hash, kind) => unchecked(hash * 31 + kind.GetHashCode()));
}
