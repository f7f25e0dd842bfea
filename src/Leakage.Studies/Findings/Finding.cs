using Leakage.Studies.Common;

namespace Leakage.Studies.Findings;

/// <summary>A diagnostic before it has a location. <c>Site</c> numbers a place in the source.</summary>
internal sealed record Finding(string Rule, int Site, string Message)
{
    /// <summary>The site of what stands in another assembly, or concerns the project as a whole.</summary>
    public const int NoSite = -1;

    public EquatableArray<int> OtherSites { get; init; }

    /// <summary>Its figures, under the keys of <see cref="PropertyNames"/>.</summary>
    public EquatableArray<(string Name, string Value)> Properties { get; init; }

    /// <summary>The attributes that a fix changes, and the count that it gives each.</summary>
    public EquatableArray<(int Site, long Count)> Edits { get; init; }

    /// <summary>The [Execution] attributes that a fix changes, and the MinimumSize that it gives each.</summary>
    public EquatableArray<(int Site, long Count)> MinimumSizeEdits { get; init; }

    /// <inheritdoc cref="FixData.ExecutionName"/>
    public string? ExecutionName { get; init; }

    public PassThrough? PassThrough { get; init; }

    /// <summary>Whether something went unjudged, as opposed to being judged and found wanting.</summary>
    public bool IsGap => Rule is RuleIds.NotAnalysed or RuleIds.Invalid or RuleIds.BadFile or RuleIds.Limit;

    /// <summary>Whether it leaves the build and the verdict alone, unless the project asks for LeakageStrict.</summary>
    public bool IsAdvisory => Rule is RuleIds.InDoubt or RuleIds.Dependent or RuleIds.Unused;

    /// <summary>Only the kind and the place of the fault: its message could quote a roster.</summary>
    public static Finding InternalFailure(Exception failure)
    {
        string place = $"{failure.TargetSite?.DeclaringType?.Name}.{failure.TargetSite?.Name}";
        return new Finding(
            RuleIds.NotAnalysed,
            NoSite,
            "No sum in this project was analysed, because Leakage.Analyzers failed with "
                + $"{failure.GetType().Name} in {place}. Please report this as a bug."
        );
    }
}
