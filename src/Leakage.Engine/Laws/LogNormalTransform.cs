using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>
/// The log-normal's characteristic function, which has no closed form. Moving the integral to its saddle point gives
/// exp(-(W^2 + 2W) / (2 s^2)) E[exp(-W (e^(sZ) - 1 - sZ) / s^2)] with W = LambertW(-i w s^2). The expectation is taken
/// along a line above the real axis, where it decays, and is interpolated in ln w piece by piece as it is needed.
/// </summary>
internal sealed class LogNormalTransform
{
    private const int Degree = 10;
    private const int FirstPiece = -64;
    private const int Pieces = 128;

    private static readonly double[] Cosines =
    [
        .. Enumerable.Range(0, 4 * Degree).Select(k => Math.Cos(Math.PI * k / (2 * Degree))),
    ];

    private readonly double sigmaSquared;
    private readonly double mean;
    private readonly WeightedExponentials expectation;
    private readonly double[]?[] pieces = new double[Pieces][];

    public LogNormalTransform(double sigmaSquared)
    {
        this.sigmaSquared = sigmaSquared;
        mean = Math.Exp(sigmaSquared / 2);

        // The trapezoid rule's error is exp(-2 pi lift / step), the integrand being analytic that far from the line.
        double sigma = Math.Sqrt(sigmaSquared);
        double lift = Math.Min(1.5, Math.PI / (4 * sigma));
        double step = Math.Min(0.5, lift / 3.4);
        int count = (int)((13.6 + 2 * sigma) / step) + 1;
        var exponents = new Complex[count];
        var weights = new Complex[count];
        for (int i = 0; i < count; i++)
        {
            var z = new Complex(-6.8 + i * step, lift);
            exponents[i] = (sigma * z - Elementary.Expm1(sigma * z)) / sigmaSquared;
            weights[i] = step * Complex.Exp(-z * z / 2 - NormalLaw.LogSqrt2Pi);
        }

        expectation = new WeightedExponentials(weights, exponents);
    }

    /// <summary>The logarithm of the transform of X - mean, at a frequency that is not negative.</summary>
    public Complex Log(double frequency)
    {
        double position = Math.Log(frequency) - FirstPiece;
        if (!(position >= 0 && position < Pieces))
        {
            return position < 0 ? 0 : double.NegativeInfinity;
        }

        int index = (int)position;
        double[] series = pieces[index] ?? Build(index);

        // Clenshaw's recurrence, for the real and the imaginary series at once.
        double x = 2 * (position - index) - 1;
        double re = 0;
        double im = 0;
        double lastRe = 0;
        double lastIm = 0;
        for (int k = Degree - 1; k > 0; k--)
        {
            (re, lastRe) = (2 * x * re + (series[2 * k] - lastRe), re);
            (im, lastIm) = (2 * x * im + (series[2 * k + 1] - lastIm), im);
        }

        return new Complex(frequency * (x * re - lastRe + series[0]), frequency * (x * im - lastIm + series[1]));
    }

    /// <summary>Laplace's approximation, with a margin where it matters: enough to choose a first grid, which is then checked.</summary>
    public double SaddlePointLogModulus(double frequency)
    {
        if (frequency == 0)
        {
            return 0;
        }

        var w = Lambert(frequency, steps: 1);
        return 0.9 * (-(w * w + 2 * w).Real / (2 * sigmaSquared) - 0.5 * Elementary.Log1p(w).Real);
    }

    private double[] Build(int index)
    {
        double[] series = new double[2 * Degree];
        for (int node = 0; node < Degree; node++)
        {
            double frequency = Math.Exp(FirstPiece + index + (Cosines[2 * node + 1] + 1) / 2);
            var value = Integrate(frequency) / frequency;
            for (int k = 0; k < Degree; k++)
            {
                double weight = (k == 0 ? 1.0 : 2.0) / Degree * Cosines[k * (2 * node + 1) % (4 * Degree)];
                series[2 * k] += weight * value.Real;
                series[2 * k + 1] += weight * value.Imaginary;
            }
        }

        Volatile.Write(ref pieces[index], series);
        return series;
    }

    private Complex Integrate(double frequency)
    {
        var w = Lambert(frequency, steps: 2);
        var excess = expectation.SumAt(w);

        return Elementary.Log1p(excess) - (w * w + 2 * w) / (2 * sigmaSquared) - new Complex(0, frequency * mean);
    }

    /// <summary>Halley's iteration on the principal branch of Lambert's W. MathNet finds no complex roots.</summary>
    private Complex Lambert(double frequency, int steps)
    {
        var z = new Complex(0, -frequency * sigmaSquared);
        var log = Elementary.Log1p(z);
        var w = log * (1 - Elementary.Log1p(log) / (2 + log));
        for (int i = 0; i < steps; i++)
        {
            var residual = w - z * Complex.Exp(-w);
            w -= residual / (w + 1 - (w + 2) * residual / (2 * w + 2));
        }

        return w;
    }
}
