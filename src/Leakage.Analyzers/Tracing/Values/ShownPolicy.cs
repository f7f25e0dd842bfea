namespace Leakage.Analyzers.Tracing;

/// <summary>What the code shows of the policy that a ledger admitted some values under.</summary>
internal sealed record ShownPolicy(Revealed Reveals, bool HasDimensions)
{
    /// <summary>Every policy covers this much.</summary>
    public static ShownPolicy Least { get; } = new(Revealed.Sum, HasDimensions: false);
}
