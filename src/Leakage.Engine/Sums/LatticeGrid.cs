using System.Numerics;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>Exact convolution of integer inputs: one cell for every value that the outputs can take.</summary>
internal static class LatticeGrid
{
    /// <summary>The sizes that hold the sum of all <paramref name="terms"/>, and their product.</summary>
    public static (int[] Sizes, double Cells) Measure(IReadOnlyList<Term> terms, int dimensions)
    {
        double[] sizes =
        [
            .. Enumerable
                .Range(0, dimensions)
                .Select(axis => Elementary.NextPowerOfTwo(Window.Of(terms, axis, dimensions).Width + 0.999)),
        ];
        return (
            [.. sizes.Select(size => (int)Math.Min(size, 1 << 30))],
            sizes.Aggregate(1.0, (cells, size) => cells * size)
        );
    }

    public static MassGrid Convolve(IReadOnlyList<Term> spectators, Term? target, int[] sizes, WorkMeter meter)
    {
        // Every axis divides the longest, so a term's transform is a table look-up in any number of dimensions.
        int period = sizes.Max();
        var logs = new Dictionary<Law, Complex[]>();
        var factors = spectators.Select(term => Tabulate(term, isTarget: false)).ToArray();
        var change = target is { } own ? Tabulate(own, isTarget: true) : null;
        return new MassGrid(sizes).Fill(
            (x, y, z) =>
            {
                Complex product = 1;
                foreach (var factor in factors)
                {
                    product *= factor.At(x, y, z);
                }

                return (product, change is null ? 0 : product * change.At(x, y, z));
            },
            0.5 * (factors.Length + 2),
            meter
        );

        Factor Tabulate(Term term, bool isTarget)
        {
            if (!logs.TryGetValue(term.Law, out var log))
            {
                logs[term.Law] = log = term.Law.LogTransformTable(period, meter);
            }

            // Centred on the integer nearest the mean, which keeps the values on the lattice and the change small.
            double mean = term.Count * term.Law.Mean,
                turn = 2 * Math.PI / period * (mean - Math.Round(mean));
            var values = new Complex[log.Length];
            for (int k = 0; k < values.Length; k++)
            {
                meter.Spend(2);
                var exponent = new Complex(term.Count * log[k].Real, term.Count * log[k].Imaginary + k * turn);
                values[k] =
                    isTarget ? Elementary.Expm1(exponent)
                    : exponent.Real < -45 ? 0
                    : Complex.Exp(exponent);
            }

            return new Factor(values, period, Step(0), Step(1), Step(2));

            int Step(int axis) =>
                axis < sizes.Length ? (int)((long)term[axis] % sizes[axis]) * (period / sizes[axis]) : 0;
        }
    }

    private sealed class Factor(Complex[] values, int period, int stepX, int stepY, int stepZ)
    {
        public Complex At(int x, int y, int z)
        {
            int k = unchecked(x * stepX + y * stepY + z * stepZ) & (period - 1);
            return k < values.Length ? values[k] : Complex.Conjugate(values[period - k]);
        }
    }
}
