using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Something that the interpreter saw happen.</summary>
/// <param name="Operation">Where.</param>
/// <param name="Context">On which path.</param>
internal abstract record Observation(IOperation Operation, Context Context);

/// <summary>How the interpreter came to an operation.</summary>
/// <param name="Start">The body that it began with.</param>
/// <param name="Frame">The calls in between.</param>
/// <param name="Repetition">Set where the operation can run any number of times.</param>
/// <param name="IsConditional">Whether an undecided condition stands before it.</param>
internal sealed record Context(Start Start, Frame Frame, Repetition? Repetition, bool IsConditional)
{
    public long Time { get; } = Clock.Tick();

    /// <summary>The innermost lambda or method, its callers, and all scopes around each.</summary>
    public IEnumerable<ISymbol> Scopes => Frame.Stack.SelectMany(frame => frame.Owner.Scopes());
}

/// <summary>Why the interpreter begins with a body.</summary>
internal enum StartKind
{
    /// <summary>Nothing in the project is known to call it.</summary>
    Uncalled,

    /// <summary>A framework calls it, any number of times.</summary>
    Handler,

    /// <summary>It was traced through its callers already, but a referencing project could call it with anything.</summary>
    PublicMethod,
}

/// <summary>One run of the interpreter.</summary>
internal sealed record Start(Body Body, StartKind Kind);

/// <summary>A call of a marked method.</summary>
/// <param name="Operation">The call.</param>
/// <param name="Context">On which path.</param>
/// <param name="Mark">What it falls under.</param>
/// <param name="Method">The method that it names.</param>
/// <param name="Inputs">The argument that holds the inputs.</param>
/// <param name="People">Who is in it. Each run's element is a <see cref="Secret"/>, or says why it is none.</param>
/// <param name="Dependencies">What the people were worked out from.</param>
internal sealed record SumObservation(
    IOperation Operation,
    Context Context,
    Mark Mark,
    IMethodSymbol Method,
    IOperation Inputs,
    EquatableArray<PeopleRun> People,
    IReadOnlyList<Dependency> Dependencies
) : Observation(Operation, Context)
{
    /// <summary>The lambda or member that the call is written in.</summary>
    public required ISymbol? Scope { get; init; }

    /// <summary>The marked method whose protocol it is part of.</summary>
    public Protocol? Protocol { get; init; }

    /// <summary>The overrides and implementations that the call can run.</summary>
    public IReadOnlyList<IMethodSymbol> Implementations { get; init; } = [];

    /// <summary>The further arguments.</summary>
    public IReadOnlyList<Operand> Others { get; init; } = [];

    /// <summary>Why the call is not traced, whatever its people are.</summary>
    public Reason? Obstacle { get; init; }

    /// <summary>The statistic that it follows from, where it takes a function of the inputs.</summary>
    public Revealed Shown { get; init; }

    public Revealed Reveals => Mark.Reveals.OrMore(Shown);

    /// <summary>The first thing that keeps it from being judged; null if nothing does.</summary>
    public Reason? FirstObstacle =>
        Obstacle
        ?? People.Select(run => run.Obstacle).FirstOrDefault(obstacle => obstacle is not null)
        ?? People.Select(run => run.Element).OfType<Unknown>().FirstOrDefault()?.Reason
        ?? Dependencies.OfType<Unsettled>().FirstOrDefault()?.Reason;
}

/// <summary>The body of a marked method while it is traced, with the people that it was given.</summary>
internal sealed class Protocol(Mark mark, IMethodSymbol method, EquatableArray<Population> inputs)
{
    public Mark Mark => mark;

    public IMethodSymbol Method => method;

    public EquatableArray<Population> Inputs => inputs;

    /// <summary>Whether its code takes inputs at positions that are known only at run time.</summary>
    public bool CutsAtRunTime { get; set; }
}

/// <summary>What the body of a marked method returns, and the <c>Total</c> that this stands for.</summary>
internal sealed record ProtocolResult(
    IOperation Operation,
    Context Context,
    Protocol Protocol,
    Value Total,
    Value Result
) : Observation(Operation, Context);

/// <summary>A value goes into a member or parameter that declares sets.</summary>
/// <param name="Operation">The value.</param>
/// <param name="Context">On which path.</param>
/// <param name="Holder">What it goes into.</param>
/// <param name="People">One of the things that the value can be.</param>
internal sealed record Fill(IOperation Operation, Context Context, ISymbol Holder, Sequence People)
    : Observation(Operation, Context)
{
    /// <summary>Whether it is added to what the holder has, instead of being all of it.</summary>
    public bool IsAddition { get; init; }

    /// <summary>Whether it is a query, which runs again on each read.</summary>
    public bool IsLazy { get; init; }
}

internal enum ChangeKind
{
    Replace,
    Add,
    Remove,
    Clear,
    Overwrite,
    Reorder,

    /// <summary>It is handed to code that is not followed and could change it.</summary>
    Possible,
}

/// <summary>A holder, or a member that is relied on, is changed.</summary>
internal sealed record Change(IOperation Operation, Context Context, ISymbol Member, ChangeKind Kind)
    : Observation(Operation, Context)
{
    /// <summary>The property that is written in its rows.</summary>
    public ISymbol? RowProperty { get; init; }

    /// <summary>Whether the object that has the member was made on this same path, and so is still being set up.</summary>
    public bool IsOnNewObject { get; init; }
}

/// <summary>People are kept in a member that declares nothing.</summary>
/// <param name="Operation">The value.</param>
/// <param name="Context">On which path.</param>
/// <param name="Member">Where they are kept.</param>
/// <param name="Origins">Who they are.</param>
/// <param name="AliasOf">The holders whose own collection it is.</param>
internal sealed record Keeping(
    IOperation Operation,
    Context Context,
    ISymbol Member,
    EquatableArray<Population> Origins,
    IReadOnlyList<ISymbol> AliasOf
) : Observation(Operation, Context);

/// <summary>An object with declared members comes from outside the code, as from a deserializer.</summary>
internal sealed record OutsideObject(IOperation Operation, Context Context, ITypeSymbol Type, string Source)
    : Observation(Operation, Context);

/// <summary>A conversion to a share was not followed to its end, and is taken to keep the value.</summary>
internal sealed record TrustedConversion(IOperation Operation, Context Context, IMethodSymbol Method)
    : Observation(Operation, Context);

/// <summary>A call of a library's method that reveals sums which that library recorded.</summary>
internal sealed record LibraryCall(IOperation Operation, Context Context, LibraryEntry Entry)
    : Observation(Operation, Context);

/// <summary>Something that keeps sums from being judged, wherever they are.</summary>
internal sealed record Problem(IOperation Operation, Context Context, Reason Reason) : Observation(Operation, Context);
