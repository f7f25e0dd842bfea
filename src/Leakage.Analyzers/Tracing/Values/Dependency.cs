using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Something that a value was computed from, and that matters to a sum over it.</summary>
internal abstract record Dependency;

/// <summary>A value with what it depends on.</summary>
internal sealed record Traced(Value Value, IReadOnlyList<Dependency> Dependencies)
{
    public static Traced Plain(Value value) => new(value, []);
}

internal enum LabelKind
{
    /// <summary>A round of a loop, or an element that a lambda is applied to.</summary>
    Round,

    /// <summary>The arm of a conditional.</summary>
    Arm,

    /// <summary>An argument of a followed call. It enters a name only where executions need telling apart.</summary>
    Argument,
}

/// <summary>What tells the executions of one call apart, such as "year=2025".</summary>
internal sealed record Label(LabelKind Kind, string? Name, Value Value, int Index) : Dependency
{
    /// <summary>False once its round or its call is over. What is left of it then is just data.</summary>
    public bool IsActive { get; set; } = true;

    /// <summary>Whether a sum or a set has depended on it.</summary>
    public bool IsNeeded { get; set; }

    public bool Equals(Label? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Index;
}

/// <summary>People were taken by position, so this set must have exactly its declared count.</summary>
internal sealed record ExactCount(DeclaredSet Set) : Dependency;

/// <summary>A member's first value was relied on, so nothing may change that member.</summary>
internal sealed record Unchanged(ISymbol Member, SyntaxNode Mention) : Dependency;

/// <summary>A value was taken from a place where other code may have replaced it.</summary>
internal sealed record Unsettled(Reason Reason) : Dependency;
