using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Model;

namespace Leakage.Studies.Judging;

/// <summary>Holds every cohort of a component against each of its budgets.</summary>
internal sealed class Judge(SingleExecutions singles, CancellationToken cancellation)
{
    /// <summary>Whether to skip the work on linked executions that cannot help to prove a budget.</summary>
    public bool OnlyProves { get; init; }

    /// <exception cref="NotSupportedException">The component exceeds a limit of the engine.</exception>
    public List<CohortResult> ResultsOf(Component component)
    {
        var results = new List<CohortResult>(component.Cohorts.Count);

        // A table can have thousands of unlinked cells, and those of one size should be convolved once.
        var joint = component.Executions.Length == 1 ? null : new JointLosses(component);
        foreach (var attack in JointLosses.AttacksOn(component, cancellation))
        {
            var losses = joint?.Under(attack, new WorkMeter(cancellation), OnlyProves);
            for (int index = 0; index < component.Cohorts.Count; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                var cohort = component.Cohorts[index];
                foreach (var budget in JointLosses.BudgetsToJudge(cohort))
                {
                    if (budget.Attack == attack.Attack)
                    {
                        var loss = losses?[index] ?? singles.LossOf(component, component.Executions[0], cohort, budget);
                        results.Add(ResultOf(component, cohort, budget, loss));
                    }
                }
            }
        }

        return results;
    }

    /// <summary>What is known of the joint loss, given that one execution alone already costs this much.</summary>
    private static CohortLoss AtLeast(CohortLoss together, CohortLoss alone)
    {
        if (alone.Targets > together.Targets)
        {
            return alone.WithoutDisclosure();
        }

        var estimate = together.Estimate;
        if (estimate.Method != LossMethod.Bounds)
        {
            return together;
        }

        double lower = Math.Max(estimate.Lower, alone.Estimate.Lower);
        return together with { Estimate = LossEstimate.Between(lower, estimate.Bits, estimate.Upper) };
    }

    private CohortResult ResultOf(Component component, StudyCohort cohort, BudgetModel budget, CohortLoss loss)
    {
        var result = new CohortResult(component, cohort, budget.IsValid ? budget : null, loss);
        if (!budget.IsValid || loss.IsDisclosed)
        {
            return result;
        }

        // Overlaps can split a cohort into pieces smaller than the number of targets, and that must not let an
        // execution pass which fails by itself.
        bool passesWithAllTargets = result.Verdict == Verdict.Pass && loss.Targets == budget.Targets;
        return passesWithAllTargets ? result : WithFailingExecutions(result, budget);
    }

    /// <summary>Tells LEAK001, where one execution is too much, from LEAK002.</summary>
    private CohortResult WithFailingExecutions(CohortResult result, BudgetModel budget)
    {
        var cohort = result.Cohort;
        CohortLoss Alone(int execution) => singles.LossOf(result.Component, execution, cohort, budget);

        var failing = cohort
            .Executions.Where(execution => budget.VerdictOn(Alone(execution), cohort.Quantity.Input) == Verdict.Fail)
            .OrderByDescending(execution => Alone(execution).Estimate.Bits)
            .ToList();
        if (failing.Count == 0)
        {
            return result;
        }

        var loss = AtLeast(result.Loss, Alone(failing[0]));
        return new CohortResult(result.Component, cohort, budget, loss) { FailsAlone = failing };
    }
}
