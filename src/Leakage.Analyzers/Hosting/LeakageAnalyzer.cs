using System.Collections.Immutable;
using Leakage.Analyzers.Declarations;
using Leakage.Studies.Assessing;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Leakage.Analyzers.Hosting;

/// <summary>
/// Judges the whole project once for each compilation, and hands each file the findings that stand in it. So every finding
/// is live in an IDE and can be fixed, however many types its executions are spread over, and none is reported twice.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class LeakageAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Descriptors.All;

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
        );
        context.RegisterCompilationStartAction(start =>
        {
            if (!Annotations.AreReferenced(start.Compilation))
            {
                return;
            }

            var (compilation, options, once) = (start.Compilation, start.Options, new Once<Judged>());
            Judged Judge(CancellationToken cancellation) =>
                once.Get(() => new Judged(compilation, options, cancellation), cancellation);
            start.RegisterSemanticModelAction(file =>
                Judge(file.CancellationToken).In(file.SemanticModel.SyntaxTree).ForEach(file.ReportDiagnostic)
            );
            start.RegisterCompilationEndAction(end =>
                Judge(end.CancellationToken).AtEnd(end.CancellationToken).ForEach(end.ReportDiagnostic)
            );
        });
    }

    private sealed class Judged
    {
        private readonly Compilation compilation;
        private readonly BuildSettings settings;
        private readonly ProjectReading reading;
        private readonly IReadOnlyList<Location> locations;
        private readonly ILookup<SyntaxTree?, Finding> findings;

        public Judged(Compilation compilation, AnalyzerOptions options, CancellationToken cancellation)
        {
            (this.compilation, settings) = (compilation, BuildSettings.From(options.AnalyzerConfigOptionsProvider));
            (reading, locations) = ProjectReader.Read(compilation, options.AdditionalFiles, settings, cancellation);
            findings = reading
                .Findings.Concat(Assessor.Assess(reading.Study, cancellation).Findings)
                .ToLookup(finding => finding.Site < 0 ? null : locations[finding.Site].SourceTree);
        }

        public List<Diagnostic> In(SyntaxTree? tree) => [.. findings[tree].Select(ToDiagnostic)];

        public List<Diagnostic> AtEnd(CancellationToken cancellation) =>
            [
                .. In(null),
                .. Amendment
                    .WriteIfNeeded(compilation, reading, locations, settings, cancellation)
                    .Select(ToDiagnostic),
            ];

        /// <summary>Enforcement raises the severity here and not through WarningsAsErrors, which would overrule an .editorconfig.</summary>
        private Diagnostic ToDiagnostic(Finding finding)
        {
            var rule = Descriptors.All.First(descriptor => descriptor.Id == finding.Rule);
            var properties = finding.Properties.ToImmutableDictionary(
                property => property.Name,
                string? (property) => property.Value
            );
            return Diagnostic.Create(
                rule,
                finding.Site < 0 ? Location.None : locations[finding.Site],
                settings.Enforces ? DiagnosticSeverity.Error : rule.DefaultSeverity,
                finding.OtherSites.Select(site => locations[site]),
                finding.Edits.Count == 0
                    ? properties
                    : properties.Add(PropertyNames.Edits, string.Join("\n", finding.Edits.Select(Edit))),
                finding.Message
            );
        }

        private string Edit((int Site, long Count) edit) =>
            FormattableString.Invariant(
                $"{edit.Count} {locations[edit.Site].SourceSpan.Start} {locations[edit.Site].SourceTree!.FilePath}"
            );
    }
}
