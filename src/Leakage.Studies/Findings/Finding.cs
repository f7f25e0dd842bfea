using Leakage.Studies.Common;

namespace Leakage.Studies.Findings;

/// <summary>A diagnostic before it has a location. A <c>Site</c> of -1 is the project as a whole.</summary>
internal sealed record Finding(string Rule, int Site, string Message)
{
    public EquatableArray<int> OtherSites { get; init; }

    public EquatableArray<(string Name, string Value)> Properties { get; init; }

    /// <summary>The attributes that a fix changes, and the count that it gives each.</summary>
    public EquatableArray<(int Site, long Count)> Edits { get; init; }

    /// <summary>Whether something went unjudged, as opposed to being judged and found wanting.</summary>
    public bool IsGap => Rule is RuleIds.NotAnalysed or RuleIds.Invalid or RuleIds.BadFile or RuleIds.Limit;

    /// <summary>Only the kind and the place of the fault: its message could quote a roster.</summary>
    public static Finding InternalFailure(Exception failure) =>
        new(
            RuleIds.NotAnalysed,
            -1,
            $"No sum in this project was analysed, because Leakage.Analyzers failed with {failure.GetType().Name} in {failure.TargetSite?.DeclaringType?.Name}.{failure.TargetSite?.Name}. Please report this as a bug."
        );
}
