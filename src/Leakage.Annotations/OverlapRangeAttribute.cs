namespace Leakage;

/// <summary>
/// Any two executions in this scope that share some participants, and are not identical, must share a fraction
/// within this range: the shared people over the size of the larger, the attacker's sets left out.
/// </summary>
/// <example><code>[OverlapRange(0.4, 0.6)]</code></example>
/// <param name="min">The least fraction, from 0 to 1.</param>
/// <param name="max">The greatest fraction, from <paramref name="min"/> to 1.</param>
[AttributeUsage(Scope.Any)]
public sealed class OverlapRangeAttribute(double min, double max) : Attribute
{
    /// <summary>The least fraction.</summary>
    public double Min { get; } = min;

    /// <summary>The greatest fraction.</summary>
    public double Max { get; } = max;
}
