using System.Collections.Immutable;
using Leakage.Studies.Assessing;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Leakage.Analyzers.Hosting;

/// <summary>The findings of one compilation, as diagnostics for each of its files.</summary>
internal sealed class ProjectDiagnostics
{
    private readonly Compilation compilation;
    private readonly BuildSettings settings;
    private readonly ProjectReading reading;
    private readonly IReadOnlyList<Location> locations;
    private readonly ILookup<SyntaxTree?, Finding> findingsByFile;

    public ProjectDiagnostics(Compilation compilation, AnalyzerOptions options, CancellationToken cancellation)
    {
        this.compilation = compilation;
        settings = BuildSettings.From(options.AnalyzerConfigOptionsProvider);
        (reading, locations) = ProjectReader.Read(compilation, options.AdditionalFiles, settings, cancellation);
        var assessment = Assessor.Assess(reading.Study, cancellation);
        findingsByFile = reading
            .Findings.Concat(assessment.Findings)
            .ToLookup(finding => LocationOf(finding.Site).SourceTree);
    }

    public List<Diagnostic> In(SyntaxTree? tree) => [.. findingsByFile[tree].Select(ToDiagnostic)];

    /// <summary>What has no place in a file.</summary>
    public List<Diagnostic> AtEnd(CancellationToken cancellation)
    {
        var diagnostics = In(tree: null);
        if (Amendment.WriteIfNeeded(compilation, reading, locations, settings, cancellation) is { } failure)
        {
            diagnostics.Add(ToDiagnostic(failure));
        }

        return diagnostics;
    }

    private Location LocationOf(int site) => site == Finding.NoSite ? Location.None : locations[site];

    /// <summary>Enforcement raises the severity here and not through WarningsAsErrors, which would overrule an .editorconfig.</summary>
    private Diagnostic ToDiagnostic(Finding finding)
    {
        var rule = Descriptors.Of(finding.Rule);
        bool isEnforced = settings.Enforces && (settings.IsStrict || !finding.IsAdvisory);
        return Diagnostic.Create(
            rule,
            LocationOf(finding.Site),
            isEnforced ? DiagnosticSeverity.Error : rule.DefaultSeverity,
            finding.OtherSites.Select(LocationOf),
            PropertiesOf(finding),
            finding.Message
        );
    }

    private ImmutableDictionary<string, string?> PropertiesOf(Finding finding)
    {
        var properties = ImmutableDictionary.CreateBuilder<string, string?>();
        foreach (var (name, value) in finding.Properties)
        {
            properties[name] = value;
        }

        var fixData = new FixData
        {
            Edits = [.. finding.Edits.Select(edit => EditAt(locations[edit.Site], edit.Count))],
            MinimumSizeEdits = [.. finding.MinimumSizeEdits.Select(edit => EditAt(locations[edit.Site], edit.Count))],
            ExecutionName = finding.ExecutionName,
            PassThrough = finding.PassThrough,
        };
        fixData.WriteTo(properties);
        return properties.ToImmutable();
    }

    private static AttributeEdit EditAt(Location attribute, long count) =>
        new(attribute.SourceTree!.FilePath, attribute.SourceSpan.Start, count);
}
