using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.CodeFixes;

/// <summary>A change to one document. Of edits with the same place and key, the one of the highest rank is made.</summary>
internal sealed record Edit(DocumentId Document, TextChange Change, string Key = "", long Rank = 0);

/// <summary>
/// A fix made of text edits, often in another file than its diagnostic. Fix All merges them itself, since the built-in
/// merging would drop two different counts for one declaration instead of taking the greater.
/// </summary>
internal abstract class EditingFix(string title, params string[] rules) : CodeFixProvider
{
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(rules);

    public sealed override FixAllProvider GetFixAllProvider() => new FixAll(this, title);

    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var diagnostic in context.Diagnostics)
        {
            var edits = await EditsAsync(context.Document, diagnostic, context.CancellationToken).ConfigureAwait(false);
            if (edits.Count > 0)
            {
                context.RegisterCodeFix(
                    CodeAction.Create(
                        TitleFor(diagnostic),
                        cancellation => ApplyAsync(context.Document.Project.Solution, edits, cancellation),
                        title
                    ),
                    diagnostic
                );
            }
        }
    }

    protected virtual string TitleFor(Diagnostic diagnostic) => title;

    /// <summary>None where the fix does not apply.</summary>
    protected abstract Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    );

    private static async Task<Solution> ApplyAsync(
        Solution solution,
        IEnumerable<Edit> edits,
        CancellationToken cancellation
    )
    {
        foreach (var inDocument in edits.GroupBy(edit => edit.Document))
        {
            var text = await solution.GetDocument(inDocument.Key)!.GetTextAsync(cancellation).ConfigureAwait(false);
            var changes = inDocument.GroupBy(
                edit => (edit.Change.Span, edit.Key),
                (_, same) => same.OrderByDescending(edit => edit.Rank).First().Change
            );
            solution = solution.WithDocumentText(
                inDocument.Key,
                text.WithChanges(changes.OrderBy(change => change.Span.Start))
            );
        }

        return solution;
    }

    private sealed class FixAll(EditingFix fix, string title) : FixAllProvider
    {
        public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
        {
            var diagnostics = new List<Diagnostic>();
            foreach (
                var project in context.Scope == FixAllScope.Solution ? context.Solution.Projects : [context.Project]
            )
            {
                diagnostics.AddRange(
                    await (
                        context is { Scope: FixAllScope.Document, Document: { } only }
                            ? context.GetDocumentDiagnosticsAsync(only)
                            : context.GetAllDiagnosticsAsync(project)
                    ).ConfigureAwait(false)
                );
            }

            var edits = new List<Edit>();
            foreach (var diagnostic in diagnostics.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start))
            {
                if (
                    context.Solution.GetDocument(diagnostic.Location.SourceTree)
                    is { } document
                        and not SourceGeneratedDocument
                )
                {
                    edits.AddRange(
                        await fix.EditsAsync(document, diagnostic, context.CancellationToken).ConfigureAwait(false)
                    );
                }
            }

            return CodeAction.Create(title, cancellation => ApplyAsync(context.Solution, edits, cancellation), title);
        }
    }
}
