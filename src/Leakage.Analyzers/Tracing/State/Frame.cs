namespace Leakage.Analyzers.Tracing;

/// <summary>One run of a method, a local function or a lambda.</summary>
/// <param name="owner">The method, or the field or property whose initialiser this is.</param>
/// <param name="caller">Null where the tracing began.</param>
/// <param name="exit">Where its returns go.</param>
internal sealed class Frame(ISymbol owner, Frame? caller, Junction exit)
{
    public ISymbol Owner => owner;

    public Frame? Caller => caller;

    public Junction Exit => exit;

    public int Depth { get; } = (caller?.Depth ?? 0) + 1;

    /// <summary>How deep the expression being evaluated is nested.</summary>
    public int Nesting { get; set; }

    /// <summary>What an iterator has yielded.</summary>
    public ListRef? Yielded { get; set; }

    /// <summary>Whether it stands for all further rounds of a recursion.</summary>
    public bool IsGeneral { get; init; }

    /// <summary>Where <c>break</c> and <c>continue</c> go.</summary>
    public Dictionary<ISymbol, Junction> JumpTargets { get; } = new(Symbols.Comparer);

    /// <summary>Labels that end with it.</summary>
    public List<Label> Labels { get; } = [];

    /// <summary>This frame, and then its callers.</summary>
    public IEnumerable<Frame> Stack
    {
        get
        {
            for (var frame = this; frame is not null; frame = frame.Caller)
            {
                yield return frame;
            }
        }
    }
}

/// <summary>The variables of a method, or of one round of a loop. A lambda keeps the scope that it was made in.</summary>
internal sealed class Scope(Scope? parent, Value? self)
{
    private readonly Dictionary<ISymbol, Slot> variables = new(Symbols.Comparer);

    /// <summary>The value of <c>this</c>.</summary>
    public Value? Self => self;

    public IEnumerable<Slot> Visible => variables.Values.Concat(parent?.Visible ?? []);

    public Scope Nested() => new(this, self);

    public Slot? Find(ISymbol variable) =>
        variables.TryGetValue(variable, out var slot) ? slot : parent?.Find(variable);

    public void Declare(ISymbol variable, Slot slot) => variables[variable] = slot;
}

/// <summary>Code that can run any number of times: a loop that is not counted out, a delegate, or a request handler.</summary>
/// <param name="Description">Such as "a loop".</param>
/// <param name="Outer">The repetition around it.</param>
internal sealed record Repetition(string Description, Repetition? Outer)
{
    public const string Loop = "a loop";

    /// <summary>What is older than the outermost repetition is the same in every round.</summary>
    public long Since { get; init; } = Outer?.Since ?? Clock.Tick();

    public bool IsLoop => Description == Loop;

    public IEnumerable<Repetition> WithOuter => Outer is null ? [this] : Outer.WithOuter.Prepend(this);
}
