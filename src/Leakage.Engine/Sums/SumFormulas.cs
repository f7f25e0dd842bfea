using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>Bounds on the loss from one output that need no convolution.</summary>
internal static class SumFormulas
{
    public static double LowerBits(SumProblem problem, LossMetric metric)
    {
        var target = problem.Target;
        if (problem.IsDiscrete && problem.HasExactWeights)
        {
            return problem.Spectators.Length == 0
                ? target.Law.GreatestLossBits(1, metric)
                : RemainderLoss.Bits(target.Law, Digits.RevealedModulus(problem), metric);
        }

        if (problem.IsDiscrete || metric != LossMetric.Shannon)
        {
            return 0;
        }

        if (problem.Spectators is [var peers] && peers.IsLike(target))
        {
            // Among like inputs the normal ones lose least (Artstein, Ball, Barthe and Naor, 2004).
            return problem.NormalBits;
        }

        // The entropy power inequality.
        return Elementary.HalfLog2OnePlus(target.EntropyPower / problem.SpectatorVariance);
    }

    /// <summary>For spectators who all have one law and weight. Infinite where no formula applies.</summary>
    public static double UpperBits(Term target, Term spectators, LossMetric metric)
    {
        if (metric != LossMetric.Shannon)
        {
            // The Fisher information of a sum of n like draws is at most 1 / n of one draw's (Stam, 1959).
            double information = spectators.Law.Sensitivity.Shift * target.X * target.X / spectators.VarianceAlong(0);
            return target.Law.IsDiscrete
                ? double.PositiveInfinity
                : FisherLoss.UpperBits(target.Law, target.Count, information, metric);
        }

        if (!target.Law.IsDiscrete)
        {
            // The normal has the greatest entropy for its variance, and entropy powers add up at least.
            return 0.5 * Math.Log((target.VarianceAlong(0) + spectators.VarianceAlong(0)) / spectators.EntropyPower, 2);
        }

        // The sum tells no more than the count of each value does, and by Jensen's inequality that tells at most this.
        return spectators.IsLike(target)
            ? target.Count * Math.Log(1 + (target.Law.SupportSize - 1) / (spectators.Count + 1), 2)
            : double.PositiveInfinity;
    }
}
