using Leakage.Engine;

namespace Leakage.Runtime.History;

/// <summary>
/// The leverages of an extension, from those before it. A value's leverage is the share of its variance that the sums
/// explain. The new sum's residual q, which is what the earlier sums do not predict of it, raises each by q² / |q|².
/// </summary>
internal sealed class LeverageUpdate
{
    private readonly Extension extension;

    /// <summary>For each linked group, and each of its cohorts: the leverage of those who are not in the new sum.</summary>
    private readonly List<double[]> ofStayers = [];

    private LeverageUpdate(Extension extension, SumBasis basis, double[] coefficientBySum, double residualSquared)
    {
        this.extension = extension;
        Basis = basis;
        foreach (var group in extension.Linked)
        {
            double[] leverages = new double[group.Cohorts.Count];
            for (int index = 0; index < leverages.Length; index++)
            {
                var cohort = group.Cohorts[index];
                double residual = -cohort.Shape.Combine(coefficientBySum);
                leverages[index] = cohort.Leverage + residual * residual / residualSquared;
                if (leverages[index] > Greatest && extension.Staying(cohort) > 0)
                {
                    Greatest = leverages[index];
                }
            }

            ofStayers.Add(leverages);
        }

        foreach (var piece in extension.Pieces)
        {
            double residual = piece.Weight - (piece.Origin?.Shape.Combine(coefficientBySum) ?? 0);
            piece.Cohort.Leverage = (piece.Origin?.Leverage ?? 0) + residual * residual / residualSquared;
            Greatest = Math.Max(Greatest, piece.Cohort.Leverage);
        }
    }

    /// <summary>With the new sum, unless that follows from the others.</summary>
    public SumBasis Basis { get; }

    /// <summary>The greatest leverage of anybody in the extension.</summary>
    public double Greatest { get; }

    /// <summary>Null where floating point cannot be trusted with these sums.</summary>
    public static LeverageUpdate? For(Extension extension, CancellationToken cancellation)
    {
        if (!extension.Linked.All(group => Bases.TryEnsure(group, cancellation)))
        {
            return null;
        }

        var basis = SumBasis.Join([.. extension.Linked.Select(group => group.Basis!)]);
        if (!basis.IsAccurate)
        {
            return null;
        }

        if (!extension.AddsSum)
        {
            return Unchanged(extension, basis);
        }

        var projection = Project(extension, basis);
        if (projection.IsClearlyNew)
        {
            double[] coefficients = basis.BySum(projection.Coefficients, SumLimit(extension));
            return new LeverageUpdate(
                extension,
                basis.With(extension.NewSum, projection),
                coefficients,
                projection.ResidualSquared
            );
        }

        bool follows = Bases.FollowsExactly(extension.NewSum, projection, basis, extension.Cohorts());
        return follows ? Unchanged(extension, basis) : null;
    }

    /// <summary>The extension's cohorts, each with its leverage.</summary>
    public IEnumerable<(CohortShape Shape, double Leverage)> Cohorts()
    {
        foreach (var (group, leverages) in extension.Linked.Zip(ofStayers))
        {
            foreach (var (cohort, leverage) in group.Cohorts.Zip(leverages))
            {
                long staying = extension.Staying(cohort);
                if (staying > 0)
                {
                    yield return (cohort.Shape with { Size = staying }, leverage);
                }
            }
        }

        foreach (var piece in extension.Pieces)
        {
            yield return (piece.Cohort.Shape, piece.Cohort.Leverage);
        }
    }

    /// <summary>Call this just before the extension is added to its design.</summary>
    public void Keep()
    {
        foreach (var (group, leverages) in extension.Linked.Zip(ofStayers))
        {
            for (int index = 0; index < leverages.Length; index++)
            {
                group.Cohorts[index].Leverage = leverages[index];
            }
        }
    }

    /// <summary>Dividing by infinity makes every rise 0.</summary>
    private static LeverageUpdate Unchanged(Extension extension, SumBasis basis) =>
        new(extension, basis, new double[SumLimit(extension)], double.PositiveInfinity);

    /// <summary>The length of an array by sum. New people need none, however long the history is.</summary>
    private static int SumLimit(Extension extension) => extension.Linked.Count == 0 ? 0 : extension.NewSum;

    private static SumBasis.Projection Project(Extension extension, SumBasis basis)
    {
        double[] innerProductBySum = new double[SumLimit(extension)];
        double squaredLength = 0;
        foreach (var piece in extension.Pieces)
        {
            double totalWeight = piece.Cohort.Shape.Size * piece.Weight;
            squaredLength += totalWeight * piece.Weight;
            if (piece.Origin is not { Shape: var origin })
            {
                continue;
            }

            for (int index = 0; index < origin.Sums.Length; index++)
            {
                innerProductBySum[origin.Sums[index]] += totalWeight * origin.Weights[index];
            }
        }

        return basis.Project([.. basis.Sums.Select(sum => innerProductBySum[sum])], squaredLength);
    }
}
