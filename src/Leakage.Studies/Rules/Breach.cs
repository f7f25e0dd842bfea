using System.Globalization;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Rules;

/// <summary>A result that breaks a rule, and the executions that are to blame.</summary>
internal sealed record Breach(CohortResult Result, int[] Executions)
{
    /// <summary>
    /// One finding stands at each place in the source. It names the worst breach there, and how many people are
    /// affected by all of them.
    /// </summary>
    public static IEnumerable<(Breach Worst, long Affected)> ByPlace(
        IEnumerable<Breach> worstFirst,
        Population population
    )
    {
        var places = worstFirst.GroupBy(breach => population.Study.Executions[breach.Where(population).Max()].Site);
        foreach (var here in places)
        {
            var cohorts = here.Select(breach => breach.Result.Cohort).Distinct();
            yield return (here.First(), cohorts.Sum(cohort => cohort.Size));
        }
    }

    /// <summary>The finding, with the result's figures as its properties.</summary>
    public Finding ToFinding(
        string rule,
        string message,
        Population population,
        long affected,
        long? required = null
    ) => population.FindingAt(rule, Where(population), message) with { Properties = Figures(affected, required) };

    /// <summary>What takes only other projects' executions is reported where this project joins in.</summary>
    private int[] Where(Population population) =>
        Array.Exists(Executions, population.IsLocal) ? Executions : Result.Component.Executions;

    private EquatableArray<(string Name, string Value)> Figures(long affected, long? required)
    {
        var figures = new List<(string, string)>();
        Add(PropertyNames.LossBits, Result.Loss.Estimate.Bits);
        Add(PropertyNames.LowerBits, Result.Loss.Estimate.Lower);
        Add(PropertyNames.UpperBits, Result.Loss.Estimate.Upper);
        Add(PropertyNames.LossPercent, Result.LossPercent);
        Add(PropertyNames.BudgetBits, Result.BudgetBits);
        Add(PropertyNames.RequiredParticipants, required);
        Add(PropertyNames.PeopleAffected, affected);
        return [.. figures];

        void Add(string name, double? figure)
        {
            if (figure is { } value && !double.IsNaN(value))
            {
                figures.Add((name, value.ToString("G12", CultureInfo.InvariantCulture)));
            }
        }
    }
}
