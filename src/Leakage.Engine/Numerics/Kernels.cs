using System.Numerics;

namespace Leakage.Engine.Numerics;

/// <summary>The vectorised inner loops of the factorisations.</summary>
internal static class Kernels
{
    public const int Block = 4;

    public static double Dot(double[] a, double[] b, int from, int to)
    {
        int width = Vector<double>.Count,
            i = from;
        double sum = 0;
        if (Vector.IsHardwareAccelerated)
        {
            Vector<double> even = default,
                odd = default;
            for (; i <= to - 2 * width; i += 2 * width)
            {
                even += new Vector<double>(a, i) * new Vector<double>(b, i);
                odd += new Vector<double>(a, i + width) * new Vector<double>(b, i + width);
            }

            sum = Vector.Dot(even + odd, Vector<double>.One);
        }

        for (; i < to; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>
    /// The dot products of <paramref name="a"/> with up to <see cref="Block"/> rows from <paramref name="first"/> to below
    /// <paramref name="end"/>. Taken together they load each entry of it once.
    /// </summary>
    public static void Dots(double[] a, double[][] rows, int first, int end, int from, int to, double[] sums)
    {
        double[] b = rows[first],
            c = rows[Math.Min(first + 1, end - 1)],
            d = rows[Math.Min(first + 2, end - 1)],
            e = rows[Math.Min(first + 3, end - 1)];
        int width = Vector<double>.Count,
            i = from;
        Vector<double> ab = default,
            ac = default,
            ad = default,
            ae = default,
            ones = Vector<double>.One;
        for (; Vector.IsHardwareAccelerated && i <= to - width; i += width)
        {
            var part = new Vector<double>(a, i);
            ab += part * new Vector<double>(b, i);
            ac += part * new Vector<double>(c, i);
            ad += part * new Vector<double>(d, i);
            ae += part * new Vector<double>(e, i);
        }

        double withB = Vector.Dot(ab, ones),
            withC = Vector.Dot(ac, ones),
            withD = Vector.Dot(ad, ones),
            withE = Vector.Dot(ae, ones);
        for (; i < to; i++)
        {
            (withB, withC, withD, withE) = (
                withB + a[i] * b[i],
                withC + a[i] * c[i],
                withD + a[i] * d[i],
                withE + a[i] * e[i]
            );
        }

        (sums[0], sums[1], sums[2], sums[3]) = (withB, withC, withD, withE);
    }

    /// <summary>
    /// Forward substitution with a lower triangle, on the entries from <paramref name="from"/> to below <paramref name="to"/>.
    /// It divides by the diagonal, or with a modulus takes the diagonal as 1 and reduces to a residue.
    /// </summary>
    public static void Substitute(double[] x, double[][] lower, int from, int to, double modulus = 0)
    {
        double[] sums = new double[Block];
        for (int first = from; first < to; first += Block)
        {
            Dots(x, lower, first, to, from, first, sums);
            for (int k = first; k < Math.Min(first + Block, to); k++)
            {
                double[] row = lower[k];
                double rest = x[k] - sums[k - first];
                for (int j = first; j < k; j++)
                {
                    rest -= row[j] * x[j];
                }

                x[k] = modulus == 0 ? rest / row[k] : Residue(rest, modulus);
            }
        }
    }

    /// <summary>Of an integer below 2^53 less the modulus, exactly. The quotient can only round up to the next integer.</summary>
    public static double Residue(double value, double modulus) =>
        value - modulus * Math.Floor(value / modulus) is var rest && rest < 0 ? rest + modulus : rest;

    /// <summary>target += factor * source, over the first <paramref name="count"/> entries.</summary>
    public static void AddScaled(double[] target, double factor, double[] source, int count)
    {
        int width = Vector<double>.Count,
            i = 0;
        if (Vector.IsHardwareAccelerated)
        {
            var factors = new Vector<double>(factor);
            for (; i <= count - width; i += width)
            {
                (new Vector<double>(target, i) + factors * new Vector<double>(source, i)).CopyTo(target, i);
            }
        }

        for (; i < count; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>Row i has i + 1 entries.</summary>
    public static T[][] Triangle<T>(int size) => [.. Enumerable.Range(1, size).Select(length => new T[length])];
}
