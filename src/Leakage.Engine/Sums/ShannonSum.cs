namespace Leakage.Engine.Sums;

/// <summary>Chooses the method for a Shannon loss, H(spectators + targets) - H(spectators): the cheapest that fits.</summary>
internal sealed class ShannonSum(double maxCells, WorkMeter meter)
{
    /// <summary>The first exact result, or else the narrowest bounds. Null where no method fits.</summary>
    public LossEstimate? Solve(SumProblem problem)
    {
        LossEstimate? best = null;
        foreach (var attempt in Attempts(problem))
        {
            if (attempt is { IsExact: true })
            {
                return attempt;
            }

            if (best is null || attempt?.Width < best.Value.Width)
            {
                best = attempt;
            }
        }

        return best;
    }

    /// <summary>A large loss may be a plain difference, which lets each entropy have its own grid or closed form.</summary>
    private static bool IsLargeLoss(SumProblem problem) =>
        problem.IsLine && problem.NormalBits > (HeavyTailedSum.Fits(problem.Everyone) ? 0.05 : 0.2);

    /// <summary>Each method runs only when its result is asked for.</summary>
    private IEnumerable<LossEstimate?> Attempts(SumProblem problem)
    {
        var lattice = LatticeGrid.For(problem.Everyone, problem.Dimensions);
        bool isLarge = IsLargeLoss(problem);
        bool isSmallOnLine = problem.IsLine && !isLarge;

        bool hasMixture =
            problem.IsLine && !problem.IsDiscrete && Array.Exists(problem.Everyone, term => !term.IsPlain);
        if (hasMixture)
        {
            yield return AsNormalMixture(problem, maxWork: 3e5);
        }

        // Below this an exact grid costs less than finding out whether a sampled one would do.
        double smallLattice = isSmallOnLine ? 256 : 2048;
        if (lattice.Cells > smallLattice && !lattice.IsDirect)
        {
            if (isLarge)
            {
                yield return ByDifference(problem);
            }

            yield return OnSmoothGrid(problem, Math.Min(maxCells, lattice.Cells / 2));
        }

        if (hasMixture)
        {
            yield return AsNormalMixture(problem, maxWork: 1e7);
        }

        double maxLatticeCells = problem.IsLine ? 4 * maxCells : maxCells;
        bool isAffordable = lattice.IsDirect || lattice.Cells * problem.Spectators.Length <= 16 * maxCells;
        if (lattice.Cells <= maxLatticeCells && isAffordable)
        {
            var grid = lattice.Convolve(problem.Spectators, problem.Target, meter);
            yield return problem.Accuracy.Exact(grid.EntropyRiseBits(meter));
        }

        // With many weights neither sum has a closed form, and each would fail as their difference did.
        if (isSmallOnLine && problem.Spectators.Length <= 8)
        {
            yield return ByDifference(problem);
        }

        if (problem.IsDiscrete && new SparseSum(meter).EntropyRiseBits(problem) is { } bits)
        {
            yield return LossEstimate.Around(bits, 1e-8, problem.Accuracy.Method);
        }
    }

    private static Term[] EveryoneMerged(SumProblem problem)
    {
        var alike = problem.Everyone.GroupBy(term => (term.Law, term.X));
        return [.. alike.Select(terms => terms.First() with { Count = terms.Sum(term => term.Count) })];
    }

    private LossEstimate? AsNormalMixture(SumProblem problem, double maxWork)
    {
        if (
            NormalMixtureSum.Entropy(EveryoneMerged(problem), maxWork, meter) is not { } after
            || NormalMixtureSum.Entropy(problem.Spectators, maxWork, meter) is not { } before
        )
        {
            return null;
        }

        return problem.Accuracy.Sampled(after.Bits - before.Bits, after.Error + before.Error);
    }

    private LossEstimate? ByDifference(SumProblem problem)
    {
        var entropy = new SumEntropy(maxCells, meter);
        if (entropy.Of(EveryoneMerged(problem)) is not { } after)
        {
            return null;
        }

        if (problem.Spectators.Length == 0)
        {
            return problem.Accuracy.Sampled(after.Bits, after.Error);
        }

        if (entropy.Of(problem.Spectators) is not { } before)
        {
            return null;
        }

        // The two windows wrap different tails, whose errors do not cancel.
        double tailError = problem.IsDiscrete ? 0 : 2e-5;
        return problem.Accuracy.Sampled(after.Bits - before.Bits, after.Error + before.Error + tailError);
    }

    private LossEstimate? OnSmoothGrid(SumProblem problem, double cells)
    {
        if (problem.Spectators.Length == 0)
        {
            return null;
        }

        var grid = SmoothGrid.Plan(problem, GridUse.Entropy, cells, meter);
        if (grid is null)
        {
            return null;
        }

        var (bits, change) = grid.Converge(masses => masses.EntropyRiseBits(meter), problem.Accuracy.Goal);
        return problem.Accuracy.Sampled(bits, change);
    }
}
