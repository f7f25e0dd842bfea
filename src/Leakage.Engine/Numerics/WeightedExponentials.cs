using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Leakage.Engine.Numerics;

/// <summary>The sum of weight * (exp(w * exponent) - 1) over fixed complex weights and exponents, for any complex w.</summary>
internal sealed class WeightedExponentials
{
    private const int TaylorTerms = 10;
    private const double TaylorRadius = 0.125;

    /// <summary>Beyond this, sines and cosines are cheaper than doubling.</summary>
    private const double MaxVectorArgument = 4096;

    private readonly Complex[] weights;
    private readonly Complex[] exponents;
    private readonly ComplexVector[] packedWeights;
    private readonly ComplexVector[] packedExponents;
    private readonly double greatestExponent;

    public WeightedExponentials(Complex[] weights, Complex[] exponents)
    {
        this.weights = weights;
        this.exponents = exponents;
        packedWeights = Pack(weights);
        packedExponents = Pack(exponents);
        greatestExponent = exponents.Max(Size);
    }

    public Complex SumAt(Complex w)
    {
        double greatest = Size(w) * greatestExponent;
        if (Vector.IsHardwareAccelerated && greatest < MaxVectorArgument)
        {
            return SumByDoubling(w, greatest);
        }

        Complex sum = 0;
        for (int i = 0; i < exponents.Length; i++)
        {
            sum += weights[i] * Elementary.Expm1(w * exponents[i]);
        }

        return sum;
    }

    /// <summary>No less than the modulus.</summary>
    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);

    /// <summary>Padded with zeros.</summary>
    private static ComplexVector[] Pack(Complex[] values)
    {
        int width = Vector<double>.Count;
        var packed = new ComplexVector[(values.Length + width - 1) / width];
        double[] real = new double[packed.Length * width];
        double[] imaginary = new double[real.Length];
        for (int i = 0; i < values.Length; i++)
        {
            real[i] = values[i].Real;
            imaginary[i] = values[i].Imaginary;
        }

        for (int i = 0; i < packed.Length; i++)
        {
            packed[i] = new ComplexVector(
                new Vector<double>(real, i * width),
                new Vector<double>(imaginary, i * width)
            );
        }

        return packed;
    }

    /// <summary>
    /// Takes Taylor's series of E(z) = e^z - 1 at a halved argument, and doubles it back by E(2z) = E(z) (E(z) + 2). Each
    /// step passes over all terms, so that the processor never waits for one term's result.
    /// </summary>
    private Complex SumByDoubling(Complex w, double greatest)
    {
        int doublings = 0;
        for (; greatest > TaylorRadius; greatest /= 2)
        {
            doublings++;
        }

        var halved = ComplexVector.Of(w * Math.Pow(0.5, doublings));
        var arguments = new ComplexVector[packedExponents.Length];
        var values = new ComplexVector[arguments.Length];
        for (int i = 0; i < arguments.Length; i++)
        {
            arguments[i] = halved.Times(packedExponents[i]);
        }

        double coefficient = 1 / SpecialFunctions.Factorial(TaylorTerms);
        for (int power = TaylorTerms; power > 0; power--)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = arguments[i].Times(values[i].Plus(coefficient));
            }

            coefficient *= power;
        }

        for (int doubling = 0; doubling < doublings; doubling++)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = values[i].Times(values[i].Plus(2));
            }
        }

        var real = Vector<double>.Zero;
        var imaginary = Vector<double>.Zero;
        for (int i = 0; i < values.Length; i++)
        {
            var term = packedWeights[i].Times(values[i]);
            real += term.Real;
            imaginary += term.Imaginary;
        }

        return new Complex(Vector.Dot(real, Vector<double>.One), Vector.Dot(imaginary, Vector<double>.One));
    }

    private readonly record struct ComplexVector(Vector<double> Real, Vector<double> Imaginary)
    {
        public static ComplexVector Of(Complex z) => new(new Vector<double>(z.Real), new Vector<double>(z.Imaginary));

        public ComplexVector Plus(double real) => new(Real + new Vector<double>(real), Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexVector Times(ComplexVector other) =>
            new(Real * other.Real - Imaginary * other.Imaginary, Real * other.Imaginary + Imaginary * other.Real);
    }
}
