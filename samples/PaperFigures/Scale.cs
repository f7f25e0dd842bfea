namespace PaperFigures;

/// <summary>An axis with round ticks around some values, drawn between two places.</summary>
internal sealed class Scale(IEnumerable<double> values, double start, double end)
{
    private const int MostSteps = 6;

    private static readonly double[] RoundFactors = [1, 2, 5, 10];

    public double[] Ticks { get; } = TicksAround(values.Min(), values.Max());

    public double Place(double value) => start + (end - start) * (value - Ticks[0]) / (Ticks[^1] - Ticks[0]);

    private static double[] TicksAround(double low, double high)
    {
        double roughStep = (high - low) / MostSteps;
        double power = Math.Pow(10, Math.Floor(Math.Log10(roughStep)));
        double step = power * RoundFactors.First(factor => roughStep <= factor * power);
        double first = Math.Floor(low / step);
        int steps = (int)(Math.Ceiling(high / step) - first);
        return [.. Enumerable.Range(0, steps + 1).Select(i => (first + i) * step)];
    }
}
