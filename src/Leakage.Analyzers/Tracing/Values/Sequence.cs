using Leakage.Tables;

namespace Leakage.Analyzers.Tracing;

/// <summary>The elements of a collection. Each part is one element, or a <see cref="PeopleRun"/> of many.</summary>
internal sealed record Sequence(EquatableArray<Value> Parts, bool IsOrdered = true) : Value
{
    public static Sequence Empty { get; } = new(Parts: []);

    /// <summary>Set on a group.</summary>
    public Value? Key { get; init; }

    /// <summary>A group's name in an execution's name.</summary>
    public string? Label { get; init; }

    public IEnumerable<PeopleRun> Runs => Parts.OfType<PeopleRun>();

    public bool HasOnlyRuns => Parts.All(part => part is PeopleRun);

    public bool HasNoRuns => !Runs.Any();

    /// <summary>A collection of one.</summary>
    public static Sequence Just(Value element) =>
        new([element is Amount { IsOnePerson: true } person ? person.Runs[0] : element]);

    public static Sequence Concat(IReadOnlyList<Sequence> sequences) =>
        new([.. sequences.SelectMany(sequence => sequence.Parts)], sequences.All(sequence => sequence.IsOrdered));

    /// <summary>These parts in place of its own. The result is no group any more.</summary>
    public Sequence With(IEnumerable<Value> parts) => new([.. parts], IsOrdered);
}

/// <summary>A test that undeclared people have passed.</summary>
internal sealed record Filter(string Key, Condition Condition)
{
    public bool Equals(Filter? other) => Key == other?.Key;

    public override int GetHashCode() => Key.Length;
}

/// <summary>Consecutive elements from one population. <c>Element</c> says what each of them is, in terms of its own person.</summary>
internal sealed record PeopleRun(Population Population, Position From, Position To, Value Element) : Value
{
    /// <summary>For a roster's set, in place of positions.</summary>
    public RowSet? Rows { get; init; }

    public EquatableArray<Filter> Filters { get; init; }

    /// <summary>Set where it is only some of these people, and the code does not show which.</summary>
    public Reason? Gap { get; init; }

    /// <summary>Set where the gap comes only from tests of this one input against constants.</summary>
    public Secret? FilteredBy { get; init; }

    /// <summary>The properties that decided who is in it. An empty name is the element itself.</summary>
    public EquatableArray<string> ChosenBy { get; init; }

    /// <summary>The same for its order, which decides who is in a part that is cut from it.</summary>
    public EquatableArray<string> OrderedBy { get; init; }

    /// <summary>The greatest number of elements, where the bounds give one.</summary>
    public long? Most { get; init; }

    /// <summary>The member or parameter that a declared set was read through.</summary>
    public ISymbol? Holder { get; init; }

    /// <summary>The object that the member was read from.</summary>
    public Value? Owner { get; init; }

    public bool IsDeclared => Population.Set is not null;

    public bool IsFiltered => Gap is not null || Filters.Count > 0;

    /// <summary>Its number of elements, taking a declared count as exact; null for a roster, or where it is not known.</summary>
    public long? Length => Rows is null && !IsFiltered ? To.After(From) : null;

    public bool IsOnePerson => Length == 1;

    public bool IsEmpty => Rows is null ? To.After(From) <= 0 : Rows.Rows.Length == 0;

    /// <summary>Whether it has everybody of its population.</summary>
    public bool IsWhole =>
        !IsFiltered
        && (
            Rows is null
                ? From == Position.Start && To == Population.End
                : Rows.Rows.Length == Population.Set!.Roster!.Rows.Rows.Length
        );

    /// <summary>The run itself, and then the runs that it was cut from before they were rearranged.</summary>
    public IEnumerable<PeopleRun> Lineage => Population.Parent is { } parent ? parent.Lineage.Prepend(this) : [this];

    /// <summary>The set or collection that it is taken from, in whatever order.</summary>
    public Population Source => Lineage.Last().Population;

    public bool IsAllOfSource => Lineage.All(run => run.IsWhole);

    /// <summary>Why a sum over these people cannot be judged; null if it can.</summary>
    public Reason? Obstacle => Population.Reason ?? Gap;

    public static PeopleRun Of(Population population) =>
        new(population, Position.Start, population.End, new Secret(new Visit(population)))
        {
            Rows = population.Set?.Roster?.Rows,
        };

    /// <summary>Equal for runs of the same people, whatever is taken from them.</summary>
    public PeopleRun WithoutElement() => this with { Element = Constant.Null, Holder = null, Owner = null };

    public PeopleRun WithGap(Reason reason) => this with { Gap = Gap ?? reason, FilteredBy = null };
}
