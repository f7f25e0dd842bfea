using System.Collections.Immutable;
using Leakage.Analyzers.Declarations;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Leakage.Analyzers.Hosting;

/// <summary>
/// Judges the whole project once for each version of it, and hands each file the findings that stand in it. So every
/// finding is live in an IDE and can be fixed, however many types its executions are spread over, and none is reported
/// twice.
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
        context.RegisterCompilationStartAction(Start);
    }

    private static void Start(CompilationStartAnalysisContext start)
    {
        var compilation = start.Compilation;
        if (!AnnotatedSymbols.AreAttributesReferenced(compilation))
        {
            return;
        }

        var options = start.Options;
        var diagnostics = new Once<ProjectDiagnostics>();
        ProjectDiagnostics Judge(CancellationToken cancellation) =>
            diagnostics.Get(() => new ProjectDiagnostics(compilation, options, cancellation), cancellation);

        start.RegisterSemanticModelAction(file =>
            Judge(file.CancellationToken)
                .In(file.SemanticModel.SyntaxTree, file.CancellationToken)
                .ForEach(file.ReportDiagnostic)
        );
        start.RegisterCompilationEndAction(end =>
            Judge(end.CancellationToken).AtEnd(end.CancellationToken).ForEach(end.ReportDiagnostic)
        );
    }
}
