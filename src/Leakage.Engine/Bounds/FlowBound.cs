using Leakage.Engine.Designs;
using Leakage.Engine.Laws;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>
/// An upper bound for continuous inputs under both metrics. The spectators imitate a shift of the target, each moving by
/// their share in the normal model, and the outputs hold no more Fisher information than that flow does. The proof is
/// in docs/bounds.md.
/// </summary>
internal sealed class FlowBound
{
    /// <summary>Information is rounded up to a power of this, so that a million cohorts need few integrals.</summary>
    private const double Step = 1.01;

    private readonly Design design;
    private readonly NormalModel model;
    private readonly SumSolver solver;
    private readonly HatMatrix hat;
    private readonly double greatestShift;
    private readonly Dictionary<(Law Law, long Targets, double Level), double> bitsByLevel = [];

    /// <summary>The greatest leverage of anybody with each sensitivity.</summary>
    private readonly Dictionary<Sensitivity, double> greatestLeverages = [];

    public FlowBound(Factorisation factors, SumSolver solver)
    {
        design = factors.Design;
        model = factors.Model;
        this.solver = solver;
        hat = new HatMatrix(design, model, 0, solver.Meter);
        foreach (var (law, leverage) in GreatestLeverageByLaw())
        {
            var sensitivity = law.Sensitivity;
            greatestLeverages.TryGetValue(sensitivity, out double known);
            greatestLeverages[sensitivity] = Math.Max(known, leverage);
            greatestShift = Math.Max(greatestShift, sensitivity.Shift);
        }
    }

    /// <summary>Takes every spectator for the worst placed, and so costs next to nothing.</summary>
    public double QuickUpper(int group, long targets)
    {
        double left = ShareLeft(group, targets);
        if (!(left > 0) || greatestLeverages.Count > 64)
        {
            return double.PositiveInfinity;
        }

        // Without the targets, a leverage h is at most h / left, and the squared shares add up to the targets' leverage / left.
        double worst = 0;
        foreach (var pair in greatestLeverages)
        {
            worst = Math.Max(worst, pair.Key.LeastInformation(pair.Value * (1 + model.Error) / left, greatestShift));
        }

        return Bits(group, targets, worst * model.Leverage(group) / left);
    }

    /// <summary>Takes each spectator's own share and leverage, which costs a pass over the design.</summary>
    public double Upper(int group, long targets)
    {
        double left = ShareLeft(group, targets);
        if (!(left > 0))
        {
            return double.PositiveInfinity;
        }

        double[] row = hat.Row(group);
        double information = 0;
        for (int other = 0; other < row.Length; other++)
        {
            long people = design.Groups[other].Size - (other == group ? targets : 0);
            double share = row[other] / left;
            double leverage = (model.Leverage(other) + targets * row[other] * share) * (1 + 4 * model.Error);
            information +=
                people * share * share * design.Groups[other].Law.Sensitivity.LeastInformation(leverage, greatestShift);
        }

        return Bits(group, targets, information);
    }

    private IEnumerable<(Law Law, double Leverage)> GreatestLeverageByLaw()
    {
        var byLaw = new Dictionary<Law, double>();
        for (int group = 0; group < design.Groups.Length; group++)
        {
            var law = design.Groups[group].Law;
            if (!byLaw.TryGetValue(law, out double known) || model.Leverage(group) > known)
            {
                byLaw[law] = model.Leverage(group);
            }
        }

        return byLaw.Select(pair => (pair.Key, pair.Value));
    }

    /// <summary>No more than the share of the targets' variance that the outputs leave unexplained.</summary>
    private double ShareLeft(int group, long targets) =>
        model.Residual(group, targets) - targets * model.Leverage(group) * model.Error;

    /// <summary>From the information about a shift by one deviation.</summary>
    private double Bits(int group, long targets, double information)
    {
        var law = design.Groups[group].Law;
        information *= (1 + 4 * model.Error) / law.Variance;
        if (solver.Metric == LossMetric.Shannon)
        {
            return FisherLoss.UpperBits(law, targets, information, solver.Metric);
        }

        double level = Math.Ceiling(Math.Log(information, Step));
        if (!bitsByLevel.TryGetValue((law, targets, level), out double bits))
        {
            solver.Meter.Spend(5000);
            bits = FisherLoss.UpperBits(law, targets, Math.Pow(Step, level), solver.Metric);
            bitsByLevel[(law, targets, level)] = bits;
        }

        return bits;
    }
}
