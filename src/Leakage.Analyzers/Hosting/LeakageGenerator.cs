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

        var classes = projects
            .Select((project, _) => (project.Reading, project.Namespace))
            .WithTrackingName(ReadingStep)
            .Select(
                (project, cancellation) =>
                    ReportClass.Write(
                        project.Reading,
                        Assessor.Assess(project.Reading.Study, cancellation),
                        project.Namespace
                    )
            )
            .WithTrackingName(AssessmentStep);
        context.RegisterSourceOutput(classes, (output, source) =>
            output.AddSource(ReportClass.Name + ".g.cs", SourceText.From(source, Encoding.UTF8))
        );

        var reported = projects
            .Combine(context.ParseOptionsProvider.Select((options, _) => BuildSettings.PayloadName(options)))
            .Where(input => input.Right is not null);
        context.RegisterImplementationSourceOutput(reported, (output, input) =>
            output.AddSource(
                input.Right!,
                SourceText.From(
                    Payload.Write(input.Left.Reading, input.Left.Places, output.CancellationToken),
                    Encoding.UTF8
                )
            )
        );
    }

    private static IEnumerable<(ProjectReading Reading, EquatableArray<string> Places, string Namespace)> Read(
        Compilation compilation,
        IReadOnlyList<AdditionalText> files,
        BuildSettings settings,
        CancellationToken cancellation
    )
    {
        if (!Annotations.AreReferenced(compilation))
        {
            return [];
        }

        var (reading, locations) = ProjectReader.Read(compilation, files, settings, cancellation);
        return
        [
            (
                reading,
                [.. locations.Select(settings.Describe)],
                ReportClass.Namespace(settings.RootNamespace ?? reading.Assembly, compilation)
            ),
        ];
    }
}
