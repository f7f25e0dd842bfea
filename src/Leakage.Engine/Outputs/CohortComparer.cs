namespace Leakage.Engine.Outputs;

/// <summary>Holds cohorts equal that have the same weight in every execution, and if asked also the same input.</summary>
internal sealed class CohortComparer(bool comparesInputs) : IEqualityComparer<SparseCohort>
{
    public static CohortComparer ByWeights { get; } = new(comparesInputs: false);

    public static CohortComparer ByWeightsAndInput { get; } = new(comparesInputs: true);

    public bool Equals(SparseCohort x, SparseCohort y) =>
        x.Executions.SequenceEqual(y.Executions)
        && x.Weights.SequenceEqual(y.Weights)
        && (!comparesInputs || Variable.Of(x.Input) == Variable.Of(y.Input));

    public int GetHashCode(SparseCohort obj)
    {
        int hash = comparesInputs ? Variable.Of(obj.Input).GetHashCode() : 0;
        for (int entry = 0; entry < obj.Executions.Length; entry++)
        {
            hash = unchecked((hash * 31 + obj.Executions[entry]) * 1_000_003 + obj.Weights[entry].GetHashCode());
        }

        return hash;
    }
}
