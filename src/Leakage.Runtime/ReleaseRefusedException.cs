using Leakage.Engine;
using Leakage.Studies.Common;

namespace Leakage.Runtime;

/// <summary>A sum may not be opened, and nothing was recorded. It holds no id and no value.</summary>
public sealed class ReleaseRefusedException : Exception
{
    private readonly Judgement judgement;

    internal ReleaseRefusedException(string quantity, string name, Judgement judgement)
        : base($"The sum '{name}' of {quantity} is refused. {Explain(judgement)}")
    {
        Quantity = quantity;
        Name = name;
        this.judgement = judgement;
    }

    /// <summary>The policy's quantity.</summary>
    public string Quantity { get; }

    /// <summary>The name of the sum that was asked for.</summary>
    public string Name { get; }

    /// <summary>Why it is refused.</summary>
    public RefusalReason Reason => judgement.Reason!.Value;

    /// <inheritdoc cref="Judgement.WorstLoss"/>
    public Loss Loss => judgement.WorstLoss;

    /// <summary>The budget that <see cref="Loss"/> is held against.</summary>
    public double BudgetBits => judgement.BudgetBits;

    /// <inheritdoc cref="Judgement.PeopleAffected"/>
    public long PeopleAffected => judgement.PeopleAffected;

    /// <inheritdoc cref="Judgement.EarlierReleases"/>
    public IReadOnlyList<string> EarlierReleases => judgement.EarlierReleases;

    private static string Explain(Judgement judgement)
    {
        if (judgement.Limit is { } limit)
        {
            return limit;
        }

        var earlier = judgement.EarlierReleases;
        string cause = earlier.Count == 0 ? "By itself" : $"Together with {Words.Names(earlier)}";
        string affected = judgement.PeopleAffected == 1 ? "is affected" : "are affected";
        return $"{cause}, {Harm(judgement)}. {Words.People(judgement.PeopleAffected)} {affected}.";
    }

    private static string Harm(Judgement judgement)
    {
        var loss = judgement.WorstLoss;
        string budget = $"the budget of {Words.Bits(judgement.BudgetBits)}";
        string amount =
            loss.Method == LossMethod.Bounds ? $"at least {Words.Bits(loss.LowerBits)}" : Words.Bits(loss.Bits);
        return judgement.Reason switch
        {
            RefusalReason.Disclosed => "it would let somebody's value be computed exactly",
            RefusalReason.Unproven =>
                $"it could cost somebody up to {Words.Bits(loss.UpperBits)}, so {budget} is not proven",
            _ => $"it would cost somebody {amount}, over {budget}",
        };
    }
}
