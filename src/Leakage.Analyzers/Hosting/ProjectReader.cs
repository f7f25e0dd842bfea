using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.References;
using Leakage.Analyzers.Tracing;
using Leakage.Studies.Records;

namespace Leakage.Analyzers.Hosting;

/// <summary>Reads a compilation into a study. The analyzer and the generator both come here, so they cannot disagree.</summary>
internal static class ProjectReader
{
    /// <summary>The reading, and the place of each of its sites. A failure of the reader itself becomes a finding.</summary>
    public static (ProjectReading Reading, IReadOnlyList<Location> Locations) Read(
        Compilation compilation,
        IReadOnlyList<AdditionalText> files,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        var sites = new Sites(compilation);
        string assembly = compilation.AssemblyName ?? "";
        try
        {
            return (
                Read(
                    compilation,
                    assembly,
                    new DataFiles(new AdditionalTables(files, settings.ProjectDirectory, cancellation), cancellation),
                    sites,
                    cancellation
                ),
                sites.Locations
            );
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            var unknown = new AssemblyRecord(assembly, [], [], IsIncomplete: true, HasRosterSums: true);
            return (
                new ProjectReading(
                    assembly,
                    Study.Empty,
                    [.. sites.Findings, Finding.InternalFailure(failure)],
                    RecordFormat.Write(unknown)
                ),
                sites.Locations
            );
        }
    }

    private static ProjectReading Read(
        Compilation compilation,
        string assembly,
        DataFiles files,
        Sites sites,
        CancellationToken cancellation
    )
    {
        var index = new SourceIndex(compilation, cancellation);
        var references = new ReferencedStudies(compilation, sites);
        var declared = new ProjectDeclarations(
            new Annotations(index, sites, cancellation),
            references.Records,
            index,
            files,
            sites,
            cancellation
        );
        var stated = new DeclaredExecutions(declared).Read();
        var names = new HashSet<string>();
        List<ExecutionModel> local =
        [
            .. stated
                .Concat(new TracedExecutions(declared, stated).Read())
                .Select(execution => Uniquely(execution, execution.Name, names)),
        ];
        local =
        [
            .. local
                .OrderBy(execution => sites.Locations[execution.Site].SourceTree!.FilePath, StringComparer.Ordinal)
                .ThenBy(execution => sites.Locations[execution.Site].SourceSpan.Start),
        ];
        references.ReportGaps(local);
        references.ReportUnrecorded(declared, local);

        List<SetModel> sets =
        [
            .. declared.Sets.Sets.Select(set => new SetModel(
                set.Id,
                set.Name,
                set.Count,
                set.IsAttacker,
                set.IsSliced,
                set.Roster,
                [
                    .. declared
                        .Policies.Budgets(set.Declarers.SelectMany(Symbols.Scopes).Concat(set.Holders))
                        .Union(set.RecordedBudgets),
                ],
                [.. set.Sites]
            )),
        ];
        var foreign = references
            .LinkedTo(local)
            .Select(execution =>
                Uniquely(
                    execution,
                    names.Contains(execution.Name) ? $"{execution.Assembly}: {execution.Name}" : execution.Name,
                    names
                )
            );
        var record = references.Outgoing(assembly, declared, sets, local);
        return new ProjectReading(
            assembly,
            new Study([.. sets], [.. foreign, .. local]),
            [.. sites.Findings],
            record.IsEmpty ? null : RecordFormat.Write(record)
        );
    }

    private static ExecutionModel Uniquely(ExecutionModel execution, string name, HashSet<string> taken)
    {
        string unique = name;
        for (int number = 2; !taken.Add(unique); number++)
        {
            unique = $"{name}#{Words.Count(number)}";
        }

        return execution with
        {
            Name = unique,
        };
    }
}
