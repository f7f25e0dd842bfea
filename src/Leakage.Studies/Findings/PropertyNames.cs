namespace Leakage.Studies.Findings;

/// <summary>The keys under which a diagnostic's properties give its figures.</summary>
internal static class PropertyNames
{
    public const string LossBits = "lossBits";
    public const string LowerBits = "lowerBits";
    public const string UpperBits = "upperBits";
    public const string LossPercent = "lossPercent";
    public const string BudgetBits = "budgetBits";
    public const string RequiredParticipants = "requiredParticipants";
    public const string RequiredNoise = "requiredNoise";
    public const string PeopleAffected = "peopleAffected";
}
