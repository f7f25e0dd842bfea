namespace Leakage.Reporting;

/// <summary>How a verdict is drawn. A sign goes with each colour, so that colour is never needed.</summary>
internal sealed record VerdictLook(string CssClass, string Sign)
{
    public static VerdictLook Of(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => new("pass", "✓"),
            Verdict.Unproven => new("unproven", "?"),
            _ => new("fail", "✕"),
        };
}
