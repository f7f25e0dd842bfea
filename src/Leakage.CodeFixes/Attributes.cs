using System.Globalization;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.CodeFixes;

/// <summary>Finds and writes the attributes that fixes touch.</summary>
internal static class Attributes
{
    /// <summary>Those that the analyzer names in a diagnostic, each with the count that it gives.</summary>
    public static async Task<
        List<(DocumentId Document, AttributeArgumentListSyntax Arguments, long Count)>
    > NamedByAsync(Diagnostic diagnostic, Project project, CancellationToken cancellation)
    {
        var found = new List<(DocumentId, AttributeArgumentListSyntax, long)>();
        foreach (
            string[] parts in (
                diagnostic.Properties.TryGetValue(PropertyNames.Edits, out string? edits) ? edits!.Split('\n') : []
            ).Select(line => line.Split([' '], 3))
        )
        {
            int position = int.Parse(parts[1], CultureInfo.InvariantCulture);
            if (
                project.Documents.FirstOrDefault(document => (document.FilePath ?? document.Name) == parts[2])
                    is not { } document
                || await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false) is not { } root
                || position >= root.FullSpan.End
                || root.FindToken(position).Parent?.FirstAncestorOrSelf<AttributeSyntax>()?.ArgumentList
                    is not { Arguments.Count: > 0 } arguments
            )
            {
                // Half a fix would leave declarations that contradict each other.
                return [];
            }

            found.Add((document.Id, arguments, long.Parse(parts[0], CultureInfo.InvariantCulture)));
        }

        return found;
    }

    public static async Task<SyntaxNode?> NodeAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    ) =>
        (await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))?.FindNode(
            diagnostic.Location.SourceSpan,
            getInnermostNodeForTie: true
        );

    /// <summary>Puts an attribute on a line of its own above a declaration, or for a whole file on the assembly.</summary>
    public static async Task<Edit> AddAsync(
        Document document,
        SyntaxNode declaration,
        string name,
        string arguments,
        string? remark,
        CancellationToken cancellation
    )
    {
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        var model = await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false);
        var file = declaration as CompilationUnitSyntax;
        int position = file is null
            ? declaration.SpanStart
            : file.AttributeLists.FirstOrDefault()?.SpanStart ?? file.Members[0].SpanStart;
        var line = text.Lines.GetLineFromPosition(position);
        string indent = string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace));
        string newLine = text.ToString(TextSpan.FromBounds(text.Lines[0].End, text.Lines[0].EndIncludingLineBreak))
            is { Length: > 0 } known
            ? known
            : "\n";
        bool isInScope =
            model!.LookupNamespacesAndTypes(position, name: name + "Attribute")
            is [{ ContainingNamespace.Name: "Leakage" }];
        string attribute =
            $"[{(file is null ? "" : "assembly: ")}{(isInScope ? "" : "global::Leakage.")}{name}{arguments}]";
        return new Edit(
            document.Id,
            new TextChange(
                new TextSpan(position, 0),
                $"{attribute}{(remark is null ? "" : " // " + remark)}{newLine}{indent}"
            )
        );
    }
}
