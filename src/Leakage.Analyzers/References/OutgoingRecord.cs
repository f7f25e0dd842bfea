using Leakage.Analyzers.Declarations;
using Leakage.Studies.Records;

namespace Leakage.Analyzers.References;

/// <summary>The record that this assembly passes on to the projects that reference it.</summary>
internal sealed class OutgoingRecord(
    ProjectDeclarations declared,
    ReferencedStudies references,
    IReadOnlyList<ExecutionModel> local
)
{
    public static bool UsesRoster(ExecutionModel execution) => execution.Slices.Any(slice => slice.Rows is not null);

    public AssemblyRecord Create(string assembly)
    {
        var sets = declared.Sets.All.Where(set => set.IsCounted).Select(Record);
        bool leavesOutCountedSum = local.Any(execution => !CanCross(execution) && UsesCountedSet(execution));
        bool isIncomplete =
            leavesOutCountedSum
            || declared.Sites.Findings.Any(finding => finding.IsGap)
            || references.Records.Any(record => record.IsIncomplete);
        bool hasRosterSums = local.Any(UsesRoster) || references.Records.Any(record => record.HasRosterSums);
        return new AssemblyRecord(
            assembly,
            [.. sets],
            [.. references.Executions, .. local.Where(CanCross)],
            isIncomplete,
            hasRosterSums
        );
    }

    private static bool UsesCountedSet(ExecutionModel execution) => execution.Slices.Any(slice => slice.Rows is null);

    /// <summary>Roster ids and sample values never leave the build.</summary>
    public static bool CanCross(ExecutionModel execution) =>
        !UsesRoster(execution) && execution.Slices.All(slice => CanCross(slice.Inputs));

    private static bool CanCross(InputPlan plan) => plan.Cases.All(input => !input.Input.IsEmpirical);

    private RecordedSet Record(DeclaredSet set) =>
        new(declared.ModelOf(set), [.. declared.Inputs.AllPlans(set).Where(CanCross)]);
}
