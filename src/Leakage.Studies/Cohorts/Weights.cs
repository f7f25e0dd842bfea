namespace Leakage.Studies.Cohorts;

internal static class Weights
{
    private const double RoundingError = 1e-14;

    /// <summary>The weight of somebody who is in a sum once more. 0.3 - 0.1 - 0.2 is meant to be nothing.</summary>
    public static double Add(double soFar, double weight)
    {
        double sum = soFar + weight;
        return Math.Abs(sum) < RoundingError * Math.Abs(weight) ? 0 : sum;
    }
}
