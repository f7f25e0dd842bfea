namespace Leakage.Analyzers.Declarations;

/// <summary>How a sum reaches a set.</summary>
internal sealed record SetUse(DeclaredSet Set)
{
    /// <summary>The member or parameter that it is read through.</summary>
    public ISymbol? Holder { get; init; }

    /// <summary>The row property that the sum selects.</summary>
    public ISymbol? Property { get; init; }

    /// <summary>The quantity that an [Execution] names.</summary>
    public string? Quantity { get; init; }

    /// <summary>Where the sum stands.</summary>
    public ISymbol? Scope { get; init; }
}
