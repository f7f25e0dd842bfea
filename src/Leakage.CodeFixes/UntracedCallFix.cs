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
    protected override string TitleFor(Diagnostic diagnostic) =>
        diagnostic.Properties.ContainsKey(PropertyNames.PassThrough)
            ? "Mark this helper as revealing a sum, and trace its callers"
            : base.TitleFor(diagnostic);

    protected override async Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    )
    {
        if (
            !diagnostic.Properties.TryGetValue(PropertyNames.Declarable, out string? name)
            || (await Attributes.NodeAsync(document, diagnostic, cancellation).ConfigureAwait(false))
                ?.Ancestors()
                .FirstOrDefault(node =>
                    node is BaseMethodDeclarationSyntax or LocalFunctionStatementSyntax or AccessorDeclarationSyntax
                )
                is not { } method
        )
        {
            return [];
        }

        // A helper that only hands its parameter to a marked method is one itself.
        if (
            diagnostic.Properties.TryGetValue(PropertyNames.PassThrough, out string? mark)
            && mark?.Split(' ') is [var attribute, var parameter]
        )
        {
            bool hasSeveral = method.ChildNodes().OfType<ParameterListSyntax>().First().Parameters.Count > 1;
            return
            [
                await Attributes
                    .AddAsync(
                        document,
                        method,
                        attribute,
                        hasSeveral ? $"(Inputs = \"{parameter}\")" : "",
                        null,
                        cancellation
                    )
                    .ConfigureAwait(false),
            ];
        }

        // Only the user knows who is in the sum, so no sets are listed, which is refused until they are.
        var edit = await Attributes
            .AddAsync(
                document,
                method,
                "Execution",
                $"(\"{name}\")",
                "Add the names of the sets in this sum.",
                cancellation
            )
            .ConfigureAwait(false);
        return [edit with { Key = diagnostic.Location.SourceSpan.ToString() }];
    }
}
