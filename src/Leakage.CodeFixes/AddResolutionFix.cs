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
    public override async Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    )
    {
        var attributes = await EditedAttributes
            .FindAsync(diagnostic, document.Project, cancellation)
            .ConfigureAwait(false);
        return [.. attributes.Select(AppendResolution)];
    }

    private static Edit AppendResolution(EditedAttribute attribute)
    {
        var end = new TextSpan(attribute.Arguments.Arguments.Span.End, 0);
        return new Edit(
            attribute.Document,
            new TextChange(end, ", Resolution = 0 /* the smallest difference that matters */")
        );
    }
}
