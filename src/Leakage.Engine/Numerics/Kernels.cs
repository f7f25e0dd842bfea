using System.Numerics;

namespace Leakage.Engine.Numerics;

/// <summary>The vectorised inner loops of the factorisations.</summary>
internal static class Kernels
{
    public const int BlockRows = 4;

    public static double Dot(double[] a, double[] b, int from, int to)
    {
        int width = Vector<double>.Count;
        int i = from;
        double sum = 0;
        if (Vector.IsHardwareAccelerated)
        {
            Vector<double> even = default;
            Vector<double> odd = default;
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
    /// The dot products of <paramref name="a"/> with up to <see cref="BlockRows"/> rows from <paramref name="first"/> to below
    /// <paramref name="end"/>. Taken together they load each entry of it once.
    /// </summary>
    public static void DotBlock(double[] a, double[][] rows, int first, int end, int from, int to, double[] sums)
    {
        double[] b = rows[first];
        double[] c = rows[Math.Min(first + 1, end - 1)];
        double[] d = rows[Math.Min(first + 2, end - 1)];
        double[] e = rows[Math.Min(first + 3, end - 1)];
#if NET
        if (FusedKernels.IsSupported)
        {
            FusedKernels.DotBlock(
                a.AsSpan(from, to - from),
                b.AsSpan(from),
                c.AsSpan(from),
                d.AsSpan(from),
                e.AsSpan(from),
                sums
            );
            return;
        }
#endif

        int width = Vector<double>.Count;
        int i = from;
        Vector<double> ab = default;
        Vector<double> ac = default;
        Vector<double> ad = default;
        Vector<double> ae = default;
        Vector<double> ones = Vector<double>.One;
        for (; Vector.IsHardwareAccelerated && i <= to - width; i += width)
        {
            var part = new Vector<double>(a, i);
            ab += part * new Vector<double>(b, i);
            ac += part * new Vector<double>(c, i);
            ad += part * new Vector<double>(d, i);
            ae += part * new Vector<double>(e, i);
        }

        double withB = Vector.Dot(ab, ones);
        double withC = Vector.Dot(ac, ones);
        double withD = Vector.Dot(ad, ones);
        double withE = Vector.Dot(ae, ones);
        for (; i < to; i++)
        {
            withB = withB + a[i] * b[i];
            withC = withC + a[i] * c[i];
            withD = withD + a[i] * d[i];
            withE = withE + a[i] * e[i];
        }

        sums[0] = withB;
        sums[1] = withC;
        sums[2] = withD;
        sums[3] = withE;
    }

    /// <summary>
    /// Forward substitution with a lower triangle, on the entries from <paramref name="from"/> to below <paramref name="to"/>.
    /// It divides by the diagonal, or with a modulus takes the diagonal as 1 and reduces to a residue.
    /// </summary>
    public static void Substitute(double[] x, double[][] lower, int from, int to, double modulus = 0)
    {
        double[] sums = new double[BlockRows];
        for (int first = from; first < to; first += BlockRows)
        {
            DotBlock(x, lower, first, to, from, first, sums);
            for (int k = first; k < Math.Min(first + BlockRows, to); k++)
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
    private static double Residue(double value, double modulus)
    {
        double rest = value - modulus * Math.Floor(value / modulus);
        return rest < 0 ? rest + modulus : rest;
    }

    /// <summary>target += factor * source, over the first <paramref name="count"/> entries.</summary>
    public static void AddScaled(double[] target, double factor, double[] source, int count)
    {
        int width = Vector<double>.Count;
        int i = 0;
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
}
