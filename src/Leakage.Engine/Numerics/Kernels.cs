using System.Numerics;

namespace Leakage.Engine.Numerics;

/// <summary>The vectorised inner loops of the factorisations.</summary>
internal static class Kernels
{
    public static double Dot(double[] a, double[] b, int from, int to)
    {
        int width = Vector<double>.Count, i = from;
        double sum = 0;
        if (Vector.IsHardwareAccelerated)
        {
            Vector<double> even = default, odd = default;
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

    /// <summary>target += factor * source, over the first <paramref name="count"/> entries.</summary>
    public static void AddScaled(double[] target, double factor, double[] source, int count)
    {
        int width = Vector<double>.Count, i = 0;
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
