using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>
/// The inverse of the outputs' covariance C = A diag(size * variance) A' on independent rows. From it a person with
/// column a has leverage h = variance * a' C^-1 a: the share of their variance that the outputs explain.
/// </summary>
internal sealed class NormalModel
{
    private const double MaxError = 1e-4;

    private readonly Design design;
    private readonly double[][] inverse;
    private readonly DoubleDouble[] precisions;

    private NormalModel(Design design, double[] variances, double[][] inverse, DoubleDouble[] precisions, double error)
    {
        this.design = design;
        Variances = variances;
        this.inverse = inverse;
        this.precisions = precisions;
        Error = error;
    }

    /// <summary>Of one person in each group, gain included.</summary>
    public double[] Variances { get; }

    /// <summary>The relative error of a leverage: the unit roundoff times a bound on the condition of C, scaled to a unit diagonal.</summary>
    public double Error { get; }

    /// <summary>Null where double precision cannot tell the rows apart.</summary>
    /// <param name="design">The design.</param>
    /// <param name="basis">The independent rows, ascending.</param>
    /// <param name="variances">One for each group.</param>
    /// <param name="covariance">Over all rows, from those variances.</param>
    /// <param name="meter">Counts the work.</param>
    public static NormalModel? Create(
        Design design,
        int[] basis,
        double[] variances,
        double[][] covariance,
        WorkMeter meter
    )
    {
        var matrix = LowerTriangle.Restrict(covariance, basis);
        if (!SymmetricInverse.TryInvert(matrix, meter))
        {
            return null;
        }

        double error = 1e-15 * basis.Select((row, i) => covariance[row][row] * matrix[i][i]).Sum();
        var inverse = LowerTriangle.Expand(matrix, basis, design.Rows);
        return error < MaxError
            ? new NormalModel(design, variances, inverse, Covariance.QuadraticForms(design, inverse, meter), error)
            : null;
    }

    /// <summary>The same in twice the precision, for weights that differ by many orders of magnitude.</summary>
    public static NormalModel? CreatePrecise(Design design, int[] basis, double[] variances, WorkMeter meter)
    {
        var covariance = LowerTriangle.Create<DoubleDouble>(design.Rows);
        for (int group = 0; group < variances.Length; group++)
        {
            var total = (DoubleDouble)variances[group] * design.Groups[group].Size;
            foreach (var (i, j, product) in Pairs(design.ColumnOf(group), meter))
            {
                covariance[i][j] += product * total;
            }
        }

        var matrix = LowerTriangle.Restrict(covariance, basis);
        if (!SymmetricInverse.TryInvert(matrix, meter))
        {
            return null;
        }

        double roundoff = Array.TrueForAll(design.Columns, column => column.IsSmall) ? 1e-30 : 1e-15;
        double error = roundoff * basis.Select((row, i) => covariance[row][row].High * matrix[i][i].High).Sum();
        var inverse = LowerTriangle.Expand(matrix, basis, design.Rows);
        var precisions = Array.ConvertAll(design.Columns, column => QuadraticForm(inverse, column, meter));
        double[][] rounded = Array.ConvertAll(inverse, row => Array.ConvertAll(row, entry => entry.High));
        return error < MaxError ? new NormalModel(design, variances, rounded, precisions, error) : null;
    }

    /// <summary>a' C^-1 a for a group's column.</summary>
    public double Precision(int group) => precisions[design.Groups[group].Column].High;

    public double Leverage(int group) => Variances[group] * Precision(group);

    /// <summary>1 - targets * leverage, without the cancellation.</summary>
    public double Residual(int group, long targets)
    {
        double explained = targets * Leverage(group);
        return explained < 0.5
            ? 1 - explained
            : (1 - precisions[design.Groups[group].Column] * Variances[group] * targets).High;
    }

    /// <summary>C^-1 a by row: the combination of outputs that estimates this group's inputs best.</summary>
    public double[] BestCombination(int group)
    {
        var column = design.ColumnOf(group);
        double[] combination = new double[design.Rows];
        for (int entry = 0; entry < column.Rows.Length; entry++)
        {
            for (int row = 0; row < combination.Length; row++)
            {
                combination[row] += column.Values[entry] * LowerTriangle.Entry(inverse, column.Rows[entry], row);
            }
        }

        return combination;
    }

    private static DoubleDouble QuadraticForm(DoubleDouble[][] matrix, Direction column, WorkMeter meter)
    {
        DoubleDouble sum = 0;
        foreach (var (i, j, product) in Pairs(column, meter))
        {
            sum += product * matrix[i][j] * (i == j ? 1 : 2);
        }

        return sum;
    }

    /// <summary>The lower triangle of a a', for a column a.</summary>
    private static IEnumerable<(int I, int J, DoubleDouble Product)> Pairs(Direction column, WorkMeter meter)
    {
        meter.Spend(2.0 * column.Rows.Length * column.Rows.Length);
        for (int i = 0; i < column.Rows.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                yield return (column.Rows[i], column.Rows[j], (DoubleDouble)column.Values[i] * column.Values[j]);
            }
        }
    }
}
