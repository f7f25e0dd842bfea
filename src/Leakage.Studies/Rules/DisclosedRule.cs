using Leakage.Studies.Advising;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Rules;

/// <summary>LEAK003: somebody's input can be computed exactly.</summary>
internal sealed class DisclosedRule(Population population, Recipes recipes)
{
    public IEnumerable<Finding> Report(IEnumerable<CohortResult> worstFirst)
    {
        var breaches = worstFirst.Select(result => new Breach(result, recipes.Of(result).Executions));
        return Breach.ByPlace(breaches, population).Select(place => Describe(place.Worst, place.Affected));
    }

    private Finding Describe(Breach breach, long affected)
    {
        var result = breach.Result;
        string help = result.Loss.NeedsColluders ? $" with {LossPhrases.Colluders(result)}" : "";
        string how = recipes.Of(result).Text is { } recipe
            ? $": {recipe}"
            : $" from {population.Names(breach.Executions)} and the sums that overlap them";
        string message =
            $"The input of {population.Who(result.Cohort)} can be computed exactly{help}{how}. "
            + LossPhrases.Affected(affected);
        return breach.ToFinding(RuleIds.Disclosed, message, population, affected);
    }
}
