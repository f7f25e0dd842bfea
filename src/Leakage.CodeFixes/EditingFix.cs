using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Leakage.CodeFixes;

/// <summary>A fix made of text edits, often in another file than its diagnostic.</summary>
internal abstract class EditingFix(string title, params string[] rules) : CodeFixProvider
{
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(rules);

    public sealed override FixAllProvider GetFixAllProvider() => new FixAllEdits(this, title);

    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var solution = context.Document.Project.Solution;
        foreach (var diagnostic in context.Diagnostics)
        {
            var edits = await EditsAsync(context.Document, diagnostic, context.CancellationToken).ConfigureAwait(false);
            if (edits.Count > 0)
            {
                var action = CodeAction.Create(
                    TitleFor(diagnostic),
                    cancellation => Edit.ApplyAsync(solution, edits, cancellation),
                    title
                );
                context.RegisterCodeFix(action, diagnostic);
            }
        }
    }

    /// <summary>None where the fix does not apply.</summary>
    public abstract Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    );

    /// <summary>The syntax around a diagnostic, innermost first.</summary>
    protected static async Task<IEnumerable<SyntaxNode>> NodesAroundAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    )
    {
        var root = await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false);
        return root?.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true).Ancestors() ?? [];
    }

    protected virtual string TitleFor(Diagnostic diagnostic) => title;
}
