using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Hosting;

/// <summary>What a compilation says, as plain values.</summary>
/// <param name="Assembly">The assembly's name.</param>
/// <param name="Study">What is to be judged.</param>
/// <param name="Findings">What could not be read.</param>
/// <param name="Record">What referencing projects are told; null if there is nothing.</param>
internal sealed record ProjectReading(string Assembly, Study Study, EquatableArray<Finding> Findings, string? Record)
{
    /// <inheritdoc cref="BuildSettings.IsStrict"/>
    public bool IsStrict { get; init; }

    /// <summary>False where neither the project nor a reference has anything to read, so that no code was traced.</summary>
    public bool HasStudy { get; init; } = true;

    /// <summary>Whether the project's own source has any of the attributes.</summary>
    public bool IsAnnotated { get; init; }

    /// <summary>The [GeneratedPolicy] methods.</summary>
    public EquatableArray<PolicyMethod> Policies { get; init; }

    /// <summary>The calls that a ledger admits, and whose people the build does not know.</summary>
    public EquatableArray<AdmittedSum> AdmittedSums { get; init; }

    /// <summary>What the tracing could not follow and took on trust, in words.</summary>
    public EquatableArray<string> Trusted { get; init; }
}
