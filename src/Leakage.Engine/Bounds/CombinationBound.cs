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
        var roundings = scales.Select(scale => best.Select(entry => Math.Round(scale * entry / largest)).ToArray());
        var singles = design
            .ColumnOf(group)
            .Rows.Take(design.IsDiscrete ? 4 : 0)
            .Select(row => best.Select((_, other) => other == row ? 1.0 : 0).ToArray());
        return roundings.Concat(singles).Max(combination => Loss(group, targets, combination));
    }

    private double Loss(int group, long targets, double[] combination)
    {
        solver.Meter.Spend(design.Entries + 4.0 * design.Groups.Length);
        double[] weights = Array.ConvertAll(design.Columns, column => column.Dot(combination));
        var target = design.Groups[group].AsTerm(targets, weights[design.Groups[group].Column]);
        return target.X == 0
            ? 0
            : solver
                .Line(
                    target,
                    design.Spectators(Enumerable.Range(0, design.Groups.Length), group, targets, column =>
                        weights[column]
                    )
                )
                .Lower;
    }
}
