using Leakage.Engine;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Model;

namespace Leakage.Studies.Judging;

/// <summary>What each execution would cost if it were the only one. Every answer is remembered.</summary>
internal sealed class SingleExecutions(CancellationToken cancellation)
{
    private readonly Dictionary<int, SingleSum> sums = [];
    private readonly Dictionary<(int Execution, (LossMetric, int, int) Attack), CohortLoss[]> lossesByPart = [];
    private readonly Dictionary<(LossMetric, int, int), LossCalculator> calculators = [];

    public SingleSum SumOf(Component component, int execution)
    {
        if (!sums.ContainsKey(execution))
        {
            AddSums(component);
        }

        return sums[execution];
    }

    /// <summary>What a cohort loses from one execution, under the attack of a budget.</summary>
    public CohortLoss LossOf(Component component, int execution, StudyCohort cohort, BudgetModel budget)
    {
        var sum = SumOf(component, execution);
        if (!lossesByPart.TryGetValue((execution, budget.Attack), out var losses))
        {
            losses = LossesOf(PartsWithBudgets(sum, budget), sum.Output, budget);
            lossesByPart.Add((execution, budget.Attack), losses);
        }

        return losses[sum.PartOf(cohort)];
    }

    /// <summary>What the parts of any one sum lose, under the attack of a budget.</summary>
    public CohortLoss[] LossesOf(SparseCohort[] parts, Output output, BudgetModel budget)
    {
        // One calculator serves many sums, so that equal ones are convolved once.
        if (!calculators.TryGetValue(budget.Attack, out var calculator) || calculator.Meter.IsExhausted)
        {
            calculator = new LossCalculator(budget.ToAttack(), new WorkMeter(cancellation));
            calculators[budget.Attack] = calculator;
        }

        return calculator.LossesOf(parts, [output]);
    }

    private static SparseCohort[] PartsWithBudgets(SingleSum sum, BudgetModel attack)
    {
        SparseCohort[] parts = [.. sum.Parts];
        for (int index = 0; index < parts.Length; index++)
        {
            var part = parts[index];
            double bits = Budgets.StrictestBits(sum.BudgetsOf(index), attack, part.Input, part.Size);
            parts[index] = part with { BudgetBits = bits };
        }

        return parts;
    }

    /// <summary>All of a component's at once, since any one of them takes a pass over its cohorts.</summary>
    private void AddSums(Component component)
    {
        foreach (int execution in component.Executions)
        {
            sums[execution] = new SingleSum(execution, component.OutputOf(execution));
        }

        foreach (var cohort in component.Cohorts)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int index = 0; index < cohort.Executions.Length; index++)
            {
                sums[cohort.Executions[index]].Add(cohort, cohort.Weights[index]);
            }
        }
    }
}
