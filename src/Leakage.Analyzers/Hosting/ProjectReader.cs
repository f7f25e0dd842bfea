using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.References;
using Leakage.Analyzers.Tracing;
using Leakage.Studies.Records;

namespace Leakage.Analyzers.Hosting;

/// <summary>Reads a compilation into a study. The analyzer and the generator both come here, so they cannot disagree.</summary>
internal sealed class ProjectReader
{
    private readonly Compilation compilation;
    private readonly string assembly;
    private readonly DataFiles files;
    private readonly Sites sites;
    private readonly CancellationToken cancellation;
    private readonly HashSet<string> executionNames = [];

    private ProjectReader(Compilation compilation, DataFiles files, CancellationToken cancellation)
    {
        this.compilation = compilation;
        this.files = files;
        this.cancellation = cancellation;
        assembly = compilation.AssemblyName ?? "";
        sites = new Sites(compilation);
    }

    /// <summary>The reading, and the place of each of its sites. A failure of the reader itself becomes a finding.</summary>
    public static (ProjectReading Reading, IReadOnlyList<Location> Locations) Read(
        Compilation compilation,
        IReadOnlyList<AdditionalText> texts,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        var tables = new AdditionalTables(texts, settings.ProjectDirectory, cancellation);
        var reader = new ProjectReader(compilation, new DataFiles(tables, cancellation), cancellation);
        try
        {
            return (reader.ReadProject() with { IsStrict = settings.IsStrict }, reader.sites.Locations);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return (reader.FailedReading(failure), reader.sites.Locations);
        }
    }

    private ProjectReading ReadProject()
    {
        var references = new ReferencedStudies(compilation, sites);
        var index = new SourceIndex(compilation, cancellation);
        var declared = new ProjectDeclarations(index, references.Records, files, sites, cancellation);
        var local = ReadExecutions(declared);

        var outgoing = new OutgoingRecord(declared, references, local);
        references.ReportGaps(local);
        outgoing.ReportUnrecorded();
        var record = outgoing.Create(assembly);

        var foreign = references.LinkedTo(local).Select(WithForeignName);
        var study = new Study([.. declared.Sets.All.Select(declared.ModelOf)], [.. foreign, .. local])
        {
            IsBuild = compilation.SyntaxTrees.Take(1).Any(tree => BuildSettings.PayloadName(tree.Options) is not null),
            IndependentQuantities = IndependenceReader.Read(declared.Annotations, sites),
        };
        return new ProjectReading(
            assembly,
            study,
            [.. sites.Findings],
            record.IsEmpty ? null : RecordFormat.Write(record)
        )
        {
            Policies = [.. declared.Policies.Methods],
        };
    }

    /// <summary>In source order. Declared executions are the first to take their names.</summary>
    private List<ExecutionModel> ReadExecutions(ProjectDeclarations declared)
    {
        var stated = new DeclaredExecutions(declared).Read();
        var traced = new TracedExecutions(declared, stated).Read();
        var named = stated.Concat(traced).Select(execution => WithUniqueName(execution, execution.Name)).ToList();
        return
        [
            .. named
                .OrderBy(execution => sites.Locations[execution.Site].SourceTree!.FilePath, StringComparer.Ordinal)
                .ThenBy(execution => sites.Locations[execution.Site].SourceSpan.Start),
        ];
    }

    private ProjectReading FailedReading(Exception failure)
    {
        var unknown = new AssemblyRecord(assembly, Sets: [], Executions: [], IsIncomplete: true, HasRosterSums: true);
        return new ProjectReading(
            assembly,
            Study.Empty,
            [.. sites.Findings, Finding.InternalFailure(failure)],
            RecordFormat.Write(unknown)
        );
    }

    private ExecutionModel WithForeignName(ExecutionModel execution)
    {
        bool isTaken = executionNames.Contains(execution.Name);
        return WithUniqueName(execution, isTaken ? $"{execution.Assembly}: {execution.Name}" : execution.Name);
    }

    private ExecutionModel WithUniqueName(ExecutionModel execution, string name)
    {
        string unique = name;
        for (int number = 2; !executionNames.Add(unique); number++)
        {
            unique = $"{name}#{Words.Count(number)}";
        }

        return execution with
        {
            Name = unique,
        };
    }
}
