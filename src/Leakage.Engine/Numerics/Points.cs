namespace Leakage.Engine.Numerics;

/// <summary>Builds the lists of points, called knots, that mark where a function has its features.</summary>
internal static class Points
{
    /// <summary>The finite points in ascending order, without those that differ only by rounding.</summary>
    public static double[] Ascending(IEnumerable<double> points)
    {
        var sorted = points.Where(Elementary.IsFinite).ToList();
        sorted.Sort();
        return [.. sorted.Where((x, i) => i == 0 || x - sorted[i - 1] > 1e-13 * Math.Abs(x))];
    }

    public static IEnumerable<double> Evenly(double from, double to, int intervals) =>
        Enumerable.Range(0, intervals + 1).Select(i => from + (to - from) * i / intervals);
}
