namespace Leakage.Engine;

/// <summary>
/// Counts operations instead of seconds, so that every machine stops refining at the same point. One operation is
/// about one transcendental function or one dictionary access.
/// </summary>
internal sealed class WorkMeter(CancellationToken cancellation, double limit = WorkMeter.DefaultLimit)
{
    public const double DefaultLimit = 1e8;

    public CancellationToken Cancellation => cancellation;

    public double Spent { get; private set; }

    /// <summary>Whether there is room for figures that no verdict needs.</summary>
    public bool IsAmple => Spent < limit / 20;

    /// <summary>Whether there is room to narrow bounds that decide no verdict.</summary>
    public bool HasRoom => Spent < limit / 2;

    /// <summary>Optional refinements stop here.</summary>
    public bool IsExhausted => Spent > limit;

    /// <summary>Even the one-dimensional sums, which are otherwise always computed, fall back on bounds here.</summary>
    public bool IsOverdrawn => Spent > limit + 5 * DefaultLimit;

    public void Spend(double operations)
    {
        cancellation.ThrowIfCancellationRequested();
        Spent += operations;
    }
}
