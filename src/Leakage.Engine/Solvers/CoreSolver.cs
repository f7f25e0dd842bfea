using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Solvers;

/// <summary>The losses of inputs that are not all normal, where no column's own sum is revealed: a joint grid, or else bounds.</summary>
internal sealed class CoreSolver(Factorisation factors, int targets, SumSolver solver, bool onlyProves)
{
    private const int MaxGroupsToNarrow = 2000;

    private readonly Design design = factors.Design;
    private readonly Screening screen = new(factors, targets, solver);
    private readonly JointGrid? grid = JointGrid.For(factors, solver.Meter);
    private readonly bool hasLattice = factors.Design.IsDiscrete && factors.Design.HasExactWeights;
    private RemainderFinder? remainders;
    private CombinationBound? combinations;
    private RouteBound? routes;
    private TeamBound? teams;
    private RelayBound? relays;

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

    private static bool IsLoose(LossEstimate bounds) => bounds.Upper > 8 * bounds.Bits;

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

        if (mayRefine && (isAmongWorst || screen.IsUndecided(group, bounds)))
        {
            return new CohortLoss(OnGrid(group, count) ?? Refine(group, count, bounds, isAmongWorst), count);
        }

        // With no budget to say what is good enough, everybody's upper bound is narrowed while that is cheap.
        bool hasNoBudget = double.IsNaN(design.Groups[group].BudgetBits);
        bool isWorthIt = solver.Meter.HasRoom || (mayRefine && IsLoose(bounds));
        bool narrows = hasNoBudget && !onlyProves && isWorthIt && design.Groups.Length <= MaxGroupsToNarrow;
        return new CohortLoss(narrows ? WithBestUpper(group, count, bounds, isOwedBest: false) : bounds, count);
    }

    private LossEstimate? OnGrid(int group, long count) =>
        grid?.Problem(group, count) is { } problem && solver.SolveGrid(problem) is { IsExact: true } exact
            ? exact
            : null;

    private LossEstimate Refine(int group, long count, LossEstimate bounds, bool isOwedBest)
    {
        bool isFutile = isBeyondProof && design.Groups.Length > 64 && !solver.Meter.HasRoom;
        if (!isFutile)
        {
            bounds = WithBestUpper(group, count, bounds, isOwedBest);
        }

        // In a large design that is unproven anyway, a lower bound matters only where it could pass the budget.
        bool isNearBudget = bounds.Bits > design.Groups[group].BudgetBits / 2;
        bool mayFail =
            screen.IsUndecided(group, bounds) && (isNearBudget || design.Groups.Length <= 64 || solver.Meter.IsAmple);
        bool wantsLower = !onlyProves && (isOwedBest || mayFail);
        if (!wantsLower || (design.IsDiscrete && !hasLattice))
        {
            return bounds;
        }

        combinations ??= new CombinationBound(factors, solver);
        double lower = combinations.Lower(group, count);

        // The best combination is nearer the truth than the normal model is.
        double guess = design.IsDiscrete || lower == 0 ? bounds.Bits : lower;
        return LossEstimate.Between(Math.Max(lower, bounds.Lower), guess, bounds.Upper);
    }

    /// <summary>Tries the cheaper bounds first, and the dearer ones while the budget is undecided.</summary>
    private LossEstimate WithBestUpper(int group, long count, LossEstimate bounds, bool isOwedBest)
    {
        if (screen.Flows is { } flows)
        {
            bounds = bounds.Within(0, flows.Upper(group, count));
        }

        if (solver.Metric == LossMetric.Shannon && screen.IsUndecided(group, bounds))
        {
            relays ??= new RelayBound(design, solver.Meter);
            bounds = bounds.Within(
                0,
                relays.Upper(group, count, design.Groups[group].BudgetBits, triesHard: !isBeyondProof)
            );
            if (!isOwedBest && !screen.IsUndecided(group, bounds))
            {
                return bounds;
            }
        }

        if (!design.IsDiscrete)
        {
            bool isSmallWithoutBudget = double.IsNaN(design.Groups[group].BudgetBits) && design.Groups.Length <= 16;
            bool convolves = isSmallWithoutBudget || screen.IsUndecided(group, bounds);
            return convolves && screen.Shares is { } shares
                ? bounds.Within(0, shares.UpperByConvolution(group, count))
                : bounds;
        }

        if (!hasLattice)
        {
            return bounds;
        }

        routes ??= new RouteBound(design, solver);
        teams ??= new TeamBound(factors, routes.Finder, solver);

        // Once the design cannot be proven, a moderate effort for everybody tells more than a great one for a few.
        bounds = bounds.Within(0, teams.Upper(group, count, triesHard: !isBeyondProof));

        // Teams are too few to stand for large groups, which routes handle whole.
        bool isLoose = design.Groups.Length <= 64 || IsLoose(bounds);
        bool hasNoBudget = double.IsNaN(design.Groups[group].BudgetBits);
        bool triesRoutes = isOwedBest || screen.IsUndecided(group, bounds) || (hasNoBudget && isLoose);
        return triesRoutes ? bounds.Within(0, routes.Upper(group, count)) : bounds;
    }
}
