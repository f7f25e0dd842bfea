using Leakage.Engine.Numerics;
using Leakage.Engine.Withholding;

namespace Leakage.Engine;

/// <summary>Linked executions, numbered from 0, of which some are to be withheld.</summary>
/// <param name="Cohorts">Who is in them.</param>
/// <param name="MaxLeverage">For each cohort, the least <see cref="WithholdingPlanner.MaxLeverage"/> of its budgets.</param>
/// <param name="IsFixed">For each execution, whether it is published already.</param>
/// <param name="Prove">
/// Judges the cohorts as if only the marked executions were published. It gives 0 for each that is proven to keep its
/// budgets, and otherwise the loss's upper bound over the budget, which may be infinite.
/// </param>
internal sealed record WithholdingProblem(
    SparseCohort[] Cohorts,
    double[] MaxLeverage,
    bool[] IsFixed,
    Func<bool[], double[]> Prove
)
{
    /// <summary>How many executions may be published together, the fixed ones included.</summary>
    public int MostExecutions { get; init; } = int.MaxValue;

    /// <summary>The share of the planner's work limit that this problem gets, where a table is made of many.</summary>
    public double Effort { get; init; } = 1;
}

/// <summary>Searches in quick models for many executions to publish, and accepts a plan only once it is proven.</summary>
internal sealed class WithholdingPlanner
{
    /// <summary>For one search, in multiplications.</summary>
    private const double WorkLimit = 1e9;

    private const int MostProofsPerModel = 3;
    private const int MostCellsProvenAlone = 16;

    /// <summary>A cohort that was not proven is next allowed this much of what would just have been enough.</summary>
    private const double Margin = 0.9;

    private readonly WithholdingProblem problem;
    private readonly CellTable table;
    private readonly CancellationToken cancellation;

    private WithholdingPlanner(WithholdingProblem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
        table = new CellTable(problem.Cohorts, problem.IsFixed);
    }

    /// <summary>
    /// The executions to withhold, ascending, so that the rest is proven. If no plan is, they are all that are not fixed,
    /// and the fixed ones may or may not pass by themselves.
    /// </summary>
    public static int[] Plan(WithholdingProblem problem, CancellationToken cancellation)
    {
        var planner = new WithholdingPlanner(problem, cancellation);
        int[] candidates = planner.table.Candidates;
        return [.. candidates.Except(planner.CellsToPublish())];
    }

    /// <summary>
    /// About the greatest share of a person's variance that the outputs may explain. For normal inputs, t targets with
    /// leverage h lose -log2(1 - t h) / 2 bits. For others it is taken as 1 / n, where a sum of n people just passes.
    /// </summary>
    public static double MaxLeverage(
        Output output,
        Input input,
        Attack attack,
        double budgetBits,
        CancellationToken cancellation
    )
    {
        if (output.IsSum && input.Law is Laws.NormalLaw && attack.Colluders == 0)
        {
            return -Elementary.Expm1(-2 * Elementary.Ln2 * budgetBits / input.Dimensions) / attack.Targets;
        }

        long? least = Planning.LeastParticipantsFor(output, input, Budget.Bits(budgetBits), attack, cancellation);
        return least is null ? 0 : 1.0 / least.Value;
    }

    private List<int> CellsToPublish()
    {
        double[] maxLeverage = [.. problem.MaxLeverage];
        var plan = Search(meter => new LeverageModel(table, maxLeverage, meter));
        double[] overspend = Prove(plan);
        if (IsProven(overspend))
        {
            return plan;
        }

        // The inputs are not normal, or their bounds are wide. Smaller allowances may still beat the cautious plan.
        bool foundCulprits = ExcludeCellsThatFailAlone(plan, overspend);
        var cautious = CautiousPlan();
        for (int proofs = 1; proofs < MostProofsPerModel; proofs++)
        {
            if (proofs > 1 || !foundCulprits)
            {
                Tighten(maxLeverage, plan, overspend);
            }

            plan = Search(meter => new LeverageModel(table, maxLeverage, meter));
            if (plan.Count <= cautious.Count)
            {
                break;
            }

            overspend = Prove(plan);
            if (IsProven(overspend))
            {
                return plan;
            }
        }

        return cautious;
    }

    /// <summary>
    /// Both models judge a sum of like people rightly, but not one of unlike people, where a discrete input with an odd
    /// weight can show as a remainder.
    /// </summary>
    private bool ExcludeCellsThatFailAlone(List<int> plan, double[] overspend)
    {
        bool IsSuspect(int cell) =>
            table.HasUnlikePeople(cell) && Array.Exists(table.Cells[cell].Cohorts, cohort => overspend[cohort] != 0);

        var failing = plan.Where(IsSuspect).Take(MostCellsProvenAlone).Where(cell => !IsProven(Prove([cell]))).ToList();
        table.Exclude(failing);
        return failing.Count > 0;
    }

    private List<int> CautiousPlan()
    {
        double[] maxLeverage = [.. problem.MaxLeverage];
        for (int proofs = 0; proofs < MostProofsPerModel; proofs++)
        {
            var plan = Search(meter => new CrowdModel(table, maxLeverage, meter));
            double[] overspend = Prove(plan);
            if (IsProven(overspend))
            {
                return plan;
            }

            // The model is wrong about these people, so they are kept out of every new cell.
            foreach (int cohort in Unproven(overspend))
            {
                maxLeverage[cohort] = 0;
            }
        }

        return [];
    }

    private void Tighten(double[] maxLeverage, List<int> plan, double[] overspend)
    {
        var model = new LeverageModel(table, maxLeverage, new WorkMeter(cancellation));
        foreach (int cell in table.Fixed.Concat(plan))
        {
            model.Publish(cell);
        }

        foreach (int cohort in Unproven(overspend))
        {
            double enough = model.Leverages[cohort] / Math.Max(1, overspend[cohort]);
            maxLeverage[cohort] = Math.Min(maxLeverage[cohort], Margin * enough);
        }
    }

    private List<int> Search(Func<WorkMeter, IPublicationModel> createModel)
    {
        double workLimit = problem.Effort * WorkLimit;
        var meter = new WorkMeter(cancellation, workLimit);
        int mostCells = Math.Max(0, problem.MostExecutions - table.Fixed.Length);
        return new CellSearch(table, () => createModel(meter), mostCells, meter).Run(workLimit);
    }

    /// <summary>An empty plan is the last resort, and is returned whether or not it passes.</summary>
    private double[] Prove(List<int> plan)
    {
        if (plan.Count == 0)
        {
            return [];
        }

        bool[] isPublished = [.. problem.IsFixed];
        plan.ForEach(cell => isPublished[cell] = true);
        return problem.Prove(isPublished);
    }

    private static bool IsProven(double[] overspend) => !Unproven(overspend).Any();

    private static IEnumerable<int> Unproven(double[] overspend) =>
        Enumerable.Range(0, overspend.Length).Where(cohort => overspend[cohort] != 0);
}
