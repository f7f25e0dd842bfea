using Leakage.Engine.Designs;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>A lower bound: an attacker can always look at just one linear combination of the outputs.</summary>
internal sealed class CombinationBound(Factorisation factors, SumSolver solver)
{
    private readonly Design design = factors.Design;

    public double Lower(int group, long targets)
    {
        // Any combination is valid. Whole coefficients leave few distinct weights, and keep integers on a lattice,
        // where the coarser roundings can show remainders that the finer ones blur.
        double[] best = factors.Model.BestCombination(group);
        double largest = best.Max(Math.Abs);
        int[] scales = design.IsDiscrete ? [1, 2, 3, 4, 6, 12] : [32];
        var roundings = scales.Select(scale => Array.ConvertAll(best, entry => Math.Round(scale * entry / largest)));
        var singles = design.ColumnOf(group).Rows.Take(design.IsDiscrete ? 4 : 0).Select(OneOutput);
        return roundings.Concat(singles).Max(combination => Loss(group, targets, combination));
    }

    private double[] OneOutput(int row)
    {
        double[] combination = new double[design.Rows];
        combination[row] = 1;
        return combination;
    }

    private double Loss(int group, long targets, double[] combination)
    {
        solver.Meter.Spend(design.Entries + 4.0 * design.Groups.Length);
        double[] weights = Array.ConvertAll(design.Columns, column => column.Dot(combination));
        var target = design.Groups[group].AsTerm(targets, weights[design.Groups[group].Column]);
        var spectators = design.Spectators(group, targets, column => weights[column]);
        return target.X == 0 ? 0 : solver.SolveLine(target, spectators).Lower;
    }
}
