using Leakage.Studies.Advising;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Rules;

/// <summary>
/// LEAK002, where linked executions together cost somebody more than their budget, and LEAK005, where the bounds cannot
/// tell whether they do.
/// </summary>
internal sealed class TogetherRule(Population population, Adviser adviser)
{
    /// <summary>In a larger component, only the worst cohort's executions and their greatest overlap are blamed.</summary>
    private const int SmallComponent = 12;

    public IEnumerable<Finding> Report(string rule, IEnumerable<CohortResult> worstFirst)
    {
        var byComponent = worstFirst.ToLookup(result => result.Component);
        var blamed = byComponent.ToDictionary(results => results.Key, results => Blame(results.First()));
        var breaches = worstFirst.Select(result => new Breach(result, blamed[result.Component]));
        foreach (var (worst, affected) in Breach.ByPlace(breaches, population))
        {
            var component = worst.Result.Component;
            bool isTable = worst.Executions.Any(population.IsCell);
            var cure = isTable ? new Cure.Withholding() : adviser.CureFor(component, [.. byComponent[component]]);
            var finding = worst.ToFinding(rule, Message(rule, worst, cure, affected), population, affected);
            yield return finding with
            {
                Edits = CountEdits.For(cure, population),
            };
        }
    }

    private int[] Blame(CohortResult worst)
    {
        if (worst.Component.Executions.Length <= SmallComponent)
        {
            return worst.Component.Executions;
        }

        var blamed = new SortedSet<int>(worst.Cohort.Executions);
        if (population.Overlaps.Greatest(worst.Cohort.Executions) is { } overlap)
        {
            blamed.Add(overlap.First);
            blamed.Add(overlap.Second);
        }

        return [.. blamed];
    }

    private string Message(string rule, Breach breach, Cure cure, long affected)
    {
        var result = breach.Result;
        string budget = LossPhrases.TheBudget(result);
        string verdict = rule == RuleIds.Unproven ? $"so {budget} is not proven" : $"over {budget}";
        string advice = cure is Cure.Withholding ? "" : Describe(cure, result.Component) + " ";
        return $"{LossPhrases.Loses(result, population.Who(result.Cohort))} from {Sources(breach)}, {verdict}. "
            + $"{Sharing(result)}{advice}{LossPhrases.Affected(affected)}";
    }

    private string Sources(Breach breach)
    {
        string names = population.Names(breach.Executions);
        int unnamed = breach.Result.Component.Executions.Length - breach.Executions.Length;
        if (unnamed > 0)
        {
            return $"{names} and {Words.Count(unnamed)} linked to them";
        }

        return breach.Executions.Length > 1 ? $"{names} together" : names;
    }

    /// <summary>A sentence with a space after it, or nothing.</summary>
    private string Sharing(CohortResult result)
    {
        if (population.Overlaps.Greatest(result.Cohort.Executions) is not { } pair)
        {
            return "";
        }

        string both = result.Component.Executions.Length == 2 ? "They" : population.Names([pair.First, pair.Second]);
        string larger = Words.People(population.Overlaps.LargerSizeOf(pair));
        return $"{both} share {Words.Count(pair.Shared)} of {larger} ({Words.Percent(100 * pair.Fraction)}). ";
    }

    private string Describe(Cure cure, Component component) =>
        cure switch
        {
            Cure.Growth growth => $"It passes if {Grows(growth)}{OrShares(growth)}.",
            Cure.LargerCohorts larger =>
                $"It passes if everybody over the budget is in just the same sums as at least {Words.Count(larger.Size - 1)} others: "
                    + "merge small cells, or reveal fewer sums.",
            Cure.ExactFigures when !component.MostTellingOf(component.Executions).IsSum =>
                "There are too many outcomes to compute; a discrete input with fewer values would make them exact.",
            Cure.ExactFigures =>
                "The sums are too large to convolve; a coarser Resolution or simpler weights would make them exact.",
            _ => LossPhrases.NoSizeSuffices,
        };

    private string Grows(Cure.Growth growth) =>
        growth.Cohorts is [var only]
            ? $"{population.Who(only)} grows from {Words.Count(only.Size)} to {Words.People(growth.Size)}"
            : $"each of {Words.List([.. growth.Cohorts.Select(population.Who)])} grows to {Words.People(growth.Size)}";

    private static string OrShares(Cure.Growth growth) =>
        growth.SharedInstead is { } shared ? $", or if the two keep their sizes and share {Words.People(shared)}" : "";
}
