using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>Runs the engine on components, once for each kind of attack that their budgets ask about.</summary>
internal sealed class Judge(SingleExecutions singles, CancellationToken cancellation)
{
    private static readonly BudgetModel[] NoBudget = [BudgetModel.Invalid];

    /// <exception cref="NotSupportedException">The component exceeds a limit of the engine.</exception>
    public List<Result> Results(Component component)
    {
        var results = new List<Result>(component.Cohorts.Count);
        var shapes = component.Executions.Length == 1 ? [] : Shapes(component);
        foreach (var attack in Attacks(component, cancellation))
        {
            var outcomes =
                component.Executions.Length == 1
                    ? null
                    : Run(component, shapes, attack, new WorkMeter(cancellation), onlyProves: false);
            for (int index = 0; index < component.Cohorts.Count; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                var cohort = component.Cohorts[index];
                foreach (var budget in BudgetsOf(cohort))
                {
                    if (budget.Attack == attack.Attack)
                    {
                        var outcome = outcomes?[index]
                            ?? singles.Outcome(component, component.Executions[0], cohort, budget);
                        results.Add(
                            WithSingles(new Result(component, cohort, budget.IsValid ? budget : null, outcome))
                        );
                    }
                }
            }
        }

        return results;
    }

    /// <summary>Whether the <paramref name="wanted"/> cohorts are proven to keep their budgets at other sizes.</summary>
    public static bool Proves(
        Component component,
        Func<StudyCohort, long> size,
        Func<StudyCohort, bool> wanted,
        WorkMeter meter
    )
    {
        var kept = component with { Cohorts = component.Cohorts.FindAll(cohort => size(cohort) > 0) };
        SparseCohort[] shapes =
        [
            .. Shapes(kept).Select((shape, index) => shape with { Size = size(kept.Cohorts[index]) }),
        ];
        return Attacks(kept, meter.Cancellation)
            .All(attack =>
                Run(kept, shapes, attack, meter, onlyProves: true, wanted)
                    .Select((outcome, index) => (outcome, Cohort: kept.Cohorts[index]))
                    .All(found =>
                        !wanted(found.Cohort)
                        || found.Cohort.Budgets.All(budget =>
                            !budget.IsValid
                            || budget.Attack != attack.Attack
                            || Result.Judge(found.outcome, found.Cohort.Quantity.Input, budget) == Verdict.Pass
                        )
                    )
            );
    }

    /// <summary>A cohort without a valid budget still has its Shannon loss found.</summary>
    private static IReadOnlyList<BudgetModel> BudgetsOf(StudyCohort cohort) =>
        cohort.Budgets is [{ IsValid: true }] ? cohort.Budgets
        : cohort.Budgets.Where(budget => budget.IsValid).ToArray() is { Length: > 0 } valid ? valid
        : NoBudget;

    private static IEnumerable<BudgetModel> Attacks(Component component, CancellationToken cancellation) =>
        component
            .Cohorts.Until(cancellation)
            .GroupBy(cohort => cohort.Budgets, (_, same) => same.First())
            .SelectMany(BudgetsOf)
            .GroupBy(budget => budget.Attack, (_, same) => same.First());

    /// <summary>With the component's executions numbered from 0.</summary>
    private static SparseCohort[] Shapes(Component component)
    {
        int[] executions = component.Executions;
        bool areFirst = executions[executions.Length - 1] == executions.Length - 1;
        return
        [
            .. component.Cohorts.Select(cohort => new SparseCohort(
                cohort.Quantity.Input,
                cohort.Size,
                areFirst
                    ? cohort.Executions
                    : Array.ConvertAll(cohort.Executions, execution => Array.BinarySearch(executions, execution)),
                cohort.Weights
            )),
        ];
    }

    private static CohortLoss[] Run(
        Component component,
        SparseCohort[] shapes,
        BudgetModel attack,
        WorkMeter meter,
        bool onlyProves,
        Func<StudyCohort, bool>? wanted = null
    )
    {
        for (int index = 0; index < shapes.Length; index++)
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            double strictest = double.NaN;
            foreach (
                var budget in wanted?.Invoke(component.Cohorts[index]) == false ? [] : component.Cohorts[index].Budgets
            )
            {
                double bits =
                    budget.IsValid && budget.Attack == attack.Attack
                        ? budget.InBits(
                            Math.Min(budget.Targets, shapes[index].Size) * shapes[index].Input.PriorBits(budget.Metric)
                        )
                        : double.NaN;
                strictest = double.IsNaN(strictest) || bits < strictest ? bits : strictest;
            }

            shapes[index] = shapes[index] with { BudgetBits = strictest };
        }

        return new LossCalculator(new Attack(attack.Metric, attack.Targets, attack.Colluders), meter)
        {
            OnlyProves = onlyProves,
        }.LossesOf(shapes);
    }

    /// <summary>
    /// Tells LEAK001 from LEAK002. Overlaps can also split a cohort into pieces smaller than the number of targets, and that
    /// must not let an execution pass which fails by itself.
    /// </summary>
    private Result WithSingles(Result result)
    {
        if (
            result is not { Budget: { } budget, Outcome.Disclosure: null }
            || (result.Verdict == Verdict.Pass && result.Outcome.Targets == budget.Targets)
        )
        {
            return result;
        }

        var failing = result
            .Cohort.Executions.Select(execution =>
                (execution, Outcome: singles.Outcome(result.Component, execution, result.Cohort, budget))
            )
            .Where(single => Result.Judge(single.Outcome, result.Cohort.Quantity.Input, budget) == Verdict.Fail)
            .OrderByDescending(single => single.Outcome.Estimate.Bits)
            .ToList();
        if (failing is [var (_, worst), ..])
        {
            var together = result.Outcome.Estimate;
            result.FailsAlone = [.. failing.Select(single => single.execution)];
            result.Outcome =
                worst.Targets > result.Outcome.Targets ? worst.WithoutDisclosure()
                : together.Method == LossMethod.Bounds
                    ? result.Outcome with
                    {
                        Estimate = LossEstimate.Between(
                            Math.Max(together.Lower, worst.Estimate.Lower),
                            together.Bits,
                            together.Upper
                        ),
                    }
                : result.Outcome;
        }

        return result;
    }
}
