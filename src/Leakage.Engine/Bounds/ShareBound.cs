using Leakage.Engine.Designs;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>
/// An upper bound on the Shannon loss of continuous inputs. If the target's column is the sum of c_j times the
/// spectators' columns, the outputs follow from the values c_j X + Y_j, so the loss is at most the sum of I(X; c_j X + Y_j).
/// With each term bounded through <see cref="Protection"/>, the best c for everybody comes from one normal model.
/// </summary>
internal sealed class ShareBound
{
    /// <summary>Protection is worked out for every pair of a target's law and a spectator's.</summary>
    private const int MaxLaws = 6;

    private readonly Design design;
    private readonly NormalModel model;
    private readonly HatMatrix hat;
    private readonly SumSolver solver;

    private ShareBound(Design design, NormalModel model, int colluders, SumSolver solver)
    {
        this.design = design;
        this.model = model;
        hat = new HatMatrix(design, model, colluders, solver.Meter);
        this.solver = solver;
    }

    /// <summary>Null where the bound does not apply, or the protection that can be proven leaves an output bare.</summary>
    public static ShareBound? For(Factorisation factors, int targets, int colluders, SumSolver solver)
    {
        var design = factors.Design;
        if (design.IsDiscrete || solver.Metric != LossMetric.Shannon)
        {
            return null;
        }

        var kinds = design
            .Groups.Select(group => (group.Law, Count: Math.Min(targets, group.Size)))
            .Distinct()
            .Take(MaxLaws + 1)
            .ToList();
        if (kinds.Count > MaxLaws)
        {
            return null;
        }

        var efficiencies = new Dictionary<(Law, long), double>();
        double[] variances = Array.ConvertAll(design.Groups, group =>
        {
            if (!efficiencies.TryGetValue((group.Law, group.Size), out double efficiency))
            {
                // It must hold for each person who is left, however many targets and colluders are taken out.
                long fewest = Math.Max(1, group.Size - targets - colluders);
                efficiencies[(group.Law, group.Size)] = efficiency = Enumerable
                    .Range(0, (int)(group.Size - fewest + 1))
                    .Min(extra =>
                        kinds.Min(kind =>
                            Protection.Of(kind.Law, kind.Count, group.Law, fewest + extra, solver.Meter.Cancellation)
                        ) / (fewest + extra)
                    );
            }

            return efficiency * group.Variance;
        });
        return
            NormalModel.Create(
                design,
                factors.Basis,
                variances,
                Covariance.OfPeople(design, variances, solver.Meter),
                solver.Meter
            )
                is { } model
            ? new ShareBound(design, model, colluders, solver)
            : null;
    }

    public double Upper(int group, long targets)
    {
        double precision = hat.PrecisionCeiling(group);
        double left = 1 - targets * model.Variances[group] * precision;
        return left > 0
            ? targets * design.Groups[group].Variance * precision / left / (2 * Elementary.Ln2)
            : double.PositiveInfinity;
    }

    /// <summary>The same shares, with each term convolved instead of bounded. Without colluders only.</summary>
    public double UpperByConvolution(int group, long targets)
    {
        double[] combination = model.BestCombination(group);
        double left = model.Residual(group, targets);
        double sum = 0;
        for (int index = 0; index < design.Groups.Length; index++)
        {
            if (left < 1e-6 || solver.Meter.IsExhausted)
            {
                return double.PositiveInfinity;
            }

            var other = design.Groups[index];
            long count = other.Size - (index == group ? targets : 0);
            double share = count * model.Variances[index] * design.ColumnOf(index).Dot(combination) / left;
            var signal = design.Groups[group].AsTerm(targets, share);
            double quadratic =
                share == 0 ? 0 : signal.VarianceAlong(0) / (count * model.Variances[index]) / (2 * Elementary.Ln2);
            sum +=
                quadratic < 1e-7
                    ? quadratic
                    : Math.Min(quadratic, solver.SolveLine(signal, [other.AsTerm(count)]).Upper);
        }

        return sum * (1 + model.Error / left);
    }
}
