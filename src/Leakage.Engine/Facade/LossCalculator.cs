using Leakage.Engine.Designs;
using Leakage.Engine.Solvers;

namespace Leakage.Engine;

/// <summary>
/// The engine's entry point for the other projects: finds what cohorts lose under one attack. It remembers the sums
/// that it has convolved, so keep one for a series of similar questions. It is not safe for several threads.
/// </summary>
internal sealed class LossCalculator(Attack attack, WorkMeter meter)
{
    private DesignSolver? solver;

    /// <summary>Only asks whether everybody is proven to be within budget, and so skips what cannot help to prove it.</summary>
    public bool OnlyProves { get; init; }

    public WorkMeter Meter => meter;

    /// <summary>A loss for each cohort, in their order. No execution may mix discrete and continuous inputs.</summary>
    /// <exception cref="NotSupportedException">The study exceeds a limit, which the message states.</exception>
    public CohortLoss[] LossesOf(SparseCohort[] cohorts)
    {
        solver ??= new DesignSolver(attack, meter, OnlyProves);
        var (design, groupOfCohort) = DesignBuilder.Build(cohorts, meter);
        var groupLosses = solver.Solve(design, attack.Colluders);
        if (design.Groups.Length == cohorts.Length)
        {
            return groupLosses;
        }

        var losses = new CohortLoss[cohorts.Length];
        for (int index = 0; index < losses.Length; index++)
        {
            int group = groupOfCohort[index];
            long targets = Math.Min(attack.Targets, cohorts[index].Size);
            losses[index] = group >= 0 ? groupLosses[group] : new CohortLoss(LossEstimate.Exactly(0), targets);
        }

        return losses;
    }
}
