using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// Finds the frequencies beyond which a sum's transform is negligible, by branch and bound. Sampling would not do:
/// integer inputs revive at isolated frequencies, and each revival is a remainder that leaks.
/// </summary>
internal sealed class Bandwidth(
    IReadOnlyList<Term> terms,
    Window[] windows,
    Cutoff cutoff,
    double maxCells,
    WorkMeter meter
)
{
    /// <summary>The band reaches this many times as far as the highest frequency that was found to matter.</summary>
    private const double Margin = 1.2;
    private const double MaxWork = 6e6;

    private readonly double[] extents = new double[windows.Length];
    private readonly double logRipple = Math.Log(cutoff.Ripple);
    private readonly double logSpike = Math.Log(cutoff.Spike);
    private readonly bool[] isPlain = [.. terms.Select(term => term.IsPlain)];

    private double work;

    /// <summary>Whether the search ended for lack of work rather than of cells.</summary>
    public bool RanOutOfWork => work > MaxWork;

    /// <summary>For each axis, the number of cells that samples those frequencies; null if that is too many.</summary>
    public double[]? FindCells()
    {
        bool isDiscrete = terms[0].Law.IsDiscrete;
        double finest = terms.Min(term => term.FinestScale);

        // A comb of narrow parts can revive at any frequency up to that of its teeth.
        double[] high = Array.ConvertAll(windows, window =>
            isDiscrete ? Math.PI : Math.Max(2 * Math.PI * maxCells / window.Width, 8 / finest)
        );

        // The transform of a real density is symmetric, so half of one axis is enough.
        double[] low = Array.ConvertAll(high, limit => -limit);
        low[0] = 0;
        return TryCover(new Box(low, high)) ? [.. Enumerable.Range(0, windows.Length).Select(CellsAlong)] : null;
    }

    private double CellsAlong(int axis) => Math.Max(1, Margin * extents[axis] * windows[axis].Width / Math.PI);

    /// <summary>Widens the band to all that matters in a box. False if that takes too many cells or too much work.</summary>
    private bool TryCover(Box box)
    {
        int widest = 0;
        bool isInBand = true;
        double cells = 1;
        for (int axis = 0; axis < windows.Length; axis++)
        {
            isInBand &= box.Farthest(axis) <= Margin * extents[axis];
            widest = Span(box, axis) > Span(box, widest) ? axis : widest;
            cells *= CellsAlong(axis);
        }

        if (cells > maxCells || work > MaxWork)
        {
            return false;
        }

        if (isInBand || IsNegligible(box, atCentreOnly: false))
        {
            return true;
        }

        if (Span(box, widest) <= Math.PI)
        {
            // The grid cannot tell the frequencies in so small a box apart.
            Widen(box.Farthest);
            return true;
        }

        // On a line, halving finds the highest frequency by itself.
        if (windows.Length > 1 && !IsNegligible(box, atCentreOnly: true))
        {
            Widen(box.Centre);
        }

        // The upper half goes first, because what is found there often covers the lower.
        var (lower, upper) = box.Halve(widest);
        return TryCover(upper) && TryCover(lower);
    }

    private void Widen(Func<int, double> frequencyAlong)
    {
        for (int axis = 0; axis < windows.Length; axis++)
        {
            extents[axis] = Math.Max(extents[axis], Math.Abs(frequencyAlong(axis)));
        }
    }

    private double Span(Box box, int axis) => 2 * box.Radius(axis) * windows[axis].Width;

    private bool IsNegligible(Box box, bool atCentreOnly)
    {
        double logWhole = 0;
        double logPlain = 0;
        for (int i = 0; i < terms.Count; i++)
        {
            var term = terms[i];
            work += term.Law.TransformCost + 2;
            meter.Spend(term.Law.TransformCost + 2);
            double centre = 0;
            double radius = 0;
            for (int axis = 0; axis < windows.Length; axis++)
            {
                centre += term[axis] * box.Centre(axis);
                radius += atCentreOnly ? 0 : Math.Abs(term[axis]) * box.Radius(axis);
            }

            centre = Math.Abs(centre);
            double log = term.Count * term.Law.LogTransformCeiling(Math.Max(0, centre - radius), centre + radius);
            logWhole += log;
            logPlain += isPlain[i] ? log : 0;
            if (logWhole < logSpike || logPlain < logRipple)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A range of frequencies on each axis.</summary>
    private sealed class Box(double[] low, double[] high)
    {
        public double Centre(int axis) => (low[axis] + high[axis]) / 2;

        public double Radius(int axis) => (high[axis] - low[axis]) / 2;

        public double Farthest(int axis) => Math.Max(-low[axis], high[axis]);

        public (Box Lower, Box Upper) Halve(int axis)
        {
            double[] lowerHigh = [.. high];
            double[] upperLow = [.. low];
            lowerHigh[axis] = Centre(axis);
            upperLow[axis] = Centre(axis);
            return (new Box(low, lowerHigh), new Box(upperLow, high));
        }
    }
}
