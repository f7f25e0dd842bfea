using System.Composition;
using System.Globalization;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.CodeFixes;

/// <summary>Writes the count that the engine has found to pass. EnsureParticipants then holds the program to it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(RaiseCountFix))]
[Shared]
[method: ImportingConstructor]
internal sealed class RaiseCountFix()
    : EditingFix(
        "Raise the declared count to the least that passes",
        RuleIds.OverBudgetAlone,
        RuleIds.OverBudgetTogether,
        RuleIds.Unproven
    )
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
        return [.. attributes.Select(ReplaceCount)];
    }

    private static Edit ReplaceCount(EditedAttribute attribute)
    {
        var positional = attribute.Arguments.Arguments.Where(argument => argument.NameEquals is null).ToList();
        var named = positional.Find(argument => argument.NameColon?.Name.Identifier.ValueText == "count");
        var count = named ?? positional[positional.Count - 1];
        var change = new TextChange(count.Expression.Span, attribute.Count.ToString(CultureInfo.InvariantCulture));
        return new Edit(attribute.Document, change, Rank: attribute.Count);
    }
}
