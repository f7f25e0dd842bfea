namespace Leakage.Analyzers.Tracing;

/// <summary>What a message recommends.</summary>
internal enum Cure
{
    /// <summary>The people are not declared.</summary>
    Declare,

    /// <summary>The people are chosen at run time.</summary>
    Ledger,

    /// <summary>The sum is not of the inputs times constants.</summary>
    Linear,

    /// <summary>The people change.</summary>
    Freeze,

    /// <summary>The code has a shape that is not followed.</summary>
    Rewrite,
}

/// <summary>Why a value is not known. It is reported only if a sum turns out to depend on that value.</summary>
/// <param name="node">The expression that stopped the tracing.</param>
/// <param name="text">Continues a sentence whose subject is that expression.</param>
/// <param name="cure">What to recommend.</param>
internal sealed class Reason(SyntaxNode node, string text, Cure cure)
{
    public SyntaxNode Node => node;

    public string Text => text;

    public Cure Cure => cure;

    /// <summary>The variable or member that the text is about. The message then stands where the sum mentions it.</summary>
    public ISymbol? Symbol { get; init; }

    /// <summary>A whole message, under a rule of its own, that is reported in place of the text.</summary>
    public RefusalException? Refusal { get; init; }

    public static Reason RunTime(IOperation operation) =>
        new(operation.Syntax, "is known only at run time", Cure.Ledger);

    public static Reason NotFollowed(IOperation operation, string text) => new(operation.Syntax, text, Cure.Rewrite);

    public static Reason NotLinear(IOperation operation, string text = "is not linear in one person's input") =>
        new(operation.Syntax, text, Cure.Linear);

    public static Reason Refused(IOperation operation, RefusalException refusal) =>
        new(operation.Syntax, "", Cure.Rewrite) { Refusal = refusal };

    public static Reason OverLimit(IOperation operation, string what, long limit) =>
        Refused(operation, Limits.Exceeded(what, limit));
}
