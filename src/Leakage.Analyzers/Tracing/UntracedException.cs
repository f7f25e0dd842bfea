namespace Leakage.Analyzers.Tracing;

/// <summary>A refusal that knows which expression stopped the tracing.</summary>
internal sealed class UntracedException(string? rule, string message, SyntaxNode node) : RefusalException(rule, message)
{
    public SyntaxNode Node => node;

    /// <summary>The reason continues a sentence whose subject is the expression.</summary>
    public static UntracedException At(IOperation operation, string reason) =>
        new(RuleIds.NotAnalysed, reason, operation.Syntax);

    public static UntracedException OverLimit(string what, long limit, SyntaxNode node) =>
        new(RuleIds.Limit, Limits.Exceeded(what, limit).Message, node);
}
