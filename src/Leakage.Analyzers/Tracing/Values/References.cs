namespace Leakage.Analyzers.Tracing;

/// <summary>A collection that can be changed, and so is shared by all its aliases.</summary>
internal sealed record ListRef(Slot Contents) : Value
{
    /// <summary>The member or parameter that declares its people.</summary>
    public ISymbol? Holder { get; init; }

    /// <summary>The field or property, without a declaration, that it was found in.</summary>
    public ISymbol? Member { get; init; }

    /// <summary>The collection that it is a span of.</summary>
    public ListRef? ViewOf { get; init; }

    /// <summary>False for a set or a dictionary, which may drop what is added.</summary>
    public bool KeepsAll { get; init; } = true;

    public bool KeepsOrder { get; init; } = true;

    /// <summary>Whether it came from code that is not followed, which may have handed back a collection that it was given.</summary>
    public bool MayBeAnother { get; init; }

    /// <summary>Whether it is an <c>Admitted</c> itself, and no copy of one.</summary>
    public bool IsAdmission { get; init; }

    /// <summary>The declared members that it was put into. Changing it changes those sets.</summary>
    public List<ISymbol> FilledHolders { get; } = [];
}

/// <summary>An object that the traced code made. <c>Held</c> is what a library has added into it.</summary>
internal sealed record Instance(INamedTypeSymbol Type, Slot Held) : Value
{
    /// <summary>By canonical symbol. A primary constructor's parameters are among them.</summary>
    public Dictionary<ISymbol, Slot> Fields { get; } = new(Symbols.Comparer);

    /// <summary>What is learnt about the object after it is made. It is shared by every alias.</summary>
    public InstanceFacts Facts { get; } = new();
}

internal sealed class InstanceFacts
{
    /// <inheritdoc cref="Composite.MadeFrom"/>
    public Value? MadeFrom { get; set; }

    /// <summary>Set once code that is not followed may change its fields.</summary>
    public Reason? Exposure { get; set; }
}

/// <summary>A lambda, a local function or a method group.</summary>
/// <param name="Method">What it calls.</param>
/// <param name="Source">The operation that made it.</param>
/// <param name="Scope">The variables that it sees.</param>
internal sealed record Closure(IMethodSymbol Method, IOperation Source, Scope Scope) : Value
{
    /// <summary>The code of a lambda or a local function.</summary>
    public IOperation? Body { get; init; }

    /// <summary>The object that a method group is called on.</summary>
    public Traced? Receiver { get; init; }

    public bool Equals(Closure? other) => other is not null && Source == other.Source && Scope == other.Scope;

    public override int GetHashCode() => Source.Syntax.SpanStart;
}

/// <summary>A query that runs each time it is read, and so sees later changes to its source and its variables.</summary>
/// <param name="Run">Runs it again.</param>
/// <param name="FirstResult">What it gave when it was made.</param>
/// <param name="Inputs">What it read then. While all of that is unchanged, the first result stands.</param>
internal sealed record LazyQuery(Func<Value> Run, Traced FirstResult, IReadOnlyList<SlotContent> Inputs) : Value;
