using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>People in a fixed order: a declared set, or an undeclared collection, which is a set of unknown size.</summary>
internal sealed class Population
{
    private readonly Dictionary<(PeopleRun PeopleRun, object How), Population> rearrangements = [];
    private readonly IReadOnlyList<ISymbol> rowInputs = [];

    /// <param name="set">Who the people are.</param>
    /// <param name="rowInputs">The properties of its rows that have a [PrivateInput].</param>
    public Population(DeclaredSet set, IReadOnlyList<ISymbol> rowInputs)
    {
        this.rowInputs = rowInputs;
        Set = set;
        Roots = [this];
        End = new Position(Base: null, set.Count);
    }

    /// <param name="reason">Why a sum over it cannot be judged.</param>
    /// <param name="origins">What it was computed from. Without any it is a source of its own.</param>
    public Population(Reason reason, EquatableArray<Population> origins)
    {
        Reason = reason;
        Roots = origins.Count > 0 ? origins : [this];
        End = new Position(new Unknown(reason, []), 0);
    }

    public DeclaredSet? Set { get; }

    /// <summary>Null for a declared set.</summary>
    public Reason? Reason { get; }

    /// <summary>The sets and sources that its people come from.</summary>
    public EquatableArray<Population> Roots { get; }

    /// <summary>The position after its last person.</summary>
    public Position End { get; }

    public long Birth { get; } = Clock.Tick();

    /// <summary>The people that it is, in another order or with new positions.</summary>
    public PeopleRun? Parent { get; private init; }

    /// <summary>The field or property that holds it.</summary>
    public ISymbol? Member { get; init; }

    /// <summary>Whether it is the values of an <c>Admitted</c>, which a ledger has judged.</summary>
    public bool IsAdmitted { get; init; }

    /// <summary>The people that the ledger was asked about, where the code shows them.</summary>
    public Sequence? AdmittedPeople { get; init; }

    /// <summary>What the ledger is shown to have admitted them for.</summary>
    public ShownPolicy Policy { get; init; } = ShownPolicy.Least;

    /// <summary>Whether it is a new array, whose elements are all zero.</summary>
    public bool IsBlank { get; init; }

    /// <inheritdoc cref="Unknown.IsFromLibrary"/>
    public bool IsFromLibrary { get; init; }

    /// <summary>Whether its elements are the groups of a grouping whose keys are not known.</summary>
    public bool IsGrouping { get; init; }

    /// <summary>Whether it is one of those groups.</summary>
    public bool IsGroup { get; init; }

    public bool IsInput(ISymbol property) => rowInputs.Contains(property, Symbols.Comparer);

    /// <summary>A run of its people with positions of their own. The same rearrangement gives the same positions.</summary>
    public Population Rearranged(PeopleRun run, object how)
    {
        var people = run.WithoutElement();
        return rearrangements.GetOrAdd((people, how), () => new Population(Reason!, Roots) { Parent = people });
    }
}

/// <summary>One pass over a run of people. Values that mention it are about the typical person of that run.</summary>
/// <param name="population">Who the people are.</param>
internal sealed class Visit(Population population)
{
    public Population Population => population;

    /// <summary>The people, while the pass lasts.</summary>
    public PeopleRun? Run { get; set; }

    /// <summary>The collection that the run is part of.</summary>
    public Sequence? Source { get; init; }

    /// <summary>How many conditions stand around the pass.</summary>
    public int GuardCount { get; init; }
}

/// <summary>A place in a collection: a number, or a distance from an integer that is known only at run time.</summary>
internal readonly record struct Position(Unknown? Base, long Offset)
{
    public static Position Start => new(Base: null, 0);

    public bool IsKnown => Base is null;

    public static Position At(long offset) => new(Base: null, offset);

    public Position Plus(long distance) => this with { Offset = Offset + distance };

    /// <summary>How far it lies after the other; null where they cannot be compared.</summary>
    public long? After(Position other) => Base == other.Base ? Offset - other.Offset : null;
}
