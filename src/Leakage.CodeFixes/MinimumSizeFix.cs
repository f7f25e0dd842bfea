using System.Composition;
using System.Globalization;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace Leakage.CodeFixes;

/// <summary>Writes the MinimumSize with which the engine has found a table to pass. The program must then leave those cells out.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(MinimumSizeFix))]
[Shared]
[method: ImportingConstructor]
internal sealed class MinimumSizeFix()
    : EditingFix(
        "Leave out the small cells with MinimumSize",
        RuleIds.OverBudgetAlone,
        RuleIds.OverBudgetTogether,
        RuleIds.Disclosed,
        RuleIds.Unproven
    )
{
    private const string Option = "MinimumSize";

    public override async Task<IReadOnlyList<Edit>> EditsAsync(
        Document document,
        Diagnostic diagnostic,
        CancellationToken cancellation
    )
    {
        var edits = FixData.Read(diagnostic.Properties).MinimumSizeEdits;
        var attributes = await EditedAttributes.FindAsync(edits, document.Project, cancellation).ConfigureAwait(false);
        return [.. attributes.Select(SetMinimumSize)];
    }

    private static Edit SetMinimumSize(EditedAttribute attribute)
    {
        var arguments = attribute.Arguments.Arguments;
        string size = attribute.Count.ToString(CultureInfo.InvariantCulture);
        var existing = arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == Option);
        var change = existing is null
            ? new TextChange(new TextSpan(arguments.Span.End, 0), $", {Option} = {size}")
            : new TextChange(existing.Expression.Span, size);
        return new Edit(attribute.Document, change, Rank: attribute.Count);
    }
}
