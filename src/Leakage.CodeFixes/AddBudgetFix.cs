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
    protected override async Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    ) =>
        (await Attributes.NodeAsync(document, diagnostic, cancellation).ConfigureAwait(false))
            ?.Ancestors()
            .FirstOrDefault(node =>
                node is TypeDeclarationSyntax { Identifier.Text.Length: > 0 } or CompilationUnitSyntax
            )
            is { } scope
            ?
            [
                await Attributes
                    .AddAsync(
                        document,
                        scope,
                        "LossBudget",
                        "(Bits = 0)",
                        "Replace 0 with the loss that you accept.",
                        cancellation
                    )
                    .ConfigureAwait(false),
            ]
            : [];
}
