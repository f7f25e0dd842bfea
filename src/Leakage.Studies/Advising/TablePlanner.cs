using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Studies.Advising;

/// <summary>
/// Finds executions to withhold so that the rest is proven within every budget. One planner serves the components of one
/// study, whose executions have different numbers.
/// </summary>
internal sealed class TablePlanner(CancellationToken cancellation)
{
    /// <summary>Somebody without a budget only must not be disclosed, which a leverage of 1 means.</summary>
    private const double LeverageWithoutBudget = 0.999;

    private readonly SingleExecutions singles = new(cancellation);
    private readonly Dictionary<(Quantity, Output, BudgetModel), double> maxLeverages = [];

    /// <summary>
    /// For a component that does not pass whole: the executions to withhold, ascending. If nothing can be published
    /// beside the fixed ones, all others are withheld, even where the fixed ones fail by themselves.
    /// </summary>
    /// <param name="component">Its size is not limited, but the plan's is.</param>
    /// <param name="isFixed">Whether an execution is published already.</param>
    /// <param name="effort">The component's share of the work limit, where a table falls into many.</param>
    public int[] ExecutionsToWithhold(Component component, Func<int, bool> isFixed, double effort = 1)
    {
        int[] executions = component.Executions;
        if (executions.Length == 1)
        {
            return isFixed(executions[0]) ? [] : executions;
        }

        var problem = new WithholdingProblem(
            [.. component.Cohorts.Select(cohort => ShapeOf(cohort, executions))],
            [.. component.Cohorts.Select(cohort => MaxLeverageOf(cohort, component.MostTellingOf(cohort.Executions)))],
            [.. executions.Select(isFixed)],
            marked => Overspend(component, execution => marked[Array.BinarySearch(executions, execution)])
        )
        {
            MostExecutions = Limits.LinkedExecutions,
            Effort = effort,
        };
        return Array.ConvertAll(WithholdingPlanner.Plan(problem, cancellation), position => executions[position]);
    }

    /// <summary>Whether some of a component's executions are proven within every budget, without the others.</summary>
    public bool Passes(Component component, Func<int, bool> isPublished) =>
        Array.TrueForAll(Overspend(component, isPublished), overspend => overspend == 0);

    private static SparseCohort ShapeOf(StudyCohort cohort, int[] executions)
    {
        int[] positions = Array.ConvertAll(cohort.Executions, execution => Array.BinarySearch(executions, execution));
        return new SparseCohort(cohort.Quantity.Input, cohort.Size, positions, cohort.Weights);
    }

    /// <summary>A budget that is missing or unusable has a rule of its own, which no withholding cures.</summary>
    private static double OverspendOf(CohortResult result)
    {
        if (result.Loss.IsDisclosed)
        {
            return double.PositiveInfinity;
        }

        if (result.Verdict == Verdict.Pass || double.IsNaN(result.BudgetBits))
        {
            return 0;
        }

        return Math.Max(1, result.Loss.Estimate.AtMost / result.BudgetBits);
    }

    private double MaxLeverageOf(StudyCohort cohort, Output output)
    {
        double least = LeverageWithoutBudget;
        foreach (var budget in cohort.Budgets.Where(budget => budget.IsValid))
        {
            double leverage = maxLeverages.GetOrAdd((cohort.Quantity, output, budget), () =>
                MaxLeverageOf(cohort.Quantity.Input, output, budget)
            );
            least = Math.Min(least, leverage);
        }

        return least;
    }

    private double MaxLeverageOf(Input input, Output output, BudgetModel budget)
    {
        double bits = budget.BitsFor(input, budget.Targets);
        return double.IsNaN(bits)
            ? LeverageWithoutBudget
            : WithholdingPlanner.MaxLeverage(output, input, budget.ToAttack(), bits, cancellation);
    }

    /// <summary>Judges what is published just as a build would, and hands each cohort its worst result.</summary>
    private double[] Overspend(Component component, Func<int, bool> isPublished)
    {
        // The single sums are made from the whole component, once, so that their parts keep their numbers.
        singles.SumOf(component, component.Executions[0]);
        var remainder = new PublishedPart(component, isPublished, cancellation);
        var overspend = new Dictionary<StudyCohort, double>();
        foreach (var part in remainder.Components)
        {
            var worst = Judge(part);
            part.Cohorts.ForEach(cohort => overspend[cohort] = worst(cohort));
        }

        return Array.ConvertAll(remainder.Successors, cohort => cohort is null ? 0 : overspend[cohort]);
    }

    private Func<StudyCohort, double> Judge(Component part)
    {
        if (part.Executions.Length > Limits.LinkedExecutions)
        {
            return _ => double.PositiveInfinity;
        }

        try
        {
            var results = new Judge(singles, cancellation).ResultsOf(part).ToLookup(result => result.Cohort);
            return cohort => results[cohort].Max(OverspendOf);
        }
        catch (NotSupportedException)
        {
            // What exceeds a limit is not proven, and a smaller plan may be.
            return _ => double.PositiveInfinity;
        }
    }
}
