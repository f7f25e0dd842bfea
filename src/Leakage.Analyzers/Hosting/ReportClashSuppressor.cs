using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Leakage.Analyzers.Hosting;

/// <summary>Under InternalsVisibleTo, two projects with one root namespace see each other's report class. The compiler rightly takes the project's own.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class ReportClashSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor Clash = new(
        "LEAKS001",
        "CS0436",
        "Each project has its own generated LeakageReport."
    );

    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions => ImmutableArray.Create(Clash);

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var diagnostic in context.ReportedDiagnostics)
        {
            var last = diagnostic
                .Location.SourceTree?.GetRoot(context.CancellationToken)
                .FindToken(diagnostic.Location.SourceSpan.End - 1);
            if (last?.ValueText == GeneratedReport.Name)
            {
                context.ReportSuppression(Suppression.Create(Clash, diagnostic));
            }
        }
    }
}
