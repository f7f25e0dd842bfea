using System.Text;
using Leakage.Analyzers.Declarations;
using Leakage.Studies.Assessing;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.Analyzers.Hosting;

/// <summary>Writes LeakageReport, the record for referencing projects, and in a real build the reports. Rules come from the analyzer.</summary>
[Generator(LanguageNames.CSharp)]
internal sealed class LeakageGenerator : IIncrementalGenerator
{
    public const string ReadingStep = "Reading";
    public const string AssessmentStep = "Assessment";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var settings = context.AnalyzerConfigOptionsProvider.Select((options, _) => BuildSettings.From(options));

        // Any edit makes a new compilation. From here on there are only values, which stay equal unless a study changes.
        var projects = context
            .CompilationProvider.Combine(context.AdditionalTextsProvider.Collect())
            .Combine(settings)
            .SelectMany((input, cancellation) => Read(input.Left.Left, input.Left.Right, input.Right, cancellation));

        RegisterReportClass(context, projects);
        RegisterPolicies(context, projects);
        RegisterPayload(context, projects);
    }

    /// <summary>Leaves the places out, so that moving code does not write the class again.</summary>
    private static void RegisterReportClass(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<ReadProject> projects
    )
    {
        var sources = projects
            .Select((project, _) => (project.Reading, project.Namespace))
            .WithTrackingName(ReadingStep)
            .Select((project, cancellation) => WriteReportClass(project.Reading, project.Namespace, cancellation))
            .WithTrackingName(AssessmentStep);
        context.RegisterSourceOutput(sources, (output, source) =>
            AddSource(output, ReportClass.Name + ".g.cs", source)
        );
    }

    private static void RegisterPolicies(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<ReadProject> projects
    )
    {
        var policies = projects.Select((project, _) => project.Reading.Policies).Where(methods => methods.Count > 0);
        context.RegisterSourceOutput(policies, (output, methods) =>
            AddSource(output, PolicySource.FileName, PolicySource.Write(methods))
        );
    }

    private static void RegisterPayload(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<ReadProject> projects
    )
    {
        var payloadName = context.ParseOptionsProvider.Select((options, _) => BuildSettings.PayloadName(options));
        context.RegisterImplementationSourceOutput(projects.Combine(payloadName), (output, input) =>
        {
            var (project, name) = input;
            if (name is not null)
            {
                AddSource(output, name, Payload.Write(project.Reading, project.Places, output.CancellationToken));
            }
        });
    }

    private static string WriteReportClass(ProjectReading reading, string space, CancellationToken cancellation) =>
        ReportClass.Write(reading, Assessor.Assess(reading.Study, cancellation), space);

    private static void AddSource(SourceProductionContext output, string name, string source) =>
        output.AddSource(name, SourceText.From(source, Encoding.UTF8));

    /// <summary>Nothing for a project that does not reference the attributes.</summary>
    private static IEnumerable<ReadProject> Read(
        Compilation compilation,
        IReadOnlyList<AdditionalText> files,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        if (!AnnotatedSymbols.AreAttributesReferenced(compilation))
        {
            return [];
        }

        var (reading, locations) = ProjectReader.Read(compilation, files, settings, cancellation);
        string space = GeneratedNamespace.From(settings.RootNamespace ?? reading.Assembly, compilation);
        return [new ReadProject(reading, [.. locations.Select(settings.Describe)], space)];
    }

    private sealed record ReadProject(ProjectReading Reading, EquatableArray<string> Places, string Namespace);
}
