using Leakage.Engine;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Studies.Advising;

/// <summary>Noise with which some components pass, and the executions that must each get it.</summary>
internal sealed record NoiseCure(NoiseModel Noise, int[] Executions);

/// <summary>Finds the least noise that brings failing components within their budgets. Every answer has passed the engine.</summary>
internal sealed class NoiseAdviser(Population population, CancellationToken cancellation)
{
    /// <summary>A search judges its components about a dozen times, so only small ones get one.</summary>
    private const int MaxCohorts = 500;
    private const int MaxLinkedExecutions = 32;
    private const int MaxSearches = 16;

    private readonly WorkMeter meter = new(cancellation, WorkMeter.DefaultLimit / 4);
    private readonly Dictionary<EquatableArray<int>, NoiseCure?> cures = [];

    /// <summary>Null where no noise is found that does it.</summary>
    /// <param name="worstFirst">Results that fail, of the components that one finding is about.</param>
    public NoiseCure? CureFor(IReadOnlyList<CohortResult> worstFirst)
    {
        List<Component> components = [.. worstFirst.Select(result => result.Component).Distinct()];
        var key = new EquatableArray<int>([.. components.Select(component => component.Executions[0])]);
        bool isAffordable =
            cures.Count < MaxSearches
            && !meter.IsExhausted
            && components.Sum(component => component.Cohorts.Count) <= MaxCohorts
            && components.TrueForAll(component => component.Executions.Length <= MaxLinkedExecutions);
        return cures.GetOrAdd(key, () => isAffordable ? Search(components, worstFirst[0]) : null);
    }

    private NoiseCure? Search(List<Component> components, CohortResult worst)
    {
        int[] executions = [.. components.SelectMany(component => component.Executions).Where(CanTakeNoise)];
        if (!Array.Exists(worst.Cohort.Executions, CanTakeNoise) || worst.BudgetBits is not > 0)
        {
            return null;
        }

        // Noise that is declared already keeps its kind, and the most draws that any execution has.
        var declared = executions.Select(execution => ModelOf(execution).Noise).OfType<NoiseModel>();
        var noise = declared.OrderByDescending(known => known.Draws).FirstOrDefault()
            ?? new NoiseModel(NoiseFamily.Normal, StdDev: 1, Draws: 1);
        double guess = GuessFor(worst) * Math.Sqrt(noise.Draws);
        double? least = NoiseSearch.Least(guess, stdDev =>
            !meter.IsExhausted && components.TrueForAll(component => Passes(component, noise with { StdDev = stdDev }))
        );

        // A search that ran out of work has a figure that passes, but may be far from the least.
        return least is null || meter.IsExhausted
            ? null
            : new NoiseCure(noise with { StdDev = least.Value }, executions);
    }

    private double GuessFor(CohortResult worst)
    {
        var cohort = worst.Cohort;
        int execution = Array.Find(cohort.Executions, CanTakeNoise);
        double weight = cohort.WeightIn(execution) * population.ResultScales[execution];
        var alone = new SparseCohort(cohort.Quantity.Input, 1, [0], [weight]);
        return NoiseSearch.Guess([alone], worst.BudgetBits / cohort.Quantity.Input.Dimensions, worst.Loss.Targets);
    }

    private bool Passes(Component component, NoiseModel noise)
    {
        Output OutputOf(int execution) =>
            CanTakeNoise(execution)
                ? (ModelOf(execution) with { Noise = noise }).ToOutput(population.ResultScales[execution])
                : component.OutputOf(execution);

        try
        {
            return JointLosses.WouldPass(
                component with
                {
                    OutputOf = OutputOf,
                },
                cohort => cohort.Size,
                _ => true,
                meter
            );
        }
        catch (NotSupportedException)
        {
            // What exceeds a limit is not proven.
            return false;
        }
    }

    /// <summary>A result that is out already stays as it is, and noise on squares or counts has only wide bounds.</summary>
    private bool CanTakeNoise(int execution) =>
        population.IsLocal(execution)
        && population.Study.Executions[execution]
            is { IsPublished: false, IsRevealedElsewhere: false, Output.Reveals: Revealed.Sum };

    private OutputModel ModelOf(int execution) => population.Study.Executions[execution].Output;
}
