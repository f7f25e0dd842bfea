using Leakage.Engine.Bounds;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Designs;

/// <summary>The losses of inputs that are not all normal, where no column's own sum is revealed: a joint grid, or else bounds.</summary>
internal sealed class CoreLosses(Factorisation factors, int targets, SumSolver solver, bool onlyProves)
{
    private readonly Design design = factors.Design;
    private readonly Screening screen = new(factors, targets, solver);
    private readonly JointGrid? grid = JointGrid.For(factors, solver.Meter);
    private readonly bool hasLattice = factors.Design.IsDiscrete && factors.Design.HasExactWeights;
    private Remainders? remainders;
    private CombinationBound? combinations;
    private RouteBound? routes;

    /// <summary>Once one group cannot be proven to keep its budget, no upper bound can make the design pass.</summary>
    private bool isBeyondProof;

    /// <param name="wantsBestFigures">Whether to refine even those whose budgets the bounds decide.</param>
    public CohortLoss[] Solve(bool wantsBestFigures)
    {
        if (hasLattice)
        {
            remainders = new Remainders(factors, targets, solver.Meter.Cancellation);
            solver.Meter.Spend(remainders.Work);
        }

        var outcomes = new CohortLoss[design.Groups.Length];
        foreach (var (group, isAmongWorst) in screen.WorstFirst())
        {
            outcomes[group] = Solve(
                group,
                !onlyProves && isAmongWorst && (wantsBestFigures || double.IsNaN(design.Groups[group].Budget)),
                mayRefine: !(onlyProves && isBeyondProof) && !solver.Meter.IsExhausted
            );
            isBeyondProof |= outcomes[group].Estimate.AtMost > design.Groups[group].Budget;
        }

        return outcomes;
    }

    private CohortLoss Solve(int group, bool isAmongWorst, bool mayRefine)
    {
        var law = design.Groups[group].Law;
        long count = Math.Min(targets, design.Groups[group].Size);
        var remainder = remainders?.Of(group);
        if (count == 1 && remainder is { } whole && Remainder.Discloses(law, whole.Modulus))
        {
            return new CohortLoss(LossEstimate.Exactly(SumProblem.Ceiling(law, 1, solver.Metric)), 1, whole.Recipe);
        }

        // Among the worst an exact figure is wanted in any case, and makes the bounds needless.
        var exact = mayRefine && isAmongWorst ? OnGrid(group, count) : null;
        if (exact is { } early)
        {
            return new CohortLoss(early, count);
        }

        var bounds = screen.Bounds(group, ownGroupOnly: false);
        bounds = remainder is { } part ? Raised(bounds, Remainder.Bits(law, part.Modulus, solver.Metric)) : bounds;
        bool refines = mayRefine && (isAmongWorst || screen.IsUndecided(group, bounds));
        return new CohortLoss(refines ? OnGrid(group, count) ?? Refine(group, count, bounds) : bounds, count);
    }

    private LossEstimate? OnGrid(int group, long count) =>
        grid?.Problem(group, count) is { } problem && solver.Grid(problem) is { Method: not LossMethod.Bounds } exact
            ? exact
            : null;

    private LossEstimate Refine(int group, long count, LossEstimate bounds)
    {
        if (design.IsDiscrete && !hasLattice)
        {
            return bounds;
        }

        double lower = onlyProves ? 0 : (combinations ??= new CombinationBound(factors, solver)).Lower(group, count);

        // The best combination is nearer the truth than the normal model is.
        bounds = LossEstimate.Between(
            Math.Max(lower, bounds.Lower),
            design.IsDiscrete || lower == 0 ? bounds.Bits : lower,
            bounds.Upper
        );
        double budget = design.Groups[group].Budget;
        double upper =
            isBeyondProof && design.Groups.Length > 64 ? bounds.Upper
            : design.IsDiscrete ? (routes ??= new RouteBound(design, solver)).Upper(group, count)
            : screen.IsUndecided(group, bounds) || (double.IsNaN(budget) && design.Groups.Length <= 16)
                ? screen.Shares?.UpperByConvolution(group, count) ?? bounds.Upper
            : bounds.Upper;
        return LossEstimate.Between(bounds.Lower, bounds.Bits, Math.Min(upper, bounds.Upper));
    }

    private static LossEstimate Raised(LossEstimate bounds, double lower) =>
        LossEstimate.Between(Math.Max(bounds.Lower, lower), bounds.Bits, bounds.Upper);
}
