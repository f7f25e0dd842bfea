using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Doubts;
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
            return (reader.ReadProject(settings), reader.sites.Locations);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return (reader.FailedReading(failure), reader.sites.Locations);
        }
    }

    private ProjectReading ReadProject(BuildSettings settings)
    {
        var references = new ReferencedStudies(compilation, sites);
        var index = new SourceIndex(compilation, cancellation);
        var annotated = new AnnotatedSymbols(index, cancellation);
        bool isAnnotated = annotated.InSource().Any();

        // Most projects of a solution end here, and the compiler never loads the tracer for them.
        bool hasStudy = isAnnotated || references.Records.Count > 0 || annotated.InLibraries().Any();
        var reading = hasStudy
            ? ReadStudy(index, references, settings)
            : new ProjectReading(assembly, Study.Empty, [.. sites.Findings], Record: null);
        return reading with { HasStudy = hasStudy, IsAnnotated = isAnnotated, IsStrict = settings.IsStrict };
    }

    private ProjectReading ReadStudy(SourceIndex index, ReferencedStudies references, BuildSettings settings)
    {
        var declared = new ProjectDeclarations(index, references.Records, files, sites, cancellation);
        var stated = new DeclaredExecutions(declared).Read();
        var project = ProjectTracer.Trace(declared);
        var traced = new TracedExecutions(project, stated);
        AllChecks.Run(new Evidence(project, traced, settings.IsTestProject), settings.IsStrict);

        var named = NamedInSourceOrder(traced.Executions);
        List<ExecutionModel> local = [.. named.Select(execution => execution.Model)];
        var libraryCalls = new LibraryCalls(project, references);
        libraryCalls.ReportOpenCalls();
        references.ReportGaps(local);

        var outgoing = new OutgoingRecord(declared, references, local);
        var recorded = named.Where(execution => OutgoingRecord.CanCross(execution.Model));
        var record = outgoing.Create(assembly) with
        {
            EntryPoints = compilation.IsLibrary()
                ? EntryPointList.Of(assembly, recorded, traced.OpenMethods, libraryCalls.All)
                : [],
        };

        var foreign = references.LinkedTo(local, libraryCalls.WithCallersBudgets()).Select(WithForeignName);
        var study = new Study([.. declared.Sets.All.Select(declared.ModelOf)], [.. foreign, .. local])
        {
            IsBuild = BuildSettings.IsBuild(compilation),
            IndependentQuantities = IndependenceReader.Read(declared.Annotations, sites),
        };
        new UnusedCheck(
            declared,
            study.Executions,
            hasLedger: traced.Admitted.Count > 0 || local.Exists(execution => execution.IsAdmitted)
        ).Run();
        return new ProjectReading(
            assembly,
            study,
            [.. sites.Findings],
            record.IsEmpty ? null : RecordFormat.Write(record)
        )
        {
            Policies = [.. declared.Policies.Methods],
            AdmittedSums = [.. traced.Admitted.Select(sum => sum with { Name = UniqueName(sum.Name) })],
            Trusted = [.. TrustedCode.Describe(project)],
        };
    }

    /// <summary>Executions that attributes state are the first to take their names.</summary>
    private List<LocalExecution> NamedInSourceOrder(IEnumerable<LocalExecution> executions)
    {
        var statedFirst = executions.OrderBy(execution => !execution.IsStated);
        var named = statedFirst
            .Select(execution =>
                execution with
                {
                    Model = execution.Model with { Name = UniqueName(execution.Model.Name) },
                }
            )
            .ToList();
        return
        [
            .. named
                .OrderBy(
                    execution => sites.Locations[execution.Model.Site].SourceTree!.FilePath,
                    StringComparer.Ordinal
                )
                .ThenBy(execution => sites.Locations[execution.Model.Site].SourceSpan.Start),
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
        return execution with
        {
            Name = UniqueName(isTaken ? $"{execution.Assembly}: {execution.Name}" : execution.Name),
        };
    }

    private string UniqueName(string name)
    {
        string unique = name;
        for (int number = 2; !executionNames.Add(unique); number++)
        {
            unique = $"{name}#{Words.Count(number)}";
        }

        return unique;
    }
}
