using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.CodeFixes;

/// <summary>Both cures are in one provider, since <c>dotnet format</c> applies only one for each rule.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(UntracedCallFix))]
[Shared]
[method: ImportingConstructor]
internal sealed class UntracedCallFix()
    : EditingFix("Declare this call with an [Execution] to fill in", RuleIds.NotAnalysed)
{
    public override async Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    )
    {
        var data = FixData.Read(diagnostic.Properties);
        var around = await NodesAroundAsync(document, diagnostic, cancellation).ConfigureAwait(false);
        if (data.ExecutionName is null || around.FirstOrDefault(IsMethod) is not { } method)
        {
            return [];
        }

        // A helper that only hands its parameter to a marked method is one itself.
        if (data.PassThrough is { } helper)
        {
            bool hasSeveralParameters = method.ChildNodes().OfType<ParameterListSyntax>().First().Parameters.Count > 1;
            var mark = new NewAttribute(
                helper.Attribute,
                hasSeveralParameters ? $"(Inputs = \"{helper.Parameter}\")" : ""
            );
            return [await mark.AddToAsync(document, method, cancellation).ConfigureAwait(false)];
        }

        // Only the user knows who is in the sum, so no sets are listed, which is refused until they are.
        var execution = new NewAttribute(
            "Execution",
            $"(\"{data.ExecutionName}\")",
            "Add the names of the sets in this sum."
        );
        var edit = await execution.AddToAsync(document, method, cancellation).ConfigureAwait(false);

        // Each call in a method needs an attribute of its own, so their edits must not be merged.
        return [edit with { Key = diagnostic.Location.SourceSpan.ToString() }];
    }

    protected override string TitleFor(Diagnostic diagnostic) =>
        FixData.Read(diagnostic.Properties).PassThrough is null
            ? base.TitleFor(diagnostic)
            : "Mark this helper as revealing a sum, and trace its callers";

    private static bool IsMethod(SyntaxNode node) =>
        node is BaseMethodDeclarationSyntax or LocalFunctionStatementSyntax or AccessorDeclarationSyntax;
}
