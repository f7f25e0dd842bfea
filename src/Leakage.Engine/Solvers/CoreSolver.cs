using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Solvers;

/// <summary>The losses of inputs that are not all normal, where no column's own sum is revealed: a joint grid, or else bounds.</summary>
internal sealed class CoreSolver(Factorisation factors, int targets, SumSolver solver, bool onlyProves)
{
    private readonly Design design = factors.Design;
    private readonly Screening screen = new(factors, targets, solver);
    private readonly JointGrid? grid = JointGrid.For(factors, solver.Meter);
    private readonly bool hasLattice = factors.Design.IsDiscrete && factors.Design.HasExactWeights;
    private RemainderFinder? remainders;
    private CombinationBound? combinations;
    private RouteBound? routes;

    /// <summary>Once one group cannot be proven to keep its budget, no upper bound can make the design pass.</summary>
    private bool isBeyondProof;

    /// <param name="wantsBestFigures">Whether to refine even those whose budgets the bounds decide.</param>
    public CohortLoss[] Solve(bool wantsBestFigures)
    {
        if (hasLattice)
        {
            remainders = new RemainderFinder(factors, targets, solver.Meter.Cancellation);
            solver.Meter.Spend(remainders.Work);
        }

        var losses = new CohortLoss[design.Groups.Length];
        foreach (var (group, isAmongWorst) in screen.WorstFirst())
        {
            bool hasNoBudget = double.IsNaN(design.Groups[group].BudgetBits);
            bool isOwedBest = !onlyProves && isAmongWorst && (wantsBestFigures || hasNoBudget);
            bool mayRefine = !(onlyProves && isBeyondProof) && !solver.Meter.IsExhausted;
            losses[group] = Solve(group, isOwedBest, mayRefine);
            isBeyondProof |= losses[group].Estimate.AtMost > design.Groups[group].BudgetBits;
        }

        return losses;
    }

    private CohortLoss Solve(int group, bool isAmongWorst, bool mayRefine)
    {
        var law = design.Groups[group].Law;
        long count = Math.Min(targets, design.Groups[group].Size);
        var remainder = remainders?.Of(group);
        if (count == 1 && remainder is { } whole && RemainderLoss.Discloses(law, whole.Modulus))
        {
            return new CohortLoss(LossEstimate.Exactly(law.GreatestLossBits(1, solver.Metric)), 1, whole.Recipe);
        }

        // Among the worst an exact figure is wanted in any case, and makes the bounds needless.
        var exact = mayRefine && isAmongWorst ? OnGrid(group, count) : null;
        if (exact is { } early)
        {
            return new CohortLoss(early, count);
        }

        var bounds = screen.Bounds(group, ownGroupOnly: false);
        if (remainder is not null)
        {
            bounds = bounds.Within(RemainderLoss.Bits(law, remainder.Modulus, solver.Metric), bounds.Upper);
        }

        bool refines = mayRefine && (isAmongWorst || screen.IsUndecided(group, bounds));
        return new CohortLoss(refines ? OnGrid(group, count) ?? Refine(group, count, bounds) : bounds, count);
    }

    private LossEstimate? OnGrid(int group, long count) =>
        grid?.Problem(group, count) is { } problem && solver.SolveGrid(problem) is { IsExact: true } exact
            ? exact
            : null;

    private LossEstimate Refine(int group, long count, LossEstimate bounds)
    {
        if (design.IsDiscrete && !hasLattice)
        {
            return bounds;
        }

        combinations ??= new CombinationBound(factors, solver);
        double lower = onlyProves ? 0 : combinations.Lower(group, count);

        // The best combination is nearer the truth than the normal model is.
        double guess = design.IsDiscrete || lower == 0 ? bounds.Bits : lower;
        bounds = LossEstimate.Between(Math.Max(lower, bounds.Lower), guess, bounds.Upper);
        return bounds.Within(0, RefinedUpper(group, count, bounds));
    }

    private double RefinedUpper(int group, long count, LossEstimate bounds)
    {
        if (isBeyondProof && design.Groups.Length > 64)
        {
            return bounds.Upper;
        }

        if (design.IsDiscrete)
        {
            routes ??= new RouteBound(design, solver);
            return routes.Upper(group, count);
        }

        bool isSmallWithoutBudget = double.IsNaN(design.Groups[group].BudgetBits) && design.Groups.Length <= 16;
        bool isWanted = isSmallWithoutBudget || screen.IsUndecided(group, bounds);
        return isWanted && screen.Shares is { } shares ? shares.UpperByConvolution(group, count) : bounds.Upper;
    }
}
