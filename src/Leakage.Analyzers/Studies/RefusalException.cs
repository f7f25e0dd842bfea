namespace Leakage.Analyzers.Studies;

/// <summary>Stops reading one declaration or call. Whoever catches it reports it, at its own place unless it names a node.</summary>
internal sealed class RefusalException(string? rule, string message, SyntaxNode? node = null) : Exception(message)
{
    /// <summary>Null where the cause has been reported already, as an error.</summary>
    public string? Rule => rule;

    public SyntaxNode? Node => node;

    public static RefusalException Reported() => new(null, "");

    public static RefusalException Invalid(string message) => new(RuleIds.Invalid, message);

    /// <summary>The reason continues a sentence whose subject is the expression.</summary>
    public static RefusalException Untraced(IOperation operation, string reason) =>
        new(RuleIds.NotAnalysed, reason, operation.Syntax);
}
