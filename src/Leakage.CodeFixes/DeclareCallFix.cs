using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.CodeFixes;

/// <summary>Only the user knows who is in an untraced call, so the fix lists no sets, which is refused until they do.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(DeclareCallFix))]
[Shared]
[method: ImportingConstructor]
internal sealed class DeclareCallFix() : EditingFix("Declare this call with an [Execution] to fill in", RuleIds.NotAnalysed)
{
    protected override async Task<IReadOnlyList<Edit>> EditsAsync(Document document, Diagnostic diagnostic, CancellationToken cancellation)
    {
        if (!diagnostic.Properties.TryGetValue(PropertyNames.Declarable, out string? name) || diagnostic.Properties.ContainsKey(PropertyNames.PassThrough)
            || (await Attributes.NodeAsync(document, diagnostic, cancellation).ConfigureAwait(false))?.Ancestors()
                .FirstOrDefault(node => node is BaseMethodDeclarationSyntax or LocalFunctionStatementSyntax or AccessorDeclarationSyntax) is not { } method)
        {
            return [];
        }

        var edit = await Attributes.AddAsync(document, method, "Execution", $"(\"{name}\")", "Add the names of the sets in this sum.", cancellation).ConfigureAwait(false);
        return [edit with { Key = diagnostic.Location.SourceSpan.ToString() }];
    }
}
