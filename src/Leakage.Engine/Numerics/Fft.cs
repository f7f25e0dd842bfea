using System.Numerics;

namespace Leakage.Engine.Numerics;

/// <summary>
/// Stockham's radix-2 transform on split arrays. MathNet's takes the thread pool unless process-wide settings are
/// changed, cannot be cancelled, and has no managed form for several dimensions.
/// </summary>
internal static class Fft
{
    private const int KeptSize = 4096;
    private static readonly (double[] Cos, double[] Sin) Kept = Twiddles(KeptSize);

    /// <summary>x[j] becomes the sum of x[k] exp(-2 pi i jk / n) along every axis. Axis 0 is contiguous; sizes are powers of two.</summary>
    public static void Forward(ref double[] real, ref double[] imaginary, int[] sizes, WorkMeter meter)
    {
        double[] nextReal = new double[real.Length];
        double[] nextImaginary = new double[real.Length];
        int inner = 1;
        foreach (int size in sizes)
        {
            var twiddles = size <= KeptSize ? Kept : Twiddles(size);
            for (int half = size / 2, stride = inner; half >= 1; half /= 2, stride *= 2)
            {
                meter.Spend(real.Length / 8.0);
                for (int start = 0; start < real.Length; start += size * inner)
                {
                    Stage(real, imaginary, nextReal, nextImaginary, start, half, stride, twiddles.Cos, twiddles.Sin);
                }

                (real, nextReal) = (nextReal, real);
                (imaginary, nextImaginary) = (nextImaginary, imaginary);
            }

            inner *= size;
        }
    }

    /// <summary>The cyclic convolution. The imaginary part of (a + ib)^2 is twice it; conjugating turns the second transform back.</summary>
    public static double[] Convolve(double[] a, double[] b, WorkMeter meter)
    {
        double[] real = [.. a];
        double[] imaginary = [.. b];
        Forward(ref real, ref imaginary, [a.Length], meter);
        for (int k = 0; k < real.Length; k++)
        {
            double realOfSquare = real[k] * real[k] - imaginary[k] * imaginary[k];
            imaginary[k] = -2 * real[k] * imaginary[k];
            real[k] = realOfSquare;
        }

        Forward(ref real, ref imaginary, [a.Length], meter);
        return Array.ConvertAll(imaginary, entry => -entry / (2 * a.Length));
    }

    /// <summary>Each pair (a, b), half a transform apart, becomes a + b and (a - b) (cos - i sin), side by side.</summary>
    private static void Stage(
        double[] re,
        double[] im,
        double[] outRe,
        double[] outIm,
        int start,
        int half,
        int stride,
        double[] cos,
        double[] sin
    )
    {
        int step = cos.Length / half;
        int gap = half * stride;
        int width = Vector<double>.Count;
        bool vectorise = Vector.IsHardwareAccelerated && stride >= width;
        for (int p = 0; p < half; p++)
        {
            double c = cos[p * step];
            double s = sin[p * step];
            int from = start + p * stride;
            int to = start + 2 * p * stride;
            int end = from + stride;
            if (vectorise)
            {
                Vector<double> cs = new(c);
                Vector<double> ss = new(s);
                for (; from < end; from += width, to += width)
                {
                    Vector<double> ar = new(re, from);
                    Vector<double> ai = new(im, from);
                    Vector<double> br = new(re, from + gap);
                    Vector<double> bi = new(im, from + gap);
                    (ar + br).CopyTo(outRe, to);
                    (ai + bi).CopyTo(outIm, to);
                    ((ar - br) * cs + (ai - bi) * ss).CopyTo(outRe, to + stride);
                    ((ai - bi) * cs - (ar - br) * ss).CopyTo(outIm, to + stride);
                }
            }

            for (; from < end; from++, to++)
            {
                double dr = re[from] - re[from + gap];
                double di = im[from] - im[from + gap];
                outRe[to] = re[from] + re[from + gap];
                outIm[to] = im[from] + im[from + gap];
                outRe[to + stride] = dr * c + di * s;
                outIm[to + stride] = di * c - dr * s;
            }
        }
    }

    private static (double[] Cos, double[] Sin) Twiddles(int size)
    {
        double[] cos = new double[size / 2];
        double[] sin = new double[size / 2];
        for (int k = 0; k < cos.Length; k++)
        {
            // One product of two directly computed entries costs an ulp and saves most of the sines.
            int fine = k & 63;
            int coarse = k - fine;
            if (fine == 0 || coarse == 0)
            {
                cos[k] = Math.Cos(2 * Math.PI * k / size);
                sin[k] = Math.Sin(2 * Math.PI * k / size);
            }
            else
            {
                cos[k] = cos[coarse] * cos[fine] - sin[coarse] * sin[fine];
                sin[k] = sin[coarse] * cos[fine] + cos[coarse] * sin[fine];
            }
        }

        return (cos, sin);
    }
}
