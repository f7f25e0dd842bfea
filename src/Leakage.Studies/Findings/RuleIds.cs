namespace Leakage.Studies.Findings;

/// <summary>Also compiled into the code fixes.</summary>
internal static class RuleIds
{
    public const string OverBudgetAlone = "LEAK001";
    public const string OverBudgetTogether = "LEAK002";
    public const string Disclosed = "LEAK003";
    public const string Overlap = "LEAK004";
    public const string Unproven = "LEAK005";
    public const string NotAnalysed = "LEAK006";
    public const string NoBudget = "LEAK007";
    public const string NoResolution = "LEAK008";
    public const string InDoubt = "LEAK009";
    public const string Dependent = "LEAK010";
    public const string Unused = "LEAK011";
    public const string Invalid = "LEAK100";
    public const string BadFile = "LEAK101";
    public const string Limit = "LEAK102";
}
