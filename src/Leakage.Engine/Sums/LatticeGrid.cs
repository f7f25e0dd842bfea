using System.Numerics;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>Exact convolution of integer inputs: one cell for every value that the outputs can take.</summary>
internal sealed class LatticeGrid(int[] sizes, double cells, bool isDirect = false)
{
    /// <summary>Whether the grid is filled by <see cref="DirectSum"/>, which is cheap, instead of by transforms.</summary>
    public bool IsDirect => isDirect;

    /// <summary>Infinite for continuous inputs. Ask before convolving, since it can be far beyond any array.</summary>
    public double Cells => cells;

    /// <summary>The grid that holds the sum of all <paramref name="terms"/>.</summary>
    public static LatticeGrid For(IReadOnlyList<Term> terms, int dimensions)
    {
        if (!terms[0].Law.IsDiscrete)
        {
            return new LatticeGrid([], double.PositiveInfinity);
        }

        if (dimensions == 1 && DirectSum.Suits(terms))
        {
            double span = Elementary.NextPowerOfTwo(DirectSum.Span(terms));
            return new LatticeGrid([(int)span], span, isDirect: true);
        }

        int[] sizes = new int[dimensions];
        double cells = 1;
        for (int axis = 0; axis < dimensions; axis++)
        {
            double size = Elementary.NextPowerOfTwo(Window.Of(terms, axis, dimensions).Width + 0.999);
            sizes[axis] = (int)Math.Min(size, 1 << 30);
            cells *= size;
        }

        return new LatticeGrid(sizes, cells);
    }

    public MassGrid Convolve(IReadOnlyList<Term> spectators, Term? target, WorkMeter meter)
    {
        if (isDirect)
        {
            return DirectSum.Convolve(spectators, target, sizes[0], meter);
        }

        var logTransforms = new Dictionary<Law, Complex[]>();
        Factor[] factors = [.. spectators.Select(term => Tabulate(term, ExpOrZero, logTransforms, meter))];
        var targetLessOne = target is { } own ? Tabulate(own, Elementary.Expm1, logTransforms, meter) : null;
        return new MassGrid(sizes).Fill(Spectrum, 0.5 * (factors.Length + 2), meter);

        (Complex Masses, Complex Change) Spectrum(int x, int y, int z)
        {
            Complex product = 1;
            foreach (var factor in factors)
            {
                product *= factor.At(x, y, z);
            }

            return (product, targetLessOne is null ? 0 : product * targetLessOne.At(x, y, z));
        }
    }

    private static Complex ExpOrZero(Complex exponent) => exponent.Real < -45 ? 0 : Complex.Exp(exponent);

    /// <summary>Every axis divides the longest, so a term's transform is a table look-up in any number of dimensions.</summary>
    private Factor Tabulate(
        Term term,
        Func<Complex, Complex> fromLog,
        Dictionary<Law, Complex[]> logTransforms,
        WorkMeter meter
    )
    {
        int period = sizes.Max();
        if (!logTransforms.TryGetValue(term.Law, out var logs))
        {
            logs = term.Law.LogTransformTable(period, meter);
            logTransforms[term.Law] = logs;
        }

        // Centred on the integer nearest the mean, which keeps the values on the lattice and the change small.
        double mean = term.Count * term.Law.Mean;
        double turn = 2 * Math.PI / period * (mean - Math.Round(mean));
        var values = new Complex[logs.Length];
        for (int k = 0; k < values.Length; k++)
        {
            meter.Spend(2);
            values[k] = fromLog(new Complex(term.Count * logs[k].Real, term.Count * logs[k].Imaginary + k * turn));
        }

        return new Factor(values, period, Step(0), Step(1), Step(2));

        int Step(int axis) => axis < sizes.Length ? (int)((long)term[axis] % sizes[axis]) * (period / sizes[axis]) : 0;
    }

    /// <summary>Half a period of one term's transform, and how far one frequency on each axis moves in it.</summary>
    private sealed class Factor(Complex[] values, int period, int stepX, int stepY, int stepZ)
    {
        public Complex At(int x, int y, int z)
        {
            int k = unchecked(x * stepX + y * stepY + z * stepZ) & (period - 1);
            return k < values.Length ? values[k] : Complex.Conjugate(values[period - k]);
        }
    }
}
