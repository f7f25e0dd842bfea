using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.CodeFixes;

/// <summary>An attribute that a fix adds.</summary>
/// <param name="Name">Without the suffix.</param>
/// <param name="Arguments">With their parentheses, or empty.</param>
/// <param name="Remark">A comment that says what the user has to fill in.</param>
internal sealed record NewAttribute(string Name, string Arguments, string? Remark = null)
{
    /// <summary>Puts it on a line of its own above a declaration, or for a whole file on the assembly.</summary>
    public async Task<Edit> AddToAsync(Document document, SyntaxNode declaration, CancellationToken cancellation)
    {
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        var model = await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false);
        int position = PositionAbove(declaration);

        bool isImported =
            model!.LookupNamespacesAndTypes(position, name: Name + "Attribute")
            is [{ ContainingNamespace.Name: "Leakage" }];
        string qualifier = isImported ? "" : "global::Leakage.";
        string target = declaration is CompilationUnitSyntax ? "assembly: " : "";
        string comment = Remark is null ? "" : " // " + Remark;
        string indent = string.Concat(text.Lines.GetLineFromPosition(position).ToString().TakeWhile(char.IsWhiteSpace));

        string inserted = $"[{target}{qualifier}{Name}{Arguments}]{comment}{LineBreakOf(text)}{indent}";
        return new Edit(document.Id, new TextChange(new TextSpan(position, 0), inserted));
    }

    private static int PositionAbove(SyntaxNode declaration)
    {
        if (declaration is not CompilationUnitSyntax file)
        {
            return declaration.SpanStart;
        }

        return file.AttributeLists.FirstOrDefault()?.SpanStart ?? file.Members[0].SpanStart;
    }

    private static string LineBreakOf(SourceText text)
    {
        var firstLine = text.Lines[0];
        string lineBreak = text.ToString(TextSpan.FromBounds(firstLine.End, firstLine.EndIncludingLineBreak));
        return lineBreak.Length > 0 ? lineBreak : "\n";
    }
}
