using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// Samples the density of a continuous sum, or of an integer sum so wide that it is smooth. The grid follows the sum's
/// shape instead of its unit, so ten million salaries in dollars take as few cells as ten.
/// </summary>
internal sealed class SmoothGrid
{
    private const double MaxWork = 1.5e8;

    private readonly Term[] spectators;
    private readonly Term? target;
    private readonly int[] firstSizes;
    private readonly double maxCells;
    private readonly WorkMeter meter;

    private SmoothGrid(
        Term[] spectators,
        Term? target,
        Window[] windows,
        int[] firstSizes,
        double maxCells,
        WorkMeter meter
    ) =>
        (this.spectators, this.target, Windows, this.firstSizes, this.maxCells, this.meter) = (
            spectators,
            target,
            windows,
            firstSizes,
            maxCells,
            meter
        );

    public Window[] Windows { get; }

    /// <summary>Null where a first grid and its check, with twice the cells on every axis, would not fit.</summary>
    public static SmoothGrid? Plan(
        Term[] spectators,
        Term? target,
        int dimensions,
        bool pointwise,
        double maxCells,
        WorkMeter meter
    )
    {
        Term[] all = target is { } own ? [.. spectators, own] : spectators;
        Window[] windows = [.. Enumerable.Range(0, dimensions).Select(axis => Window.Of(all, axis, dimensions))];
        maxCells = Math.Min(maxCells, MaxWork / all.Sum(term => (double)term.Law.Cost));
        if (!windows.All(window => Elementary.IsFinite(window.Width) && window.Width > 0))
        {
            return null;
        }

        // A dropped frequency changes an entropy by its square, but a maximum (a pointwise use) by itself.
        double threshold = all[0].Law.IsDiscrete ? (pointwise ? 1e-7 : 1e-5) : (pointwise ? 1e-3 : 3e-3),
            firstCells = maxCells / (1 << dimensions);
        if (new Bandwidth(spectators, windows, threshold, firstCells, meter).Cells() is not { } cells)
        {
            return null;
        }

        double least = dimensions > 1 ? 32 : 64,
            leastAlongTarget = pointwise ? (dimensions > 1 ? 128 : 1024) : least;
        int[] sizes =
        [
            .. cells.Select(
                (count, axis) =>
                    (int)Elementary.NextPowerOfTwo(Math.Max(1.2 * count, axis == 0 ? leastAlongTarget : least))
            ),
        ];
        var plan = new SmoothGrid(spectators, target, windows, sizes, maxCells, meter);
        return plan.CanDouble(sizes) ? plan : null;
    }

    /// <summary>Doubles the grid until two results agree within <paramref name="tolerance"/> of the last, or it is full.</summary>
    public (double Value, double Change) Converge(Func<MassGrid, double> measure, Func<double, double> tolerance)
    {
        int[] sizes = firstSizes;
        double value = measure(Sample(sizes));
        while (true)
        {
            sizes = [.. sizes.Select(size => 2 * size)];
            double finer = measure(Sample(sizes)),
                change = Math.Abs(finer - value);
            if (!(change > tolerance(finer)) || !CanDouble(sizes))
            {
                return (finer, change);
            }

            value = finer;
        }
    }

    /// <summary>log2 of a cell's volume, which turns the entropy of the masses into that of the sum.</summary>
    public double CellBits(MassGrid grid) =>
        Windows.Select((window, axis) => Math.Log(window.Width / grid.Sizes[axis], 2)).Sum();

    /// <summary>A hard cut would ripple through the far tails, where the logarithm magnifies everything.</summary>
    private static double Taper(int k, int size)
    {
        double beyond = Math.Max(0, 4.0 * Math.Abs(k) / size - 1);
        return -36 * beyond * beyond * beyond * beyond;
    }

    /// <summary>Cells narrower than 1 would take the gaps between integers for part of a smooth density.</summary>
    private bool CanDouble(int[] sizes) =>
        sizes.Aggregate(1.0, (product, size) => product * 2 * size) <= maxCells
        && (
            !spectators[0].Law.IsDiscrete
            || sizes.Select((size, axis) => 2 * size <= Windows[axis].Width).All(fits => fits)
        );

    private MassGrid Sample(int[] sizes)
    {
        double[] units = new double[3];
        for (int axis = 0; axis < sizes.Length; axis++)
        {
            units[axis] = 2 * Math.PI / Windows[axis].Width;
        }

        int height = sizes.Length > 1 ? sizes[1] : 1,
            depth = sizes.Length > 2 ? sizes[2] : 1;
        return new MassGrid(sizes).Fill(
            (x, y, z) =>
            {
                double u = x * units[0],
                    v = y * units[1],
                    w = z * units[2];

                // Only axis 0 is ever read by position, so only it is turned to start at the window's low end.
                var log = new Complex(Taper(x, sizes[0]) + Taper(y, height) + Taper(z, depth), -u * Windows[0].Low);
                foreach (var term in spectators)
                {
                    var one = term.Law.LogTransform(term.X * u + term.Y * v + term.Z * w);
                    log += new Complex(term.Count * one.Real, term.Count * one.Imaginary);
                    if (!(log.Real > -40))
                    {
                        return default;
                    }
                }

                var masses = Complex.Exp(log);
                return (
                    masses,
                    target is { } own ? masses * Elementary.Expm1(own.Count * own.Law.LogTransform(own.X * u)) : 0
                );
            },
            spectators.Sum(term => (double)term.Law.Cost) + 8,
            meter
        );
    }
}
