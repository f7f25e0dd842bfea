using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Tracing;
using Leakage.Engine;
using Leakage.Studies.Records;

namespace Leakage.Analyzers.References;

/// <summary>The records of referenced assemblies, and the one that this assembly passes on.</summary>
internal sealed class ReferencedStudies
{
    private readonly Compilation compilation;
    private readonly Sites sites;
    private readonly List<AssemblyRecord> records = [];

    public ReferencedStudies(Compilation compilation, Sites sites)
    {
        (this.compilation, this.sites) = (compilation, sites);
        foreach (var assembly in Annotations.Libraries(compilation))
        {
            foreach (var record in RecordsIn(assembly))
            {
                if (record is null)
                {
                    sites.Report(
                        new Finding(
                            RuleIds.NotAnalysed,
                            -1,
                            $"The sums that {assembly.Name} reveals are recorded in a form that this version cannot read. Update Leakage.Analyzers, or rebuild {assembly.Name}."
                        )
                    );
                }
                else
                {
                    records.Add(record);
                }
            }
        }
    }

    public IReadOnlyList<AssemblyRecord> Records => records;

    private List<ExecutionModel> Foreign =>
        [
            .. records
                .SelectMany(record => record.Executions)
                .GroupBy(execution => (execution.Assembly, execution.Name), (_, same) => same.First()),
        ];

    /// <summary>The references' executions that need judging here: those linked to this project's, or to each other for the first time.</summary>
    public IEnumerable<ExecutionModel> LinkedTo(IReadOnlyList<ExecutionModel> local)
    {
        List<ExecutionModel> all = [.. Foreign, .. local];
        var linked = new DisjointSets(all.Count);
        foreach (
            var sharing in all.SelectMany((execution, index) => execution.Slices.Select(slice => (slice.Set, index)))
                .GroupBy(pair => pair.Set, pair => pair.index)
        )
        {
            linked.Join([.. sharing]);
        }

        return all.Select((execution, index) => (execution, index))
            .GroupBy(pair => linked.Root(pair.index), pair => pair.execution)
            .Where(component =>
                !records.Exists(record =>
                    component.All(execution =>
                        record.Executions.Any(known =>
                            (known.Assembly, known.Name) == (execution.Assembly, execution.Name)
                        )
                    )
                )
            )
            .SelectMany(component => component.Where(execution => execution.Assembly is not null));
    }

    /// <summary>Reports the executions that may overlap sums which a reference could not record.</summary>
    public void ReportGaps(IReadOnlyList<ExecutionModel> local)
    {
        foreach (var record in records)
        {
            if (
                record.IsIncomplete
                && local.LastOrDefault(execution =>
                    execution.Slices.Any(slice => record.Sets.Any(set => set.Set.Id == slice.Set))
                )
                    is { } counted
            )
            {
                sites.Report(
                    new Finding(
                        RuleIds.NotAnalysed,
                        counted.Site,
                        $"{record.Assembly} reveals sums that it could not record, and they may include people of '{counted.Name}'. Resolve its own LEAK006 warnings; sums over a sample do not cross a project boundary."
                    )
                );
            }

            if (
                record.HasRosterSums
                && local.LastOrDefault(execution => execution.Slices.Any(slice => slice.Rows is not null)) is { } listed
            )
            {
                sites.Report(
                    new Finding(
                        RuleIds.NotAnalysed,
                        listed.Site,
                        $"{record.Assembly} also reveals sums over a roster, and rosters do not cross a project boundary, so they are not judged together with '{listed.Name}'. Keep all sums over the same people in one project."
                    )
                );
            }
        }
    }

    /// <summary>A generator cannot see another's output, so a library's record lacks the calls in it. The analyzer sees both.</summary>
    public void ReportUnrecorded(ProjectDeclarations declared, IReadOnlyList<ExecutionModel> local)
    {
        if (
            compilation.Options.OutputKind != OutputKind.DynamicallyLinkedLibrary
            || RecordsIn(compilation.Assembly).FirstOrDefault() is not { IsIncomplete: false } own
        )
        {
            return;
        }

        var shared = new HashSet<string>(
            declared
                .Sets.Sets.Where(set => set.Count > 0 && (set.IsNamed || set.Holders.Exists(IsVisible)))
                .Select(set => set.Id)
        );
        var recorded = new HashSet<string>(own.Executions.Select(execution => execution.Name));
        foreach (
            var missing in local.Where(execution =>
                !recorded.Contains(execution.Name) && execution.Slices.Any(slice => shared.Contains(slice.Set))
            )
        )
        {
            sites.Report(
                new Finding(
                    RuleIds.NotAnalysed,
                    missing.Site,
                    $"'{missing.Name}' is judged here, but it is in another generator's output and cannot be recorded for the projects that reference this one. "
                        + "Declare it with [Execution] on the partial method's own part, or keep its sets internal and unnamed."
                )
            );
        }

        static bool IsVisible(ISymbol holder) =>
            holder
                .Scopes()
                .All(scope => scope.DeclaredAccessibility is not (Accessibility.Private or Accessibility.Internal));
    }

    public AssemblyRecord Outgoing(
        string assembly,
        ProjectDeclarations declared,
        IReadOnlyList<SetModel> sets,
        IReadOnlyList<ExecutionModel> local
    )
    {
        static bool CanCross(InputPlan plan) => plan.Cases.All(input => !input.Input.IsEmpirical);

        var crossing = local.ToLookup(execution =>
            execution.Slices.All(slice => slice.Rows is null && CanCross(slice.Inputs))
        );
        bool isIncomplete =
            sites.Findings.Any(finding => finding.IsGap)
            || crossing[false].Any(execution => execution.Slices.Any(slice => slice.Rows is null))
            || records.Exists(record => record.IsIncomplete);
        return new AssemblyRecord(
            assembly,
            [
                .. declared
                    .Sets.Sets.Zip(sets, (set, model) => (set, model))
                    .Where(pair => pair.set.Count > 0)
                    .Select(pair => new RecordedSet(
                        pair.model,
                        [.. declared.Inputs.AllPlans(pair.set).Where(CanCross)]
                    )),
            ],
            [.. Foreign, .. crossing[true]],
            isIncomplete,
            local.Any(execution => execution.Slices.Any(slice => slice.Rows is not null))
                || records.Exists(record => record.HasRosterSums)
        );
    }

    /// <summary>Null for one that cannot be read.</summary>
    private static IEnumerable<AssemblyRecord?> RecordsIn(IAssemblySymbol assembly) =>
        assembly
            .GetAttributes()
            .Where(attribute => attribute.AttributeClass?.Name == "AssemblyMetadataAttribute")
            .Select(attribute =>
                attribute.ConstructorArguments is [{ Value: RecordFormat.Key }, { Value: string text }] ? text : null
            )
            .OfType<string>()
            .Select(text => RecordFormat.Read(assembly.Name, text));
}
