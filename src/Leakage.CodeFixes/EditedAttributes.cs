using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.CodeFixes;

/// <summary>An attribute that a diagnostic asks to change, and the count that it gives it.</summary>
internal sealed record EditedAttribute(DocumentId Document, AttributeArgumentListSyntax Arguments, long Count);

/// <summary>Finds the attributes that the analyzer names in a diagnostic.</summary>
internal static class EditedAttributes
{
    /// <summary>All of them or none: half a fix would leave declarations that contradict each other.</summary>
    public static Task<List<EditedAttribute>> FindAsync(
        Diagnostic diagnostic,
        Project project,
        CancellationToken cancellation
    ) => FindAsync(FixData.Read(diagnostic.Properties).Edits, project, cancellation);

    /// <inheritdoc cref="FindAsync(Diagnostic, Project, CancellationToken)"/>
    public static async Task<List<EditedAttribute>> FindAsync(
        IReadOnlyList<AttributeEdit> edits,
        Project project,
        CancellationToken cancellation
    )
    {
        var attributes = new List<EditedAttribute>();
        foreach (var edit in edits)
        {
            var attribute = await FindAsync(edit, project, cancellation).ConfigureAwait(false);
            if (attribute is null)
            {
                return [];
            }

            attributes.Add(attribute);
        }

        return attributes;
    }

    private static async Task<EditedAttribute?> FindAsync(
        AttributeEdit edit,
        Project project,
        CancellationToken cancellation
    )
    {
        var document = project.Documents.FirstOrDefault(other => (other.FilePath ?? other.Name) == edit.Path);
        if (document is null)
        {
            return null;
        }

        var root = await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false);
        if (root is null || edit.Position >= root.FullSpan.End)
        {
            return null;
        }

        var arguments = root.FindToken(edit.Position).Parent?.FirstAncestorOrSelf<AttributeSyntax>()?.ArgumentList;
        return arguments is { Arguments.Count: > 0 } ? new EditedAttribute(document.Id, arguments, edit.Count) : null;
    }
}
