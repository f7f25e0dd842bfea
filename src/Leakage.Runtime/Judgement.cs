using Leakage.Engine;

namespace Leakage.Runtime;

/// <summary>Why a sum may not be opened.</summary>
public enum RefusalReason
{
    /// <summary>Somebody would lose more than their budget.</summary>
    OverBudget,

    /// <summary>Somebody's value could be computed exactly.</summary>
    Disclosed,

    /// <summary>A loss is only known to lie in a range, and the budget is inside it.</summary>
    Unproven,

    /// <summary>The sums are too many, or their weights too far apart, to be judged.</summary>
    Limit,
}

/// <summary>What opening a sum would cost, together with all earlier ones. It holds no id and no value.</summary>
public sealed class Judgement
{
    internal Judgement(Loss worstLoss, double budgetBits)
    {
        WorstLoss = worstLoss;
        BudgetBits = budgetBits;
    }

    /// <summary>Whether everybody is proven to stay within every budget.</summary>
    public bool IsWithinBudget => Reason is null;

    /// <summary>Null for a sum that may be opened.</summary>
    public RefusalReason? Reason { get; internal init; }

    /// <summary>
    /// The loss of whoever is worst off against their budget, among the people in this sum and in the earlier ones that
    /// shared people link to it. It counts all of those sums.
    /// </summary>
    public Loss WorstLoss { get; }

    /// <summary>The budget that <see cref="WorstLoss"/> is held against.</summary>
    public double BudgetBits { get; }

    /// <summary>How many people are not proven to stay within budget.</summary>
    public long PeopleAffected { get; internal init; }

    /// <summary>The names of the earlier releases that a refusal rests on, oldest first.</summary>
    public IReadOnlyList<string> EarlierReleases { get; internal init; } = [];

    /// <summary>For <see cref="RefusalReason.Limit"/>: a sentence that states the limit.</summary>
    internal string? Limit { get; init; }
}
