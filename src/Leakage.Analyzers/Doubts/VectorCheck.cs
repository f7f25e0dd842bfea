using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>A marked method takes or returns a vector, and is judged as one sum of one number from each person.</summary>
internal sealed class VectorCheck(Evidence evidence)
{
    public void Run()
    {
        var sums = evidence.Project.Observations.OfType<SumObservation>().Where(sum => sum.Protocol is null);
        var ofVectors = sums.Where(sum => TakesVectors(sum) || ReturnsVector(sum));
        foreach (var sum in ofVectors.Where(sum => !IsExplained(sum)).FirstOfEach(sum => sum.Operation))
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
        sum.Mark.Reveals == Revealed.Sum
        && sum.Method.ReturnType.CanHoldPeople()
        && sum.Method.ReturnType.WithoutTask().ElementType().IsNumeric();

    private static bool SaysWhatItIs(ExecutionModel execution) =>
        execution.Output.Reveals == Revealed.Histogram
        || execution.Slices.SelectMany(slice => slice.Inputs.Cases).All(own => own.Input.Dimensions is not null);

    private bool IsExplained(SumObservation sum)
    {
        if (sum.Mark.Reveals == Revealed.Histogram || sum.People is [{ Source.Policy.HasDimensions: true }])
        {
            return true;
        }

        var own = evidence.Traced.Executions.Where(execution => execution.Paths.Contains(sum.Context)).ToList();
        return own.Count > 0 && own.TrueForAll(execution => SaysWhatItIs(execution.Model));
    }
}
