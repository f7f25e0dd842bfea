using Leakage.Analyzers.Declarations;
using Leakage.Engine;
using Leakage.Studies.Records;

namespace Leakage.Analyzers.References;

/// <summary>The records of referenced assemblies, and what they mean for this project's sums.</summary>
internal sealed class ReferencedStudies
{
    private readonly Sites sites;
    private readonly List<AssemblyRecord> records = [];

    public ReferencedStudies(Compilation compilation, Sites sites)
    {
        this.sites = sites;
        foreach (var assembly in AnnotatedSymbols.Libraries(compilation))
        {
            foreach (var record in RecordsIn(assembly))
            {
                if (record is null)
                {
                    ReportUnreadable(assembly.Name);
                }
                else
                {
                    records.Add(record);
                }
            }
        }

        // A library passes on what it was told of, so several records can hold one execution.
        Executions = [.. records.SelectMany(record => record.Executions).GroupBy(KeyOf).Select(same => same.First())];
    }

    public IReadOnlyList<AssemblyRecord> Records => records;

    public IReadOnlyList<ExecutionModel> Executions { get; }

    /// <summary>Null for one that cannot be read.</summary>
    private static IEnumerable<AssemblyRecord?> RecordsIn(IAssemblySymbol assembly)
    {
        foreach (var attribute in assembly.GetAttributes())
        {
            bool isMetadata = attribute.AttributeClass?.Name == "AssemblyMetadataAttribute";
            if (isMetadata && attribute.ConstructorArguments is [{ Value: RecordFormat.Key }, { Value: string text }])
            {
                yield return RecordFormat.Read(assembly.Name, text);
            }
        }
    }

    /// <summary>The references' executions that need judging here: those linked to this project's, or to each other for the first time.</summary>
    /// <param name="local">This project's executions.</param>
    /// <param name="stricter">Recorded executions with the further budgets of their callers here, which need judging too.</param>
    public IEnumerable<ExecutionModel> LinkedTo(IReadOnlyList<ExecutionModel> local, List<ExecutionModel> stricter)
    {
        var recorded = Executions.Select(execution =>
            stricter.Find(other => KeyOf(other) == KeyOf(execution)) ?? execution
        );
        return LinkBySets([.. recorded, .. local])
            .Where(linked => !WasJudgedTogether(linked) || linked.Any(stricter.Contains))
            .SelectMany(linked => linked.Where(execution => execution.Assembly is not null));
    }

    /// <summary>Reports the executions that may overlap sums which a reference could not record.</summary>
    public void ReportGaps(IReadOnlyList<ExecutionModel> local)
    {
        foreach (var record in records)
        {
            if (record.IsIncomplete && local.LastOrDefault(execution => UsesSetOf(record, execution)) is { } counted)
            {
                Report(
                    counted.Site,
                    $"{record.Assembly} reveals sums that it could not record, and they may include people of "
                        + $"'{counted.Name}'. Resolve its own LEAK006 warnings; sums over a sample do not cross a "
                        + "project boundary."
                );
            }

            if (record.HasRosterSums && local.LastOrDefault(OutgoingRecord.UsesRoster) is { } listed)
            {
                Report(
                    listed.Site,
                    $"{record.Assembly} also reveals sums over a roster, and rosters do not cross a project boundary, "
                        + $"so they are not judged together with '{listed.Name}'. "
                        + "Keep all sums over the same people in one project."
                );
            }
        }
    }

    private static (string? Assembly, string Name) KeyOf(ExecutionModel execution) =>
        (execution.Assembly, execution.Name);

    private static bool UsesSetOf(AssemblyRecord record, ExecutionModel execution) =>
        execution.Slices.Any(slice => record.Sets.Any(recorded => recorded.Set.Id == slice.Set));

    /// <summary>Groups the executions that share a set, directly or through others.</summary>
    private static IEnumerable<IEnumerable<ExecutionModel>> LinkBySets(List<ExecutionModel> executions)
    {
        var links = new DisjointSets(executions.Count);
        var uses = executions.SelectMany(
            (execution, index) => execution.Slices.Select(slice => (slice.Set, Index: index))
        );
        foreach (var usersOfOneSet in uses.GroupBy(use => use.Set, use => use.Index))
        {
            links.Join([.. usersOfOneSet]);
        }

        return Enumerable.Range(0, executions.Count).GroupBy(links.Root, index => executions[index]);
    }

    private bool WasJudgedTogether(IEnumerable<ExecutionModel> executions) =>
        records.Exists(record => !executions.Select(KeyOf).Except(record.Executions.Select(KeyOf)).Any());

    private void ReportUnreadable(string assembly) =>
        Report(
            Finding.NoSite,
            $"The sums that {assembly} reveals are recorded in a form that this version cannot read. "
                + $"Update Leakage.Analyzers, or rebuild {assembly}."
        );

    private void Report(int site, string message) => sites.Report(new Finding(RuleIds.NotAnalysed, site, message));
}
