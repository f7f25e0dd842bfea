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
    protected override async Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    ) =>
        [
            .. from declaration in await Attributes
                .NamedByAsync(diagnostic, document.Project, cancellation)
                .ConfigureAwait(false)
            let positional = declaration.Arguments.Arguments.Where(argument => argument.NameEquals is null).ToList()
            let count = positional.Find(argument => argument.NameColon?.Name.Identifier.ValueText == "count")
                ?? positional[positional.Count - 1]
            select new Edit(
                declaration.Document,
                new TextChange(count.Expression.Span, declaration.Count.ToString(CultureInfo.InvariantCulture)),
                Rank: declaration.Count
            ),
        ];
}
