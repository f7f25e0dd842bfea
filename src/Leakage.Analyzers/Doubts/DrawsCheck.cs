using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A noisy result is declared to be opened once, and the code can open it any number of times.</summary>
internal sealed class DrawsCheck(Evidence evidence)
{
    public void Run()
    {
        var outputs = new TracedOutputs(evidence.Declared);
        var repeated = evidence.Traced.DeclaredSums.Where(sum =>
            sum.Context.Repetition is not null && outputs.NoiseOf(sum) is { Draws: 1 }
        );
        foreach (var sum in repeated.FirstOfEach(sum => sum.Operation))
        {
            evidence.Doubt(
                sum.Operation.Syntax,
                $"This noisy result is judged as opened once, but is reached from {sum.Context.Repetition!.Description}, and noise "
                    + "averages out. Keep the first result, or set Draws on the [OutputNoise] to the most times that it is opened."
            );
        }
    }
}
