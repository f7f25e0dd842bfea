using Leakage.Engine;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>A study's cohorts, with the budgets that they are held to, split into components that are within the limit.</summary>
internal sealed class Population
{
    private readonly Census census;

    public Population(Study study, List<Finding> findings, CancellationToken cancellation)
    {
        (Study, census) = (study, new Census(study, findings, cancellation));
        var builder = new CohortBuilder(study, census, findings, cancellation);
        Participants = builder.Participants;
        findings.AddRange(NameClashes.Of(study, census));
        AssignBudgets(builder.Cohorts.Until(cancellation));
        var linked = new DisjointSets(study.Executions.Count);
        builder.Cohorts.ForEach(cohort => linked.Join(cohort.Executions));
        var executions = Enumerable.Range(0, study.Executions.Count).ToLookup(linked.Root);
        foreach (
            var component in builder
                .Cohorts.Until(cancellation)
                .GroupBy(
                    cohort => linked.Root(cohort.Executions[0]),
                    (root, cohorts) => new Component([.. executions[root]], [.. cohorts])
                )
        )
        {
            if (component.Executions.Length <= Limits.LinkedExecutions)
            {
                Components.Add(component);
                continue;
            }

            string message = Limits
                .Exceeded(
                    $"{Words.Count(component.Executions.Length)} executions are linked by shared people",
                    Limits.LinkedExecutions
                )
                .Message;
            findings.Add(At(RuleIds.Limit, component.Executions, message));
        }
    }

    public Study Study { get; }

    /// <inheritdoc cref="CohortBuilder.Participants"/>
    public long?[] Participants { get; }

    public List<Component> Components { get; } = [];

    public IEnumerable<SetModel> SetsOf(StudyCohort cohort) =>
        census.SetLists[cohort.Sets].Select(set => Study.Sets[set]);

    public string Names(IEnumerable<int> executions) =>
        Words.Names(executions.Select(execution => Study.Executions[execution].Name));

    /// <summary>'Leavers', or 'staff' (staff.csv line 12 and 3 like it).</summary>
    public string Who(StudyCohort cohort)
    {
        string? pointer = census.Pointer(cohort.Origin.Set, cohort.Origin.Place);
        string quantity = cohort.Quantity.Name == "input" ? "" : cohort.Quantity.Name;
        string where =
            pointer is null ? ""
            : cohort.Places == 1 ? pointer
            : $"{pointer} and {Words.Count(cohort.Places - 1)} like it";
        string details = string.Join(", ", new[] { quantity, where }.Where(detail => detail.Length > 0));
        return (
                pointer is null
                    ? Words.Names(SetsOf(cohort).Select(set => set.Name), 3)
                    : $"'{Study.Sets[cohort.Origin.Set].Name}'"
            ) + (details.Length == 0 ? "" : $" ({details})");
    }

    /// <summary>A finding on the last of some executions in source order, with the others as further places.</summary>
    public Finding At(string rule, IEnumerable<int> executions, string message)
    {
        const int MaxPlaces = 50;
        List<int> sites =
        [
            .. executions
                .OrderByDescending(execution => execution)
                .Select(execution => Study.Executions[execution].Site)
                .Where(site => site >= 0)
                .Distinct()
                .Take(MaxPlaces),
        ];
        return new Finding(rule, sites.Count > 0 ? sites[0] : -1, message)
        {
            OtherSites = [.. sites.Skip(1).Reverse()],
        };
    }

    private void AssignBudgets(IEnumerable<StudyCohort> cohorts)
    {
        List<BudgetModel> budgets =
        [
            .. Study
                .Sets.SelectMany(set => set.Budgets)
                .Concat(Study.Executions.SelectMany(execution => execution.Budgets))
                .Distinct(),
        ];
        var lists = new IdSets();
        int[] ofExecution =
        [
            .. Study.Executions.Select(execution =>
                lists.Of(execution.Budgets.Select(budget => budgets.IndexOf(budget)))
            ),
        ];
        var ofSets = new Dictionary<int, int>();
        var resolved = new Dictionary<int, BudgetModel[]>();
        foreach (var cohort in cohorts)
        {
            if (!ofSets.TryGetValue(cohort.Sets, out int list))
            {
                ofSets[cohort.Sets] = list = lists.Of(
                    SetsOf(cohort).SelectMany(set => set.Budgets).Select(budget => budgets.IndexOf(budget))
                );
            }

            foreach (int execution in cohort.Executions)
            {
                list = lists.Union(list, ofExecution[execution]);
            }

            cohort.Budgets = resolved.TryGetValue(list, out var known)
                ? known
                : resolved[list] = [.. lists[list].Select(budget => budgets[budget])];
        }
    }
}
