using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Solvers;

/// <summary>
/// Each group's loss under the worst choice of colluders. Colluders' inputs subtract out, so a choice is the same design
/// with smaller groups, which <paramref name="solve"/> handles. All choices are tried while that is cheap.
/// </summary>
internal sealed class CollusionSolver(
    Factorisation factors,
    int targets,
    int colluders,
    SumSolver solver,
    Func<Design, CohortLoss[]> solve
)
{
    private readonly Design design = factors.Design;
    private readonly Group[] groups = factors.Design.Groups;

    /// <param name="losses">The losses without colluders, which are overwritten.</param>
    public CohortLoss[] Worst(CohortLoss[] losses)
    {
        if (ColluderChoices.IfAffordable(design, colluders) is { } choices)
        {
            choices.ForEach(taken => Try(taken, losses));
        }
        else
        {
            Bound(losses);
        }

        // Where everybody else colludes, no choice of exactly that many need exist.
        long people = groups.Sum(group => group.Size);
        for (int group = 0; group < groups.Length; group++)
        {
            if (people - losses[group].Targets <= colluders && !losses[group].IsDisclosed)
            {
                var targetsOnly = groups[group] with { Size = losses[group].Targets, Column = 0 };
                var alone = new Design(design.Rows, [design.ColumnOf(group)], [targetsOnly], design.Unit);
                losses[group] = solve(alone)[0] with { NeedsColluders = true };
            }
        }

        return losses;
    }

    private static double NormalBits(double explained) => NormalLoss.Bits(explained, 1 - explained);

    /// <summary>Raises each loss to what it is when so many of each group collude.</summary>
    private void Try(long[] taken, CohortLoss[] worst)
    {
        var found = solve(design.Resized(group => groups[group].Size - taken[group]));
        for (int group = 0; group < groups.Length; group++)
        {
            var known = worst[group];
            if (known.IsDisclosed || groups[group].Size - taken[group] < known.Targets)
            {
                continue;
            }

            var estimate = LossEstimate.Worse(known.Estimate, found[group].Estimate);
            worst[group] = found[group].IsDisclosed
                ? found[group] with
                {
                    NeedsColluders = true,
                }
                : known with
                {
                    Estimate = estimate,
                };
        }
    }

    /// <summary>Upper bounds hold for any choice, and greedy choices raise the lower bounds.</summary>
    private void Bound(CohortLoss[] losses)
    {
        var hat = new HatMatrix(design, factors.Model, colluders, solver.Meter);
        var screen = new Screening(factors, targets, solver);
        double[] uppers = CheapUppers(losses, hat);
        foreach (var (group, isAmongWorst) in screen.WorstFirst())
        {
            if (solver.Meter.IsExhausted || !IsWanted())
            {
                continue;
            }

            long count = losses[group].Targets;
            if (design.IsNormal)
            {
                uppers[group] = Math.Min(uppers[group], NormalBits(count * hat.LeverageCeiling(group)));
            }

            if (IsWanted())
            {
                Try(hat.GreedyChoice(group, count), losses);
            }

            bool IsWanted() =>
                isAmongWorst || screen.IsUndecided(group, losses[group].Estimate with { Upper = uppers[group] });
        }

        for (int group = 0; group < groups.Length; group++)
        {
            if (!losses[group].IsDisclosed)
            {
                losses[group] = losses[group] with { Estimate = WithUpper(losses[group].Estimate, uppers[group]) };
            }
        }
    }

    private LossEstimate WithUpper(LossEstimate known, double upper) =>
        design.IsNormal
            ? NormalLoss.Bounded(Math.Min(known.Lower, upper), known.Bits, upper)
            : LossEstimate.Between(known.Lower, known.Bits, upper);

    private double[] CheapUppers(CohortLoss[] losses, HatMatrix hat)
    {
        var shares = design.IsNormal ? null : ShareBound.For(factors, targets, colluders, solver);

        // Taking that many from every group at once is worse than any one choice.
        var thinned = solve(design.Resized(group => Math.Max(0, groups[group].Size - colluders)));
        double[] uppers = new double[groups.Length];
        for (int group = 0; group < groups.Length; group++)
        {
            long count = losses[group].Targets;
            bool keepsTargets = groups[group].Size - colluders >= count;
            double byThinning = keepsTargets
                ? thinned[group].Estimate.Upper
                : groups[group].Law.GreatestLossBits(count, solver.Metric);
            double byModel = design.IsNormal
                ? NormalBits(count * factors.Model.Variances[group] * hat.PrecisionCeiling(group))
                : shares?.Upper(group, count) ?? double.PositiveInfinity;
            uppers[group] = Math.Min(byThinning, byModel);
        }

        return uppers;
    }
}
