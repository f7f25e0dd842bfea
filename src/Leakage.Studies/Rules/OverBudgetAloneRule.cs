using Leakage.Studies.Advising;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Studies.Rules;

/// <summary>LEAK001: one execution by itself costs somebody more than their budget.</summary>
internal sealed class OverBudgetAloneRule(
    Population population,
    SingleExecutions singles,
    RequiredSizes requiredSizes,
    WeightLimits weights
)
{
    /// <summary>Stands in for a budget of 0 in a division.</summary>
    private const double TinyBudget = 1e-300;

    public IEnumerable<Finding> Report(IEnumerable<CohortResult> worstFirst)
    {
        var breaches = worstFirst
            .SelectMany(result => result.FailsAlone.Select(execution => new Breach(result, [execution])))
            .OrderByDescending(Excess);
        return Breach.ByPlace(breaches, population).Select(place => Describe(place.Worst, place.Affected));
    }

    /// <summary>The logarithm of loss over budget, rounded so that equal losses tie on every machine.</summary>
    private double Excess(Breach breach)
    {
        double bits = Alone(breach).Loss.Estimate.Bits;
        return Math.Round(Math.Log(bits / Math.Max(breach.Result.BudgetBits, TinyBudget)), 6);
    }

    /// <summary>The result as it would be with no execution but the breach's.</summary>
    private CohortResult Alone(Breach breach)
    {
        var together = breach.Result;
        var loss = singles.LossOf(together.Component, breach.Executions[0], together.Cohort, together.Budget!);
        return new CohortResult(together.Component, together.Cohort, together.Budget, loss);
    }

    private Finding Describe(Breach together, long affected)
    {
        var result = Alone(together);
        int execution = together.Executions[0];
        long present = population.Participants[execution] ?? 0;
        var heavy = weights.Find(result, execution);
        long? required = heavy is null ? requiredSizes.Participants(result, execution) : null;
        string cure = heavy is null ? Needs(result, execution, required, present) : Lighten(result, heavy);
        string message =
            $"{LossPhrases.Loses(result, population.Who(result.Cohort))} from {Source(execution)}, "
            + $"over {LossPhrases.TheBudget(result)}. {cure} {LossPhrases.Affected(affected)}";

        var breach = together with { Result = result };
        var finding = breach.ToFinding(RuleIds.OverBudgetAlone, message, population, affected, required);
        if (required is null)
        {
            return finding;
        }

        return finding with
        {
            Edits = CountEdits.ToAdd(required.Value - present, result.Cohort, population),
        };
    }

    private Revealed RevealsOf(int execution) => population.Study.Executions[execution].Output.Reveals;

    /// <summary>A call that only sums a function of the values is judged as their statistic, which its name does not say.</summary>
    private string Source(int execution)
    {
        string name = population.Names([execution]);
        return RevealsOf(execution) == Revealed.Sum ? name : $"{name}, judged as a {RevealsOf(execution).Label()}";
    }

    private string Needs(CohortResult result, int execution, long? required, long present)
    {
        if (required is null)
        {
            return LossPhrases.NoSizeSuffices;
        }

        bool areUnlike = singles.SumOf(result.Component, execution).Parts.Count > 1;
        string like = areUnlike ? $", the new ones like {population.Who(result.Cohort)}" : "";
        return $"The {RevealsOf(execution).Label()} needs at least {Words.Count(required.Value)} participants{like}, and has {Words.Count(present)}.";
    }

    private string Lighten(CohortResult result, WeightLimit limit)
    {
        string cure =
            $"The cause is their weight of {Words.Number(limit.Weight)}: "
            + $"the greatest weight with which they pass is {Words.Number(limit.Greatest)}.";
        if (limit.OthersPass)
        {
            return cure;
        }

        long? alike = requiredSizes.LeastAlike(result);
        string equal = alike is null ? "" : $"; even equal weights take {Words.People(alike.Value)}";
        return $"{cure} Others would then be over the budget{equal}.";
    }
}
