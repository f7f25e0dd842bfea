namespace Leakage.Runtime.History;

/// <summary>Values with the same weight in every sum.</summary>
/// <param name="Sums">The numbers of those that they are in, ascending. No other cohort has this very array.</param>
/// <param name="Weights">Their weight in each.</param>
/// <param name="Size">How many values there are.</param>
internal readonly record struct CohortShape(int[] Sums, double[] Weights, long Size)
{
    /// <summary>What a combination of the sums makes of one of these values.</summary>
    public double Combine(double[] coefficientBySum)
    {
        double total = 0;
        for (int index = 0; index < Sums.Length; index++)
        {
            total += coefficientBySum[Sums[index]] * Weights[index];
        }

        return total;
    }
}

/// <summary>A cohort of a design. Its shape is replaced as sums are added, but the shape's arrays never change.</summary>
internal sealed class RecordedCohort(CohortShape shape)
{
    public CohortShape Shape { get; set; } = shape;

    /// <summary>Valid while its group has a <see cref="LinkedSums.Basis"/>.</summary>
    public double Leverage { get; set; }

    public void Grow(long more) => Shape = Shape with { Size = Shape.Size + more };
}
