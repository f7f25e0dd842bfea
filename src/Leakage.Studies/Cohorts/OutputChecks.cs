using Leakage.Engine;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>Refuses the executions whose inputs do not suit what they open.</summary>
internal static class OutputChecks
{
    /// <param name="execution">What is opened.</param>
    /// <param name="quantities">What its people give.</param>
    public static void Require(ExecutionModel execution, IReadOnlyCollection<Quantity> quantities)
    {
        if (quantities.Select(quantity => quantity.Input.Dimensions).Distinct().Skip(1).Any())
        {
            throw RefusalException.Invalid(
                $"'{execution.Name}' adds vectors of different lengths. Give all of its inputs the same Dimensions."
            );
        }

        if (quantities.FirstOrDefault(quantity => !quantity.Input.IsDiscrete) is not { } continuous)
        {
            return;
        }

        if (execution.Output.Reveals == Revealed.Histogram)
        {
            throw new RefusalException(
                RuleIds.NotAnalysed,
                $"'{execution.Name}' is not analysed: it may open any function of the continuous input '{continuous.Name}', "
                    + "and a median or a maximum is somebody's exact value. Have people give a band, and declare that as a discrete input."
            );
        }

        if (execution.Output.Noise?.Family == NoiseFamily.DiscreteLaplace)
        {
            throw RefusalException.Invalid(
                $"'{execution.Name}' adds Noise.DiscreteLaplace to the continuous input '{continuous.Name}', whose fraction it "
                    + "would not hide. Use Noise.Laplace, or declare a discrete input."
            );
        }
    }

    /// <summary>
    /// Weights that add up, or cancel, say what a sum opens but not what squares or counts do. Being listed twice in just
    /// the same way is the exception.
    /// </summary>
    public static void RequireRepeatable(ExecutionModel execution, bool hasRowWeights)
    {
        var ways = execution.Slices.Where(slice => slice.Inputs.Cases.Count > 0);
        bool isOneWay = !ways.Select(slice => (slice.Weight, slice.Inputs.Quantity.ToUpperInvariant()))
            .Distinct()
            .Skip(1)
            .Any();
        if (execution.Output.Reveals != Revealed.Sum && (!isOneWay || hasRowWeights))
        {
            throw new RefusalException(
                RuleIds.NotAnalysed,
                $"'{execution.Name}' is not analysed: somebody enters its {execution.Output.Reveals.Label()} more than once, with "
                    + "weights or quantities that differ. Let each person give one value to it."
            );
        }
    }
}
