using System.Collections.Immutable;
using System.Text;
using Leakage.Analyzers.Declarations;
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
        RegisterPayload(context, projects, settings);
    }

    /// <summary>Leaves the places out, so that moving code does not write the class again.</summary>
    private static void RegisterReportClass(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<ReadProject> projects
    )
    {
        var sources = projects
            .Select((project, _) => (project.Reading, project.Namespace, project.Correction))
            .WithTrackingName(ReadingStep)
            .Select(
                (project, cancellation) =>
                    project.Correction ?? ReportClass.Write(project.Reading, project.Namespace, cancellation)
            )
            .WithTrackingName(AssessmentStep);
        context.RegisterSourceOutput(sources, (output, source) => AddSource(output, GeneratedReport.FileName, source));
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

    /// <summary>
    /// These are the reports of a build that runs no analyzers. Otherwise the analyzer replaces them, and tells of a file
    /// that cannot be written.
    /// </summary>
    private static void RegisterPayload(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<ReadProject> projects,
        IncrementalValueProvider<BuildSettings> settings
    )
    {
        var buildFiles = context
            .CompilationProvider.Combine(settings)
            .Select((input, _) => BuildFiles.Of(input.Left, input.Right));
        context.RegisterImplementationSourceOutput(projects.Combine(buildFiles), (output, input) =>
        {
            var (project, files) = input;
            if (files is not null && project.Correction is null)
            {
                string payload = Payload.Write(project.Reading, project.Places, output.CancellationToken);
                _ = files.TryWrite(BuildFiles.PayloadName, payload);
            }
        });
    }

    private static void AddSource(SourceProductionContext output, string name, string source) =>
        output.AddSource(name, SourceText.From(source, Encoding.UTF8));

    /// <summary>Nothing for a project that does not reference the attributes.</summary>
    private static IEnumerable<ReadProject> Read(
        Compilation compilation,
        ImmutableArray<AdditionalText> files,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        if (!AnnotatedSymbols.AreAttributesReferenced(compilation))
        {
            return [];
        }

        var shared = SharedReading.Of(compilation, files, settings, cancellation);
        var correction = files.FirstOrDefault(file => Words.FileName(file.Path) == BuildFiles.CorrectionName);
        return
        [
            new ReadProject(
                shared.Reading,
                [.. shared.Locations.Select(settings.Describe)],
                GeneratedNamespace.From(settings, compilation),
                correction?.GetText(cancellation)?.ToString()
            ),
        ];
    }

    /// <summary><c>Correction</c> is the source of LeakageReport that the analyzer left for a second compilation.</summary>
    private sealed record ReadProject(
        ProjectReading Reading,
        EquatableArray<string> Places,
        string Namespace,
        string? Correction
    );
}
