using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Solvers;

/// <summary>The losses of normal inputs by <see cref="NormalLoss"/>, in twice the precision where that is needed.</summary>
internal static class NormalSolver
{
    public static CohortLoss[] Solve(Factorisation factors, int targets, WorkMeter meter)
    {
        var losses = InModel(factors.Design, factors.Model, targets, meter);
        if (Array.TrueForAll(losses, loss => loss.Estimate.IsExact) || factors.Precise() is not { } precise)
        {
            return losses;
        }

        losses = InModel(factors.Design, precise, targets, meter);
        for (int group = 0; group < losses.Length && !meter.IsExhausted; group++)
        {
            if (!losses[group].Estimate.IsExact)
            {
                losses[group] = AgainstSpectators(factors, group, losses[group].Targets, meter) ?? losses[group];
            }
        }

        return losses;
    }

    /// <summary>Where the targets dwarf everybody else, 1 - t h cancels. The spectators' own covariance has no such trouble.</summary>
    private static CohortLoss? AgainstSpectators(Factorisation factors, int group, long targets, WorkMeter meter)
    {
        var spectators = factors.Design.Resized(other =>
            factors.Design.Groups[other].Size - (other == group ? targets : 0)
        );
        return
            NormalModel.CreatePrecise(spectators, factors.Basis, factors.Model.Variances, meter)
                is { Error: < NormalLoss.Tolerance } model
            ? new CohortLoss(LossEstimate.Exactly(Elementary.HalfLog2OnePlus(targets * model.Leverage(group))), targets)
            : null;
    }

    private static CohortLoss[] InModel(Design design, NormalModel model, int targets, WorkMeter meter)
    {
        var losses = new CohortLoss[design.Groups.Length];
        for (int group = 0; group < losses.Length; group++)
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            long count = Math.Min(targets, design.Groups[group].Size);
            double explained = count * model.Leverage(group);
            double left = model.Residual(group, count);
            double slack = explained * model.Error;
            var estimate = LossEstimate.Exactly(NormalLoss.Bits(explained, left));
            if (!(slack < NormalLoss.Tolerance * left))
            {
                double lower = NormalLoss.Bits(explained - slack, left + slack);
                double upper = NormalLoss.Bits(explained + slack, left - slack);
                estimate = NormalLoss.Bounded(lower, estimate.Bits, upper);
            }

            losses[group] = new CohortLoss(estimate, count);
        }

        return losses;
    }
}
