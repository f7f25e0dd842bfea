using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.CodeFixes;

/// <summary>A helper that only hands its parameter to a marked method is one itself; its callers are then traced instead.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(MarkHelperFix))]
[Shared]
[method: ImportingConstructor]
internal sealed class MarkHelperFix() : EditingFix("Mark this helper as revealing a sum, and trace its callers", RuleIds.NotAnalysed)
{
    protected override async Task<IReadOnlyList<Edit>> EditsAsync(Document document, Diagnostic diagnostic, CancellationToken cancellation)
    {
        var helper = (await Attributes.NodeAsync(document, diagnostic, cancellation).ConfigureAwait(false))?.Ancestors().FirstOrDefault(node => node is MethodDeclarationSyntax or LocalFunctionStatementSyntax);
        if (helper is null || !diagnostic.Properties.TryGetValue(PropertyNames.PassThrough, out string? mark) || mark?.Split(' ') is not [var attribute, var parameter])
        {
            return [];
        }

        bool hasSeveral = helper.ChildNodes().OfType<ParameterListSyntax>().First().Parameters.Count > 1;
        return [await Attributes.AddAsync(document, helper, attribute, hasSeveral ? $"(Inputs = \"{parameter}\")" : "", null, cancellation).ConfigureAwait(false)];
    }
}
