using Leakage.Engine.Numerics;

namespace Leakage.Engine;

/// <summary>
/// An orthonormal basis of some sums, each seen as the vector of everybody's weights in it. It is built by Gram-Schmidt
/// from inner products alone, so its size does not depend on the number of people. It is immutable.
/// </summary>
internal sealed class SumBasis
{
    /// <summary>
    /// A leverage's relative error is about 1e-15 times the condition, as in the normal model. This limit keeps it far
    /// inside <see cref="RelativeError"/>.
    /// </summary>
    private const double MaxCondition = 1e7;

    /// <summary>What a caller should allow for in a leverage that comes from an accurate basis.</summary>
    public const double RelativeError = 1e-6;

    private readonly int[] sums;
    private readonly double[] squaredLengths;

    /// <summary>Row k holds the multiples of the first k + 1 sums that add up to basis vector k.</summary>
    private readonly double[][] vectors;

    /// <summary>The sum over i of G[i, i] * inverse(G)[i, i], where G holds the sums' inner products.</summary>
    private readonly double condition;

    private SumBasis(int[] sums, double[] squaredLengths, double[][] vectors, double condition)
    {
        this.sums = sums;
        this.squaredLengths = squaredLengths;
        this.vectors = vectors;
        this.condition = condition;
    }

    public static SumBasis Empty { get; } = new([], [], [], 0);

    /// <summary>The caller's numbers for the sums, which are linearly independent.</summary>
    public IReadOnlyList<int> Sums => sums;

    public bool IsAccurate => condition <= MaxCondition;

    /// <summary>The basis of several groups of sums that share nobody. It is quickest with the largest first.</summary>
    public static SumBasis Join(IReadOnlyList<SumBasis> bases)
    {
        var vectors = new List<double[]>();
        foreach (var basis in bases)
        {
            double[] zeros = new double[vectors.Count];
            vectors.AddRange(
                zeros.Length == 0 ? basis.vectors : basis.vectors.Select(double[] (own) => [.. zeros, .. own])
            );
        }

        return new SumBasis(
            [.. bases.SelectMany(basis => basis.sums)],
            [.. bases.SelectMany(basis => basis.squaredLengths)],
            [.. vectors],
            bases.Sum(basis => basis.condition)
        );
    }

    /// <summary>Finds the combination of these sums that is nearest to another sum.</summary>
    /// <param name="innerProducts">Of the other sum with each of <see cref="Sums"/>.</param>
    /// <param name="squaredLength">Its inner product with itself.</param>
    public Projection Project(double[] innerProducts, double squaredLength)
    {
        double[] coefficients = new double[sums.Length];
        double residualSquared = squaredLength;
        foreach (double[] vector in vectors)
        {
            double coordinate = Kernels.Dot(vector, innerProducts, 0, vector.Length);
            Kernels.AddScaled(coefficients, coordinate, vector, vector.Length);
            residualSquared -= coordinate * coordinate;
        }

        // With the new sum, the inverse of G gains c c' / |q|², where c is the coefficients followed by -1.
        double added = squaredLength;
        for (int index = 0; index < sums.Length; index++)
        {
            added += squaredLengths[index] * coefficients[index] * coefficients[index];
        }

        double newCondition = residualSquared > 0 ? condition + added / residualSquared : double.PositiveInfinity;
        return new Projection(coefficients, squaredLength, residualSquared, newCondition);
    }

    /// <summary>This basis and one more sum, whose projection must be clearly new.</summary>
    public SumBasis With(int sum, Projection projection)
    {
        double length = Math.Sqrt(projection.ResidualSquared);
        double[] vector = [.. projection.Coefficients.Select(coefficient => -coefficient / length), 1 / length];
        return new SumBasis(
            [.. sums, sum],
            [.. squaredLengths, projection.SquaredLength],
            [.. vectors, vector],
            projection.Condition
        );
    }

    /// <summary>Coefficients in the order of <see cref="Sums"/>, put at the sums' numbers in an array of zeros.</summary>
    public double[] BySum(double[] coefficients, int length)
    {
        double[] bySum = new double[length];
        for (int index = 0; index < sums.Length; index++)
        {
            bySum[sums[index]] = coefficients[index];
        }

        return bySum;
    }

    /// <summary>The inverse of G as a lower triangle: the total of each basis vector's product with itself.</summary>
    public double[][] InverseOfInnerProducts(CancellationToken cancellation)
    {
        double[][] inverse = LowerTriangle.Create<double>(sums.Length);
        foreach (double[] vector in vectors)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < vector.Length; row++)
            {
                Kernels.AddScaled(inverse[row], vector[row], vector, row + 1);
            }
        }

        return inverse;
    }

    /// <summary>A sum, as a combination of a basis's sums and a residual q that is orthogonal to them.</summary>
    /// <param name="Coefficients">The multiple of each of the basis's sums.</param>
    /// <param name="SquaredLength">Of the sum.</param>
    /// <param name="ResidualSquared">|q|².</param>
    /// <param name="Condition">What the basis's would be with this sum in it.</param>
    internal sealed record Projection(
        double[] Coefficients,
        double SquaredLength,
        double ResidualSquared,
        double Condition
    )
    {
        private const int MaxMultiple = 60;
        private const double NearlyWhole = 1e-6;

        /// <summary>Whether the residual is far beyond rounding errors.</summary>
        public bool IsClearlyNew => Condition <= MaxCondition;

        /// <summary>A guess at whole coefficients for some multiple of the sum, which the caller has to check.</summary>
        public (double[] Coefficients, int Multiple)? InWholeNumbers()
        {
            for (int multiple = 1; multiple <= MaxMultiple; multiple++)
            {
                double[] scaled = Array.ConvertAll(Coefficients, coefficient => coefficient * multiple);
                if (Array.TrueForAll(scaled, value => Math.Abs(value - Math.Round(value)) < NearlyWhole))
                {
                    return (Array.ConvertAll(scaled, Math.Round), multiple);
                }
            }

            return null;
        }
    }
}
