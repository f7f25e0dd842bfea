using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Records;

/// <summary>A counted set, with a distribution for each of its quantities that may leave the project.</summary>
internal sealed record RecordedSet(SetModel Set, EquatableArray<InputPlan> Inputs);

/// <summary>What an assembly tells the projects that reference it: its sums over counted sets, and those that it was told of.</summary>
/// <param name="Assembly">The assembly that holds the record.</param>
/// <param name="Sets">Counted sets only.</param>
/// <param name="Executions">Each with the assembly that reveals it.</param>
/// <param name="IsIncomplete">Whether some of its sums over counted sets may be missing: not traced, or over a sample.</param>
/// <param name="HasRosterSums">Whether it reveals sums over rosters, which are never recorded.</param>
internal sealed record AssemblyRecord(
    string Assembly,
    EquatableArray<RecordedSet> Sets,
    EquatableArray<ExecutionModel> Executions,
    bool IsIncomplete,
    bool HasRosterSums
)
{
    /// <summary>The methods through which other projects can have it reveal sums.</summary>
    public EquatableArray<EntryPoint> EntryPoints { get; init; }

    public bool IsEmpty => Sets.Count == 0 && EntryPoints.Count == 0 && !IsIncomplete && !HasRosterSums;
}
