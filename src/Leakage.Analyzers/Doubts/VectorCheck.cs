using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A marked method takes or returns a vector, and is judged as one sum of one number from each person.</summary>
internal sealed class VectorCheck(Evidence evidence)
{
    public void Run()
    {
        var sums = evidence.Project.Observations.OfType<SumObservation>().Where(sum => sum.Protocol is null);
        foreach (
            var sum in sums.FirstOfEach(sum => sum.Operation).Where(sum => TakesVectors(sum) || ReturnsVector(sum))
        )
        {
            evidence.Doubt(
                sum.Operation.Syntax,
                $"'{sum.Method.Name}' {(TakesVectors(sum) ? "takes a vector for each person" : "returns a vector")}, and is judged as one sum of one number from each. "
                    + "Say what the vector is: [SecureHistogram] for a tally or one-hot vectors, or Dimensions on the [PrivateInput]."
            );
        }
    }

    private static bool TakesVectors(SumObservation sum) =>
        sum.Inputs.WithoutConversions().Type.ElementType().CanHoldPeople();

    private static bool ReturnsVector(SumObservation sum) =>
        sum.Method.ReturnType.CanHoldPeople() && sum.Method.ReturnType.WithoutTask().ElementType().IsNumeric();
}
