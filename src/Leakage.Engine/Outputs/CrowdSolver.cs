using Leakage.Engine.Laws;

namespace Leakage.Engine.Outputs;

/// <summary>The loss from one execution without noise in which everybody has the same weight. Each is solved once.</summary>
internal sealed class CrowdSolver(LossMetric metric, WorkMeter meter, PlainSums plainSums)
{
    /// <summary>A crowd that fits no method is bounded by one this many times smaller.</summary>
    private const int Shrinkage = 4;

    /// <summary>Up to so many spectators, listing the outcomes is tried before a grid.</summary>
    private const int FewSpectators = 12;

    private readonly Dictionary<(Statistic, Crowd), LossEstimate> solved = [];

    /// <summary>Always answers, if only with bounds.</summary>
    public LossEstimate LossOf(Statistic statistic, Crowd crowd)
    {
        meter.Spend(10 + crowd.Spectators.Length);
        if (!solved.TryGetValue((statistic, crowd), out var estimate))
        {
            estimate = Solve(statistic, crowd).CappedAt(crowd.Law.GreatestLossBits(crowd.Targets.Count, metric));
            solved[(statistic, crowd)] = estimate;
        }

        return estimate;
    }

    private LossEstimate Solve(Statistic statistic, Crowd crowd)
    {
        // For two values the sum gives the histogram, and for three the sum and the squares do.
        if (statistic == Statistic.Sum || (crowd.IsAlike && crowd.Law.SupportSize == 2))
        {
            return OfSum(crowd);
        }

        if (statistic == Statistic.Variance && crowd.IsAlike && crowd.Law.SupportSize == 3)
        {
            return LossOf(Statistic.Histogram, crowd);
        }

        var found = statistic == Statistic.Variance ? OfVariance(crowd) : OfHistogram(crowd);
        if (found is { IsExact: true } exact)
        {
            return exact;
        }

        double lower = Math.Max(found?.Lower ?? 0, LossOf(Statistic.Sum, crowd).Lower);
        if (statistic == Statistic.Variance && metric == LossMetric.Shannon)
        {
            lower = Math.Max(lower, VarianceGrid.LowerBits(crowd, meter));
        }

        return Estimates.Between(lower, Math.Min(found?.Upper ?? double.PositiveInfinity, UpperBits(statistic, crowd)));
    }

    private LossEstimate OfSum(Crowd crowd) =>
        plainSums(crowd.ToCohorts(), (int)crowd.Targets.Count, colluders: 0)[0].Estimate;

    private LossEstimate? OfVariance(Crowd crowd)
    {
        // With one spectator or none, the outputs confine continuous inputs to a surface.
        if (!crowd.Law.IsDiscrete && crowd.SpectatorCount <= 1)
        {
            return LossEstimate.Exactly(double.PositiveInfinity);
        }

        if (crowd.IsAlike && crowd.Law is NormalLaw)
        {
            return NormalVariance.Loss(crowd.Targets.Count, crowd.SpectatorCount, metric);
        }

        return crowd.SpectatorCount <= FewSpectators
            ? Enumerate(Output.Variance, crowd) ?? VarianceGrid.Loss(crowd, metric, meter)
            : VarianceGrid.Loss(crowd, metric, meter) ?? Enumerate(Output.Variance, crowd);
    }

    private LossEstimate? OfHistogram(Crowd crowd)
    {
        var byFormula = crowd.IsAlike ? HistogramLoss.Of(crowd, metric, meter) : null;
        return byFormula is { IsExact: true } ? byFormula : Enumerate(Output.Histogram, crowd) ?? byFormula;
    }

    private LossEstimate? Enumerate(Output output, Crowd crowd) =>
        meter.IsOverdrawn
            ? null
            : Enumeration
                .For(new OutputDesign([output], crowd.ToCohorts()), meter)
                ?.LossOf(0, crowd.Targets.Count, metric);

    /// <summary>A histogram tells more than a variance, and fewer spectators never protect better.</summary>
    private double UpperBits(Statistic statistic, Crowd crowd)
    {
        if (!crowd.IsAlike)
        {
            return LossOf(statistic, crowd.OwnKind()).Upper;
        }

        // A continuous input that fits no grid has tails too heavy or parts too narrow, which fewer people do not cure.
        if (!crowd.Law.IsDiscrete)
        {
            return double.PositiveInfinity;
        }

        double byHistogram =
            statistic == Statistic.Variance ? LossOf(Statistic.Histogram, crowd).Upper : double.PositiveInfinity;
        long fewer = crowd.SpectatorCount / Shrinkage;
        bool isWorthTrying = fewer >= FewSpectators && !meter.IsExhausted;
        return isWorthTrying ? Math.Min(byHistogram, LossOf(statistic, crowd.OwnKind(fewer)).Upper) : byHistogram;
    }
}
