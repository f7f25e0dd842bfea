using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.CodeFixes;

/// <summary>Only the user knows the unit, so the fix writes 0, which is refused until they replace it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(AddResolutionFix))]
[Shared]
[method: ImportingConstructor]
internal sealed class AddResolutionFix() : EditingFix("Add a Resolution to fill in", RuleIds.NoResolution)
{
    protected override async Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    ) =>
        [
            .. (await Attributes.NamedByAsync(diagnostic, document.Project, cancellation).ConfigureAwait(false)).Select(
                declaration => new Edit(
                    declaration.Document,
                    new TextChange(
                        new TextSpan(declaration.Arguments.Arguments.Span.End, 0),
                        ", Resolution = 0 /* the smallest difference that matters */"
                    )
                )
            ),
        ];
}
