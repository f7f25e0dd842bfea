using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// Finds the frequencies beyond which a sum's transform is negligible, by branch and bound. Sampling would not do:
/// integer inputs revive at isolated frequencies, and each revival is a remainder that leaks.
/// </summary>
internal sealed class Bandwidth(
    IReadOnlyList<Term> terms,
    Window[] windows,
    double threshold,
    double maxCells,
    WorkMeter meter
)
{
    private const double Margin = 1.2;
    private const double MaxWork = 8e6;

    private readonly double[] extents = new double[windows.Length];
    private readonly double logThreshold = Math.Log(threshold);
    private readonly double cost = terms.Sum(term => term.Law.Cost + 2.0);
    private double work;

    /// <summary>For each axis, the number of cells that samples those frequencies; null if that is too many.</summary>
    public double[]? Cells()
    {
        double[] high =
        [
            .. windows.Select(window => terms[0].Law.IsDiscrete ? Math.PI : 2 * Math.PI * maxCells / window.Width),
        ];
        double[] low = [.. high.Select((limit, axis) => axis == 0 ? 0 : -limit)];
        return Search(low, high) ? [.. extents.Select((_, axis) => CellsAlong(axis))] : null;
    }

    private double CellsAlong(int axis) => Math.Max(1, Margin * extents[axis] * windows[axis].Width / Math.PI);

    private bool Search(double[] low, double[] high)
    {
        int widest = 0;
        bool known = true;
        double cells = 1;
        for (int axis = 0; axis < low.Length; axis++)
        {
            known &= Math.Max(-low[axis], high[axis]) <= Margin * extents[axis];
            widest = Span(axis) > Span(widest) ? axis : widest;
            cells *= CellsAlong(axis);
        }

        if (cells > maxCells || work > MaxWork)
        {
            return false;
        }

        if (known || Ceiling(low, high, 1) < logThreshold)
        {
            return true;
        }

        bool smallest = Span(widest) <= Math.PI;
        if (smallest || Ceiling(low, high, 0) >= logThreshold)
        {
            for (int axis = 0; axis < low.Length; axis++)
            {
                extents[axis] = Math.Max(
                    extents[axis],
                    smallest ? Math.Max(-low[axis], high[axis]) : Math.Abs(low[axis] + high[axis]) / 2
                );
            }
        }

        if (smallest)
        {
            return true;
        }

        double[] upperLow = [.. low],
            lowerHigh = [.. high];
        upperLow[widest] = lowerHigh[widest] = (low[widest] + high[widest]) / 2;
        return Search(upperLow, high) && Search(low, lowerHigh);

        double Span(int axis) => (high[axis] - low[axis]) * windows[axis].Width;
    }

    /// <summary>Over the whole box for a share of 1, at its centre for 0.</summary>
    private double Ceiling(double[] low, double[] high, double share)
    {
        work += cost;
        meter.Spend(cost);
        double sum = 0;
        for (int i = 0; i < terms.Count && sum >= logThreshold; i++)
        {
            double centre = 0,
                radius = 0;
            for (int axis = 0; axis < low.Length; axis++)
            {
                centre += terms[i][axis] * (low[axis] + high[axis]) / 2;
                radius += share * Math.Abs(terms[i][axis]) * (high[axis] - low[axis]) / 2;
            }

            sum +=
                terms[i].Count
                * terms[i].Law.LogTransformCeiling(Math.Max(0, Math.Abs(centre) - radius), Math.Abs(centre) + radius);
        }

        return sum;
    }
}
