using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Leakage.CodeFixes;

/// <summary>
/// Fix All for an <see cref="EditingFix"/>. The built-in merging would drop two different counts for one declaration,
/// instead of taking the greater.
/// </summary>
internal sealed class FixAllEdits(EditingFix fix, string title) : FixAllProvider
{
    public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
    {
        var diagnostics = await DiagnosticsInScopeAsync(context).ConfigureAwait(false);
        var edits = new List<Edit>();
        foreach (var diagnostic in diagnostics.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start))
        {
            var document = context.Solution.GetDocument(diagnostic.Location.SourceTree);
            if (document is not (null or SourceGeneratedDocument))
            {
                edits.AddRange(
                    await fix.EditsAsync(document, diagnostic, context.CancellationToken).ConfigureAwait(false)
                );
            }
        }

        return CodeAction.Create(title, cancellation => Edit.ApplyAsync(context.Solution, edits, cancellation), title);
    }

    private static async Task<IReadOnlyList<Diagnostic>> DiagnosticsInScopeAsync(FixAllContext context)
    {
        if (context is { Scope: FixAllScope.Document, Document: { } document })
        {
            return await context.GetDocumentDiagnosticsAsync(document).ConfigureAwait(false);
        }

        var diagnostics = new List<Diagnostic>();
        var projects = context.Scope == FixAllScope.Solution ? context.Solution.Projects : [context.Project];
        foreach (var project in projects)
        {
            diagnostics.AddRange(await context.GetAllDiagnosticsAsync(project).ConfigureAwait(false));
        }

        return diagnostics;
    }
}
