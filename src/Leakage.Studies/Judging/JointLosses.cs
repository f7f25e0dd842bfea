using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Judging;

/// <summary>Asks the engine what a component's cohorts lose from all of its executions together.</summary>
internal sealed class JointLosses
{
    private static readonly BudgetModel[] NoBudget = [BudgetModel.Invalid];

    private readonly Component component;

    /// <summary>The cohorts as the engine takes them, with the component's executions numbered from 0.</summary>
    private readonly SparseCohort[] shapes;

    private readonly Output[] outputs;

    public JointLosses(Component component)
        : this(component, cohort => cohort.Size) { }

    private JointLosses(Component component, Func<StudyCohort, long> sizeOf)
    {
        this.component = component;
        outputs = [.. component.Executions.Select(component.OutputOf)];
        shapes = new SparseCohort[component.Cohorts.Count];
        for (int index = 0; index < shapes.Length; index++)
        {
            var cohort = component.Cohorts[index];
            shapes[index] = new SparseCohort(
                cohort.Quantity.Input,
                sizeOf(cohort),
                PositionsOf(cohort),
                cohort.Weights
            );
        }
    }

    /// <summary>Whether the cohorts that matter would be proven to keep their budgets, if all had other sizes.</summary>
    public static bool WouldPass(
        Component component,
        Func<StudyCohort, long> sizeOf,
        Func<StudyCohort, bool> matters,
        WorkMeter meter
    )
    {
        var inhabited = component with { Cohorts = component.Cohorts.FindAll(cohort => sizeOf(cohort) > 0) };
        var resized = new JointLosses(inhabited, sizeOf);
        return AttacksOn(inhabited, meter.Cancellation).All(attack => resized.Passes(attack, matters, meter));
    }

    /// <summary>A cohort without a valid budget still has its Shannon loss found, under the invalid one.</summary>
    public static IReadOnlyList<BudgetModel> BudgetsToJudge(StudyCohort cohort)
    {
        // The usual case needs no new list, of which there could be a million.
        if (cohort.Budgets is [{ IsValid: true }])
        {
            return cohort.Budgets;
        }

        BudgetModel[] valid = [.. cohort.Budgets.Where(budget => budget.IsValid)];
        return valid.Length > 0 ? valid : NoBudget;
    }

    /// <summary>One budget for each attack that any of the cohorts' budgets asks about.</summary>
    public static IEnumerable<BudgetModel> AttacksOn(Component component, CancellationToken cancellation) =>
        component
            .Cohorts.Until(cancellation)
            .FirstOfEach(cohort => cohort.Budgets)
            .SelectMany(BudgetsToJudge)
            .FirstOfEach(budget => budget.Attack);

    /// <summary>A loss for each cohort, under the attack of this budget.</summary>
    /// <exception cref="NotSupportedException">The component exceeds a limit of the engine.</exception>
    public CohortLoss[] Under(BudgetModel attack, WorkMeter meter, bool onlyProves)
    {
        AimAtBudgets(attack, _ => true, meter.Cancellation);
        return new LossCalculator(attack.ToAttack(), meter) { OnlyProves = onlyProves }.LossesOf(shapes, outputs);
    }

    private static bool KeepsBudgets(StudyCohort cohort, CohortLoss loss, BudgetModel attack) =>
        cohort
            .Budgets.Where(budget => budget.IsValid && budget.Attack == attack.Attack)
            .All(budget => budget.VerdictOn(loss, cohort.Quantity.Input) == Verdict.Pass);

    private bool Passes(BudgetModel attack, Func<StudyCohort, bool> matters, WorkMeter meter)
    {
        AimAtBudgets(attack, matters, meter.Cancellation);
        var losses = new LossCalculator(attack.ToAttack(), meter) { OnlyProves = true }.LossesOf(shapes, outputs);
        for (int index = 0; index < losses.Length; index++)
        {
            var cohort = component.Cohorts[index];
            if (matters(cohort) && !KeepsBudgets(cohort, losses[index], attack))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Tells the engine which loss decides each verdict, so that it spends its work there.</summary>
    private void AimAtBudgets(BudgetModel attack, Func<StudyCohort, bool> matters, CancellationToken cancellation)
    {
        for (int index = 0; index < shapes.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var cohort = component.Cohorts[index];
            var shape = shapes[index];
            double bits = matters(cohort)
                ? Budgets.StrictestBits(cohort.Budgets, attack, shape.Input, shape.Size)
                : double.NaN;
            shapes[index] = shape with { BudgetBits = bits };
        }
    }

    private int[] PositionsOf(StudyCohort cohort)
    {
        int[] executions = component.Executions;
        bool areNumberedFromZero = executions[executions.Length - 1] == executions.Length - 1;
        if (areNumberedFromZero)
        {
            return cohort.Executions;
        }

        int[] positions = new int[cohort.Executions.Length];
        for (int index = 0; index < positions.Length; index++)
        {
            positions[index] = Array.BinarySearch(executions, cohort.Executions[index]);
        }

        return positions;
    }
}
