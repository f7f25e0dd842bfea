using Leakage.Studies.Cohorts;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Rules;

/// <summary>LEAK007: no budget governs somebody in an execution of this project.</summary>
internal sealed class NoBudgetRule(Population population)
{
    public IEnumerable<Finding> Check(IEnumerable<CohortResult> worstFirst)
    {
        var breaches = worstFirst.Where(result => result.Cohort.Budgets.Count == 0).SelectMany(BreachesOf);
        return Breach.ByPlace(breaches, population).Select(place => Describe(place.Worst, place.Affected));
    }

    private IEnumerable<Breach> BreachesOf(CohortResult result) =>
        result.Cohort.Executions.Where(population.IsLocal).Select(execution => new Breach(result, [execution]));

    private Finding Describe(Breach breach, long affected)
    {
        var result = breach.Result;
        string linked = result.Component.Executions.Length > 1 ? " from it and the sums linked to it" : "";
        string message =
            $"{population.Names(breach.Executions)} has no budget. "
            + $"{LossPhrases.Loses(result, population.Who(result.Cohort))}{linked}. "
            + "Add [LossBudget] to the method, the type or the assembly.";
        return breach.ToFinding(RuleIds.NoBudget, message, population, affected);
    }
}
