namespace Leakage.Benchmarks;

internal static class Timing
{
    public static double Median(IEnumerable<double> times)
    {
        List<double> sorted = [.. times.Order()];
        return sorted[sorted.Count / 2];
    }
}
