using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>Finds the budgets that a cohort is held to: those around its sets, and those around its executions.</summary>
internal sealed class BudgetAssignment
{
    private readonly Study study;
    private readonly NumberSets setHandles;
    private readonly List<BudgetModel> allBudgets;

    /// <summary>Sets of indices into <see cref="allBudgets"/>.</summary>
    private readonly NumberSets budgetHandles = new();
    private readonly int[] handleByExecution;
    private readonly Dictionary<int, int> handleBySets = [];
    private readonly Dictionary<int, BudgetModel[]> budgetsByHandle = [];

    public BudgetAssignment(Study study, NumberSets setHandles)
    {
        this.study = study;
        this.setHandles = setHandles;
        var aroundSets = study.Sets.SelectMany(set => set.Budgets);
        var aroundExecutions = study.Executions.SelectMany(execution => execution.Budgets);
        allBudgets = [.. aroundSets.Union(aroundExecutions)];
        handleByExecution = [.. study.Executions.Select(execution => HandleOf(execution.Budgets))];
    }

    /// <summary>The same list for all cohorts with the same budgets.</summary>
    public IReadOnlyList<BudgetModel> BudgetsOf(StudyCohort cohort)
    {
        if (!handleBySets.TryGetValue(cohort.Sets, out int handle))
        {
            handle = HandleOf(setHandles[cohort.Sets].SelectMany(set => study.Sets[set].Budgets));
            handleBySets.Add(cohort.Sets, handle);
        }

        foreach (int execution in cohort.Executions)
        {
            handle = budgetHandles.Union(handle, handleByExecution[execution]);
        }

        if (!budgetsByHandle.TryGetValue(handle, out var budgets))
        {
            budgets = [.. budgetHandles[handle].Select(index => allBudgets[index])];
            budgetsByHandle.Add(handle, budgets);
        }

        return budgets;
    }

    private int HandleOf(IEnumerable<BudgetModel> budgets) =>
        budgetHandles.HandleOf(budgets.Select(budget => allBudgets.IndexOf(budget)));
}
