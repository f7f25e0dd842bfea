namespace Leakage.Engine.Sums;

/// <summary>
/// Chooses the method for a min-entropy loss: log2 of the factor by which the outputs raise the chance of guessing the
/// targets at once.
/// </summary>
internal sealed class MinEntropySum(double maxCells, WorkMeter meter)
{
    /// <summary>Up to this cost the exact grid is taken at once.</summary>
    private const double CheapLattice = 2e7;

    /// <summary>Up to this cost it is taken where sampling fails.</summary>
    private const double CostlyLattice = 1e9;

    /// <summary>Null where no method fits.</summary>
    public LossEstimate? Solve(SumProblem problem)
    {
        var profile = GuessProfile.Of(problem.Target.Law, problem.Target.Count, meter);
        if (profile is null)
        {
            return null;
        }

        var lattice = LatticeGrid.For(problem.Everyone, problem.Dimensions);
        double costPerCell = (lattice.IsDirect ? 1 : 8 * problem.Spectators.Length) + LatticeGuessing.Passes(profile);
        double latticeCost = lattice.Cells > maxCells ? double.PositiveInfinity : lattice.Cells * costPerCell;
        var sampled =
            latticeCost > CheapLattice ? new SampledGuessing(problem, profile, maxCells, meter).Solve() : null;
        if (!problem.IsDiscrete || sampled is { IsExact: true })
        {
            return sampled;
        }

        double? factor =
            latticeCost <= CostlyLattice
                ? LatticeGuessing.Factor(
                    lattice.Convolve(problem.Spectators, null, meter),
                    profile,
                    (long)problem.Target.X,
                    meter
                )
                : new SparseSum(meter).GuessingFactor(problem);
        return factor is null ? sampled : problem.Accuracy.Exact(Math.Log(factor.Value, 2));
    }
}
