namespace Leakage.Engine;

/// <summary>Plans a table whose cohorts all have one budget, as <see cref="Planning.ExecutionsToWithhold"/> is given it.</summary>
internal sealed class BudgetedTable(Budget budget, Attack attack, CancellationToken cancellation)
{
    private readonly Dictionary<(Output, Input), double> maxLeverages = [];

    /// <summary>Null if the fixed executions are not proven even by themselves.</summary>
    public List<int>? Plan(SparseCohort[] cohorts, Output[] outputs, bool[] isFixed)
    {
        if (!IsProven(cohorts, outputs, isFixed))
        {
            return null;
        }

        var withheld = new List<int>();
        foreach (var linked in SplitIntoLinked(cohorts, isFixed.Length))
        {
            int[] executions = [.. linked.SelectMany(cohort => cohort.Executions).Distinct().OrderBy(number => number)];
            var renumbered = Array.ConvertAll(linked, cohort => Renumber(cohort, executions));
            bool[] isFixedHere = Array.ConvertAll(executions, execution => isFixed[execution]);
            double effort = executions.Length / (double)isFixed.Length;
            var outputsHere = Array.ConvertAll(executions, execution => outputs[execution]);
            withheld.AddRange(
                PlanLinked(renumbered, outputsHere, isFixedHere, effort).Select(position => executions[position])
            );
        }

        withheld.Sort();
        return withheld;
    }

    private static IEnumerable<SparseCohort[]> SplitIntoLinked(SparseCohort[] cohorts, int executions)
    {
        var present = Array.FindAll(cohorts, cohort => cohort.Executions.Length > 0 && !cohort.Input.IsConstant);
        var links = new DisjointSets(executions);
        foreach (var cohort in present)
        {
            links.Join(cohort.Executions);
        }

        return present.GroupBy(cohort => links.Root(cohort.Executions[0])).Select(group => group.ToArray());
    }

    private static SparseCohort Renumber(SparseCohort cohort, int[] executions) =>
        cohort with
        {
            Executions = Array.ConvertAll(cohort.Executions, execution => Array.BinarySearch(executions, execution)),
        };

    private static bool[] OnlySmallest(SparseCohort[] cohorts, int executions)
    {
        var sizes = new long[executions];
        foreach (var cohort in cohorts)
        {
            Array.ForEach(cohort.Executions, execution => sizes[execution] += cohort.Size);
        }

        var isSmallest = new bool[executions];
        isSmallest[Array.IndexOf(sizes, sizes.Min())] = true;
        return isSmallest;
    }

    private int[] PlanLinked(SparseCohort[] cohorts, Output[] outputs, bool[] isFixed, double effort)
    {
        // Judging thousands of linked cells takes seconds, and the smallest one alone usually shows that they fail.
        bool[] all = Array.ConvertAll(isFixed, _ => true);
        if (IsProven(cohorts, outputs, OnlySmallest(cohorts, all.Length)) && IsProven(cohorts, outputs, all))
        {
            return [];
        }

        double[] maxLeverage = Array.ConvertAll(cohorts, cohort =>
            MaxLeverageOf(Output.MostTelling(cohort.Executions.Select(execution => outputs[execution])), cohort.Input)
        );
        var problem = new WithholdingProblem(cohorts, maxLeverage, isFixed, marked =>
            Overspend(cohorts, outputs, marked)
        )
        {
            MostExecutions = Designs.Factorisation.MaxRows,
            Effort = effort,
        };
        return WithholdingPlanner.Plan(problem, cancellation);
    }

    private double MaxLeverageOf(Output output, Input input)
    {
        if (!maxLeverages.TryGetValue((output, input), out double leverage))
        {
            leverage = WithholdingPlanner.MaxLeverage(
                output,
                input,
                attack,
                BitsFor(input, attack.Targets),
                cancellation
            );
            maxLeverages.Add((output, input), leverage);
        }

        return leverage;
    }

    private double BitsFor(Input input, long targets) =>
        budget.InBits(targets * input.PriorBits(attack.Metric), "cohorts");

    private bool IsProven(SparseCohort[] cohorts, Output[] outputs, bool[] isPublished) =>
        Array.TrueForAll(Overspend(cohorts, outputs, isPublished), overspend => overspend == 0);

    private double[] Overspend(SparseCohort[] cohorts, Output[] outputs, bool[] isPublished)
    {
        var remaining = Array.ConvertAll(cohorts, cohort => WithOnly(cohort, isPublished));
        CohortLoss[] losses;
        try
        {
            losses = new LossCalculator(attack, new WorkMeter(cancellation)).LossesOf(remaining, outputs);
        }
        catch (NotSupportedException)
        {
            // What exceeds a limit is not proven, and a smaller plan may be.
            return Array.ConvertAll(cohorts, _ => double.PositiveInfinity);
        }

        return [.. losses.Select((loss, index) => Overspend(cohorts[index].Input, loss))];
    }

    private double Overspend(Input input, CohortLoss loss)
    {
        if (loss.IsDisclosed)
        {
            return double.PositiveInfinity;
        }

        if (input.IsConstant || Budget.Covers(BitsFor(input, loss.Targets), loss.Estimate.AtMost))
        {
            return 0;
        }

        return loss.Estimate.AtMost / BitsFor(input, loss.Targets);
    }

    // No budget steers the engine's work here, so that Loss.OfEach finds the same figures for the plan.
    private static SparseCohort WithOnly(SparseCohort cohort, bool[] isPublished) =>
        cohort with
        {
            Executions = Array.FindAll(cohort.Executions, execution => isPublished[execution]),
            Weights = [.. cohort.Weights.Where((_, i) => isPublished[cohort.Executions[i]])],
        };
}
