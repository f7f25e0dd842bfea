using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace Leakage.Analyzers.Declarations;

/// <summary>Source code as a message quotes it: on one line, and short.</summary>
internal static class Quotation
{
    private const int MaxLength = 90;

    /// <summary>Where there are ids or samples, a literal might be one of them, and is left out.</summary>
    public static string Of(SyntaxNode node, DataFiles files)
    {
        var text = new StringBuilder();
        foreach (var token in node.DescendantTokens().TakeWhile(_ => text.Length <= MaxLength))
        {
            bool isLiteral =
                token.Parent.IsKind(SyntaxKind.StringLiteralExpression)
                || token.IsKind(SyntaxKind.NumericLiteralToken)
                || token.IsKind(SyntaxKind.InterpolatedStringTextToken);
            text.Append(
                    text.Length > 0
                    && (token.HasLeadingTrivia || token.GetPreviousToken().HasTrailingTrivia)
                    && !token.IsKind(SyntaxKind.DotToken)
                        ? " "
                        : ""
                )
                .Append(isLiteral && files.HasSecrets ? "_" : token.Text.Replace('\r', ' ').Replace('\n', ' '));
        }

        return text.Length <= MaxLength ? text.ToString() : text.ToString(0, MaxLength - 3) + "...";
    }
}
