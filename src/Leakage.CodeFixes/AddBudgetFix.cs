using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leakage.CodeFixes;

/// <summary>What is acceptable is the user's decision, so the fix writes a budget that no sum meets.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(AddBudgetFix))]
[Shared]
[method: ImportingConstructor]
internal sealed class AddBudgetFix() : EditingFix("Add a budget to fill in", RuleIds.NoBudget)
{
    public override async Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    )
    {
        var around = await NodesAroundAsync(document, diagnostic, cancellation).ConfigureAwait(false);
        if (around.FirstOrDefault(CanHoldBudget) is not { } scope)
        {
            return [];
        }

        var budget = new NewAttribute("LossBudget", "(Bits = 0)", "Replace 0 with the loss that you accept.");
        return [await budget.AddToAsync(document, scope, cancellation).ConfigureAwait(false)];
    }

    /// <summary>An extension block is a type declaration without a name, and takes no attributes.</summary>
    private static bool CanHoldBudget(SyntaxNode node) =>
        node is TypeDeclarationSyntax { Identifier.Text.Length: > 0 } or CompilationUnitSyntax;
}
