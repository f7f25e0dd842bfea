using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Designs;

/// <summary>The closed form for normal inputs, -log2(1 - t h) / 2, which is the same under both metrics.</summary>
internal static class NormalLosses
{
    private const double Tolerance = 1e-9;

    public static CohortLoss[] Of(Factorisation factors, int targets, WorkMeter meter)
    {
        var outcomes = Of(factors.Design, factors.Model, targets, meter);
        if (Array.Exists(outcomes, IsInexact) && factors.Precise() is { } precise)
        {
            outcomes = Of(factors.Design, precise, targets, meter);
            foreach (
                int group in Enumerable
                    .Range(0, outcomes.Length)
                    .Where(group => IsInexact(outcomes[group]))
                    .TakeWhile(_ => !meter.IsExhausted)
            )
            {
                outcomes[group] = AgainstSpectators(factors, group, outcomes[group].Targets, meter) ?? outcomes[group];
            }
        }

        return outcomes;

        static bool IsInexact(CohortLoss outcome) => outcome.Estimate.Method == LossMethod.Bounds;
    }

    /// <summary>The loss when the outputs explain a share of the targets' variance and leave the rest.</summary>
    public static double Bits(double explained, double left) =>
        left > 0 ? Elementary.HalfLog2OnePlus(explained / left) : double.PositiveInfinity;

    public static LossEstimate Bounded(double lower, double guess, double upper) =>
        upper - lower <= 2 * Tolerance || lower == upper
            ? LossEstimate.Exactly(Elementary.Clamp(guess, lower, upper))
            : LossEstimate.Between(lower, guess, upper);

    /// <summary>Where the targets dwarf everybody else, 1 - t h cancels. The spectators' own covariance has no such trouble.</summary>
    private static CohortLoss? AgainstSpectators(Factorisation factors, int group, long targets, WorkMeter meter)
    {
        var spectators = factors.Design.Resized(other =>
            factors.Design.Groups[other].Size - (other == group ? targets : 0)
        );
        return
            NormalModel.CreatePrecise(spectators, factors.Basis, factors.Model.Variances, meter)
                is { Error: < Tolerance } model
            ? new CohortLoss(LossEstimate.Exactly(Elementary.HalfLog2OnePlus(targets * model.Leverage(group))), targets)
            : null;
    }

    private static CohortLoss[] Of(Design design, NormalModel model, int targets, WorkMeter meter)
    {
        var outcomes = new CohortLoss[design.Groups.Length];
        for (int group = 0; group < outcomes.Length; group++)
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            long count = Math.Min(targets, design.Groups[group].Size);
            double explained = count * model.Leverage(group),
                left = model.Residual(group, count),
                slack = explained * model.Error,
                bits = Bits(explained, left);
            var estimate =
                slack < Tolerance * left
                    ? LossEstimate.Exactly(bits)
                    : Bounded(Bits(explained - slack, left + slack), bits, Bits(explained + slack, left - slack));
            outcomes[group] = new CohortLoss(estimate, count);
        }

        return outcomes;
    }
}
