using System.Globalization;
using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;

namespace Leakage.Studies.Assessing;

/// <summary>Words the findings about losses: one for each place and rule, naming the worst cohort and how many are affected.</summary>
internal sealed class LossFindings(
    Population population,
    SingleExecutions singles,
    Recipes recipes,
    Overlaps overlaps,
    CancellationToken cancellation
)
{
    /// <summary>In a larger component a finding stands on the worst cohort's own executions and their greatest overlap.</summary>
    private const int SmallComponent = 12;

    private readonly Advice advice = new(population, singles, cancellation);

    /// <param name="results">The worst first.</param>
    public IEnumerable<Finding> Of(IReadOnlyList<Result> results)
    {
        // A cohort gets the first rule that applies to it under any of its budgets.
        var byRule = results
            .Until(cancellation)
            .Where(result => RuleOf(result) is not null)
            .GroupBy(result => result.Cohort)
            .SelectMany(same =>
                same.GroupBy(RuleOf)
                    .OrderBy(rule => rule.Key == RuleIds.Disclosed ? "" : rule.Key, StringComparer.Ordinal)
                    .First()
            )
            .OrderByDescending(result => result.Severity)
            .ToLookup(RuleOf);
        return
        [
            .. ByPlace(byRule[RuleIds.Disclosed].Select(result => (result, recipes.Of(result).Executions)), Disclosed),
            .. ByPlace(
                byRule[RuleIds.OverBudgetAlone]
                    .SelectMany(result => result.FailsAlone.Select(execution => (result, new[] { execution })))
                    .OrderByDescending(found =>
                        Math.Round(
                            Math.Log(
                                Alone(found.result, found.Item2[0]).Estimate.Bits
                                    / Math.Max(found.result.BudgetBits, 1e-300)
                            ),
                            6
                        )
                    ),
                OverBudgetAlone
            ),
            .. Together(byRule[RuleIds.OverBudgetTogether], RuleIds.OverBudgetTogether),
            .. Together(byRule[RuleIds.Unproven], RuleIds.Unproven),
            .. ByPlace(
                results
                    .Until(cancellation)
                    .Where(result => result.Cohort.Budgets.Count == 0)
                    .SelectMany(result =>
                        result.Cohort.Executions.Where(IsLocal).Select(execution => (result, new[] { execution }))
                    ),
                NoBudget
            ),
        ];
    }

    /// <summary>For the worst execution of a cohort that has LEAK001.</summary>
    public long? RequiredParticipants(Result result) =>
        result.FailsAlone is [int execution, ..] ? Required(result, execution) : null;

    private static string? RuleOf(Result result) =>
        result.Outcome.Disclosure is not null
            ? RuleIds.Disclosed
            : result.Verdict switch
            {
                Verdict.Fail => result.FailsAlone.Count > 0 ? RuleIds.OverBudgetAlone : RuleIds.OverBudgetTogether,
                Verdict.Unproven when result.Budget is not null && !double.IsNaN(result.BudgetBits) => RuleIds.Unproven,
                _ => null,
            };

    private static string Loses(Result result)
    {
        var (estimate, budget) = (result.Outcome.Estimate, result.Budget);
        string amount =
            estimate.Method != LossMethod.Bounds || Words.Number(estimate.Lower) == Words.Number(estimate.Upper)
                ? Words.Bits(estimate.Bits) + (result.LossPercent is { } percent ? $" ({Words.Percent(percent)})" : "")
            : double.IsInfinity(estimate.Upper) ? $"at least {Words.Bits(estimate.Lower)}, with no upper bound known,"
            : $"between {Words.Number(estimate.Lower)} and {Words.Bits(estimate.Upper)}";
        return (result.Outcome.Targets > 1 ? $"lose {amount}" : $"loses {amount}")
            + (result.Metric == LossMetric.MinEntropy ? " of min-entropy" : "")
            + (budget?.Colluders > 0 ? $", with {Words.Counted(budget.Colluders, "colluder", "colluders")}," : "");
    }

    private static string TheBudget(Result result) =>
        $"the budget of {Words.Bits(result.BudgetBits)}{(result.Budget is { Percent: { } percent } budget && !(budget.Bits <= result.BudgetBits) ? $" ({Words.Percent(percent)})" : "")}";

    private static EquatableArray<(string, string)> Figures(Result result, long affected, long? required)
    {
        (string Name, double? Value)[] figures =
        [
            (PropertyNames.LossBits, result.Outcome.Estimate.Bits),
            (PropertyNames.LowerBits, result.Outcome.Estimate.Lower),
            (PropertyNames.UpperBits, result.Outcome.Estimate.Upper),
            (PropertyNames.LossPercent, result.LossPercent),
            (PropertyNames.BudgetBits, result.BudgetBits),
            (PropertyNames.RequiredParticipants, required),
            (PropertyNames.PeopleAffected, affected),
        ];
        return
        [
            .. figures
                .Where(figure => figure.Value is { } value && !double.IsNaN(value))
                .Select(figure => (figure.Name, figure.Value!.Value.ToString("G12", CultureInfo.InvariantCulture))),
        ];
    }

    private static string Affected(long people) => $"{Words.People(people)} {(people == 1 ? "is" : "are")} affected.";

    private bool IsLocal(int execution) => population.Study.Executions[execution].Site >= 0;

    private string Subject(Result result) =>
        result.Outcome.Targets > 1
            ? $"Any {Words.Count(result.Outcome.Targets)} of {population.Who(result.Cohort)} together"
        : result.Cohort.Size > 1 ? $"Each of {population.Who(result.Cohort)}"
        : population.Who(result.Cohort);

    private CohortLoss Alone(Result result, int execution) =>
        singles.Outcome(result.Component, execution, result.Cohort, result.Budget!);

    private long? Required(Result result, int execution) =>
        population.Participants[execution]
        + singles.Shortfall(result.Component, execution, result.Cohort, result.Budget!);

    /// <summary>What takes only other projects' executions is reported where this project joins in.</summary>
    private Finding At(string rule, Result result, int[] executions, string message) =>
        population.At(rule, Array.Exists(executions, IsLocal) ? executions : result.Component.Executions, message);

    /// <param name="found">The worst first, each with the executions that it concerns.</param>
    /// <param name="describe">Given the worst at a place, and the number of people affected there.</param>
    private IEnumerable<Finding> ByPlace(
        IEnumerable<(Result Result, int[] Executions)> found,
        Func<Result, int[], long, Finding> describe
    ) =>
        found
            .GroupBy(one =>
                population
                    .Study
                    .Executions[
                        (Array.Exists(one.Executions, IsLocal) ? one.Executions : one.Result.Component.Executions).Max()
                    ]
                    .Site
            )
            .Select(place =>
                describe(
                    place.First().Result,
                    place.First().Executions,
                    place.Select(one => one.Result.Cohort).Distinct().Sum(cohort => cohort.Size)
                )
            );

    private Finding Disclosed(Result result, int[] executions, long affected)
    {
        string how = recipes.Of(result).Text is { } recipe
            ? $": {recipe}"
            : $" from {population.Names(executions)} and the sums that overlap them";
        string colluders = result.Outcome.NeedsColluders
            ? $" with {Words.Counted(result.Budget!.Colluders, "colluder", "colluders")}"
            : "";
        return At(
            RuleIds.Disclosed,
            result,
            executions,
            $"The input of {population.Who(result.Cohort)} can be computed exactly{colluders}{how}. {Affected(affected)}"
        ) with
        {
            Properties = Figures(result, affected, null),
        };
    }

    private Finding OverBudgetAlone(Result together, int[] executions, long affected)
    {
        int execution = executions[0];
        var result = new Result(together.Component, together.Cohort, together.Budget, Alone(together, execution));
        long? required = Required(result, execution);
        long present = population.Participants[execution] ?? 0;
        string like =
            singles.Parts(result.Component, execution, result.Cohort).Parts.Length > 1
                ? $", the new ones like {population.Who(result.Cohort)}"
                : "";
        string cure = required is { } count
            ? $"The sum needs at least {Words.Count(count)} participants{like}, and has {Words.Count(present)}."
            : "No number of participants meets this budget.";
        return At(
            RuleIds.OverBudgetAlone,
            result,
            executions,
            $"{Subject(result)} {Loses(result)} from {population.Names(executions)}, over {TheBudget(result)}. {cure} {Affected(affected)}"
        ) with
        {
            Properties = Figures(result, affected, required),
            Edits = required is null ? [] : [.. Advice.Edits(population, result.Cohort, required.Value - present)],
        };
    }

    private IEnumerable<Finding> Together(IEnumerable<Result> results, string rule)
    {
        var byComponent = results
            .GroupBy(result => result.Component.Executions)
            .ToDictionary(same => same.Key, same => same.ToList());
        var involved = byComponent.ToDictionary(
            pair => pair.Key,
            pair =>
                pair.Key.Length <= SmallComponent
                    ? pair.Key
                    :
                    [
                        .. pair.Value[0]
                            .Cohort.Executions.Union(
                                overlaps.Greatest(pair.Value[0].Cohort.Executions) is { } most
                                    ? [most.First, most.Second]
                                    : []
                            )
                            .OrderBy(execution => execution),
                    ]
        );
        return ByPlace(
            results.Select(result => (result, involved[result.Component.Executions])),
            (result, executions, affected) =>
            {
                var (cure, edits) = advice.For(result.Component, byComponent[result.Component.Executions]);
                int others = result.Component.Executions.Length - executions.Length;
                string from =
                    population.Names(executions)
                    + (
                        others > 0 ? $" and {Words.Count(others)} linked to them"
                        : executions.Length > 1 ? " together"
                        : ""
                    );
                string verdict =
                    rule == RuleIds.Unproven ? $"so {TheBudget(result)} is not proven" : $"over {TheBudget(result)}";
                string sharing = overlaps.Greatest(result.Cohort.Executions) is not { } pair
                    ? ""
                    : $"{(result.Component.Executions.Length == 2 ? "They" : population.Names([pair.First, pair.Second]))} share {Words.Count(pair.Shared)} of "
                        + $"{Words.People(Math.Max(overlaps.Size(pair.First), overlaps.Size(pair.Second)))} ({Words.Percent(100 * pair.Fraction)}). ";
                return At(
                    rule,
                    result,
                    executions,
                    $"{Subject(result)} {Loses(result)} from {from}, {verdict}. {sharing}{cure} {Affected(affected)}"
                ) with
                {
                    Properties = Figures(result, affected, null),
                    Edits = edits,
                };
            }
        );
    }

    private Finding NoBudget(Result result, int[] executions, long affected) =>
        At(
            RuleIds.NoBudget,
            result,
            executions,
            $"{population.Names(executions)} has no budget. {Subject(result)} {Loses(result)}"
                + $"{(result.Component.Executions.Length > 1 ? " from it and the sums linked to it" : "")}. Add [LossBudget] to the method, the type or the assembly."
        ) with
        {
            Properties = Figures(result, affected, null),
        };
}
