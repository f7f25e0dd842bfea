using Leakage.Engine.Designs;
using Leakage.Engine.Outputs;
using Leakage.Engine.Solvers;

namespace Leakage.Engine;

/// <summary>
/// The engine's entry point for the other projects: finds what cohorts lose under one attack. It remembers the sums
/// that it has convolved, so keep one for a series of similar questions. It is not safe for several threads.
/// </summary>
internal sealed class LossCalculator(Attack attack, WorkMeter meter)
{
    private readonly Dictionary<int, DesignSolver> solversByTargets = [];
    private OutputSolver? outputSolver;

    /// <summary>Only asks whether everybody is proven to be within budget, and so skips what cannot help to prove it.</summary>
    public bool OnlyProves { get; init; }

    public WorkMeter Meter => meter;

    /// <summary>A loss for each cohort, in their order. No execution may mix discrete and continuous inputs.</summary>
    /// <param name="cohorts">The people.</param>
    /// <param name="outputs">What each execution opens; null for plain sums. Histograms and integer noise need discrete inputs.</param>
    /// <exception cref="NotSupportedException">The study exceeds a limit, which the message states.</exception>
    public CohortLoss[] LossesOf(SparseCohort[] cohorts, IReadOnlyList<Output>? outputs = null)
    {
        bool arePlain = outputs is null || outputs.All(output => output.IsPlainSum);
        if (arePlain && Array.TrueForAll(cohorts, cohort => cohort.Input.Dimensions == 1))
        {
            return OfPlainSums(cohorts, attack.Targets, attack.Colluders);
        }

        outputs ??= [.. Enumerable.Repeat(Output.Sum, cohorts.Max(cohort => cohort.Executions.LastOrDefault()) + 1)];
        outputSolver ??= new OutputSolver(attack, meter, OnlyProves, OfPlainSums);
        return outputSolver.Solve(cohorts, outputs);
    }

    private CohortLoss[] OfPlainSums(SparseCohort[] cohorts, int targets, int colluders)
    {
        if (!solversByTargets.TryGetValue(targets, out var solver))
        {
            solver = new DesignSolver(new Attack(attack.Metric, targets), meter, OnlyProves);
            solversByTargets.Add(targets, solver);
        }

        var (design, groupOfCohort) = DesignBuilder.Build(cohorts, meter);
        var groupLosses = solver.Solve(design, colluders);
        if (design.Groups.Length == cohorts.Length)
        {
            return groupLosses;
        }

        var losses = new CohortLoss[cohorts.Length];
        for (int index = 0; index < losses.Length; index++)
        {
            int group = groupOfCohort[index];
            long attacked = Math.Min(targets, cohorts[index].Size);
            losses[index] = group >= 0 ? groupLosses[group] : new CohortLoss(LossEstimate.Exactly(0), attacked);
        }

        return losses;
    }
}
