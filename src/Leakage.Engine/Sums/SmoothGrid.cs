using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>What is read off a grid, which decides how fine it must be.</summary>
internal enum GridUse
{
    Entropy,
    Maxima,
}

/// <summary>
/// Samples the density of a continuous sum, or of an integer sum so wide that it is smooth. The grid follows the sum's
/// shape instead of its unit, so ten million salaries in dollars take as few cells as ten.
/// </summary>
internal sealed class SmoothGrid(
    Term[] spectators,
    Term? target,
    Window[] windows,
    int[] firstSizes,
    double cutoffBits,
    double maxCells,
    WorkMeter meter
)
{
    private const double MaxWork = 1.5e8;

    public Window[] Windows => windows;

    /// <summary>
    /// A grid for the loss of a problem's targets. Null where a first grid and its check, with twice the cells on every
    /// axis, would not fit.
    /// </summary>
    public static SmoothGrid? Plan(SumProblem problem, GridUse use, double maxCells, WorkMeter meter)
    {
        // Maxima need only the spectators' density.
        var sampled = use == GridUse.Entropy ? problem.Everyone : problem.Spectators;
        Window[] windows =
        [
            .. Enumerable.Range(0, problem.Dimensions).Select(axis => Window.Of(sampled, axis, problem.Dimensions)),
        ];

        // The goal is relative to the loss, which for a mixture can be far below the normal model's.
        double leastLikelyBits = Math.Min(1, problem.NormalBits) / (use == GridUse.Maxima ? 1000 : 10);
        double goalBits = problem.Accuracy.Goal(leastLikelyBits);
        var cutoffs = Cutoff.StrictestFirst(problem.Spectators, problem.Target, windows, use, goalBits);
        return Plan(
            problem.Spectators,
            use == GridUse.Entropy ? problem.Target : null,
            windows,
            cutoffs,
            use,
            maxCells,
            meter
        );
    }

    /// <summary>A grid for the entropy of one output.</summary>
    public static SmoothGrid? Plan(Term[] terms, double goalBits, double maxCells, WorkMeter meter)
    {
        Window[] windows = [Window.Of(terms, 0, 1)];
        var cutoffs = Cutoff.StrictestFirst(terms, null, windows, GridUse.Entropy, goalBits);
        return Plan(terms, null, windows, cutoffs, GridUse.Entropy, maxCells, meter);
    }

    /// <summary>Doubles the grid until two results agree within <paramref name="tolerance"/> of the last, or it is full. The error includes the cutoff's.</summary>
    public Measurement Converge(Func<MassGrid, double> measure, Func<double, double> tolerance)
    {
        int[] sizes = firstSizes;
        double value = measure(Sample(sizes));
        while (true)
        {
            sizes = [.. sizes.Select(size => 2 * size)];
            double finer = measure(Sample(sizes));
            double change = Math.Abs(finer - value);
            if (!(change > Math.Max(tolerance(finer), cutoffBits)) || !CanDouble(sizes))
            {
                return new Measurement(finer, change + cutoffBits);
            }

            value = finer;
        }
    }

    /// <summary>log2 of a cell's volume, which turns the entropy of the masses into that of the sum.</summary>
    public double CellBits(MassGrid grid) =>
        Windows.Select((window, axis) => Math.Log(window.Width / grid.Sizes[axis], 2)).Sum();

    private static SmoothGrid? Plan(
        Term[] spectators,
        Term? target,
        Window[] windows,
        IEnumerable<Cutoff> cutoffs,
        GridUse use,
        double maxCells,
        WorkMeter meter
    )
    {
        if (!Array.TrueForAll(windows, window => Elementary.IsFinite(window.Width) && window.Width > 0))
        {
            return null;
        }

        double cost = spectators.Sum(term => (double)term.Law.TransformCost) + (target?.Law.TransformCost ?? 0);
        maxCells = Math.Min(maxCells, MaxWork / cost);
        foreach (var cutoff in cutoffs)
        {
            var bandwidth = new Bandwidth(spectators, windows, cutoff, maxCells / (1 << windows.Length), meter);
            if (bandwidth.FindCells() is { } cells)
            {
                int[] sizes = [.. cells.Select(FirstSize)];
                var grid = new SmoothGrid(spectators, target, windows, sizes, cutoff.ErrorBits, maxCells, meter);
                if (grid.CanDouble(sizes))
                {
                    return grid;
                }
            }

            if (bandwidth.RanOutOfWork)
            {
                break;
            }
        }

        return null;

        int FirstSize(double cells, int axis) =>
            (int)Elementary.NextPowerOfTwo(Math.Max(1.2 * cells, LeastCells(axis, windows.Length, use)));
    }

    /// <summary>Maxima are interpolated along the targets' axis, which takes more cells than a sum does.</summary>
    private static int LeastCells(int axis, int dimensions, GridUse use)
    {
        if (axis == 0 && use == GridUse.Maxima)
        {
            return dimensions > 1 ? 128 : 1024;
        }

        return dimensions > 1 ? 32 : 64;
    }

    /// <summary>The logarithm of a factor that fades out the upper half of the frequencies. A hard cut would ripple through the far tails, where the logarithm magnifies everything.</summary>
    private static double Taper(int k, int size)
    {
        double beyond = Math.Max(0, 4.0 * Math.Abs(k) / size - 1);
        return -36 * beyond * beyond * beyond * beyond;
    }

    /// <summary>Cells narrower than 1 would take the gaps between integers for part of a smooth density.</summary>
    private bool CanDouble(int[] sizes)
    {
        double cells = sizes.Aggregate(1.0, (product, size) => product * 2 * size);
        bool staysCoarse = Enumerable.Range(0, sizes.Length).All(axis => 2 * sizes[axis] <= windows[axis].Width);
        return cells <= maxCells && (staysCoarse || !spectators[0].Law.IsDiscrete);
    }

    private MassGrid Sample(int[] sizes)
    {
        // Axes that the sum does not have get one cell, at frequency 0.
        int[] allSizes = [.. sizes, 1, 1];
        double[] steps = [.. windows.Select(window => 2 * Math.PI / window.Width), 0, 0];
        double cost = spectators.Sum(term => (double)term.Law.TransformCost) + 8;
        return new MassGrid(sizes).Fill(Spectrum, cost, meter);

        (Complex Masses, Complex Change) Spectrum(int x, int y, int z)
        {
            double logTaper = Taper(x, allSizes[0]) + Taper(y, allSizes[1]) + Taper(z, allSizes[2]);
            return TransformsAt(x * steps[0], y * steps[1], z * steps[2], logTaper);
        }
    }

    /// <summary>At the frequencies u, v and w along the three axes.</summary>
    private (Complex Masses, Complex Change) TransformsAt(double u, double v, double w, double logTaper)
    {
        // Only axis 0 is ever read by position, so only it is turned to start at the window's low end.
        var log = new Complex(logTaper, -u * windows[0].Low);
        foreach (var term in spectators)
        {
            var one = term.Law.LogTransform(term.X * u + term.Y * v + term.Z * w);
            log += new Complex(term.Count * one.Real, term.Count * one.Imaginary);
            if (!(log.Real > -40))
            {
                return (0, 0);
            }
        }

        var masses = Complex.Exp(log);
        var targetLessOne = target is { } own ? Elementary.Expm1(own.Count * own.Law.LogTransform(own.X * u)) : 0;
        return (masses, masses * targetLessOne);
    }
}
