using Microsoft.CodeAnalysis.Text;

namespace Leakage.CodeFixes;

/// <summary>A change to one document. Of edits with the same place and key, the one of the highest rank is made.</summary>
internal sealed record Edit(DocumentId Document, TextChange Change, string Key = "", long Rank = 0)
{
    public static async Task<Solution> ApplyAsync(
        Solution solution,
        IEnumerable<Edit> edits,
        CancellationToken cancellation
    )
    {
        foreach (var inOneDocument in edits.GroupBy(edit => edit.Document))
        {
            var changes = inOneDocument
                .GroupBy(edit => (edit.Change.Span, edit.Key))
                .Select(rivals => rivals.OrderByDescending(edit => edit.Rank).First().Change)
                .OrderBy(change => change.Span.Start);
            var text = await solution.GetDocument(inOneDocument.Key)!.GetTextAsync(cancellation).ConfigureAwait(false);
            solution = solution.WithDocumentText(inOneDocument.Key, text.WithChanges(changes));
        }

        return solution;
    }
}
