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
    public const string Invalid = "LEAK100";
    public const string BadFile = "LEAK101";
    public const string Limit = "LEAK102";
}

/// <summary>The keys of Diagnostic.Properties.</summary>
internal static class PropertyNames
{
    public const string LossBits = "lossBits";
    public const string LowerBits = "lowerBits";
    public const string UpperBits = "upperBits";
    public const string LossPercent = "lossPercent";
    public const string BudgetBits = "budgetBits";
    public const string RequiredParticipants = "requiredParticipants";
    public const string PeopleAffected = "peopleAffected";

    /// <summary>For fixes: a line "count position path" for each attribute to change.</summary>
    public const string Edits = "edits";

    /// <summary>For fixes: a name for the [Execution] that could declare a call.</summary>
    public const string Declarable = "declarable";

    /// <summary>For fixes: "attribute parameter" where the method around the call only passes a parameter through.</summary>
    public const string PassThrough = "passThrough";
}
