using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>
/// The inverse of the outputs' covariance C = A diag(size * variance) A' on independent rows. From it a person with
/// column a has leverage h = variance * a' C^-1 a: the share of their variance that the outputs explain.
/// </summary>
internal sealed class NormalModel
{
    private readonly Design design;
    private readonly int[] slots;
    private readonly double[][] inverse;
    private readonly DoubleDouble[] precisions;

    private NormalModel(Design design, int[] slots, double[] variances, double[][] inverse, DoubleDouble[] precisions, double error) =>
        (this.design, this.slots, Variances, this.inverse, this.precisions, Error) = (design, slots, variances, inverse, precisions, error);

    /// <summary>Of one person in each group, gain included.</summary>
    public double[] Variances { get; }

    /// <summary>The relative error of a leverage: the unit roundoff times a bound on the condition of C, scaled to a unit diagonal.</summary>
    public double Error { get; }

    /// <summary>Null where double precision cannot tell the rows apart.</summary>
    /// <param name="design">The design.</param>
    /// <param name="slots">For each row its place among the independent ones, ascending, or -1.</param>
    /// <param name="variances">One for each group.</param>
    /// <param name="meter">Counts the work.</param>
    public static NormalModel? Create(Design design, int[] slots, double[] variances, Meter meter)
    {
        double[] totals = new double[design.Columns.Length];
        for (int i = 0; i < variances.Length; i++)
        {
            totals[design.Groups[i].Column] += design.Groups[i].Size * variances[i];
        }

        var matrix = Kernels.Square<double>(slots.Max() + 1);
        var entries = new Entries(slots);
        for (int c = 0; c < totals.Length; c++)
        {
            entries.Load(design.Columns[c], meter).AddOuterProduct(matrix, totals[c]);
        }

        double[] diagonal = [.. matrix.Select((row, i) => row[i])];
        if (!SymmetricInverse.InPlace(matrix, meter))
        {
            return null;
        }

        var precisions = new DoubleDouble[totals.Length];
        for (int c = 0; c < totals.Length; c++)
        {
            precisions[c] = entries.Load(design.Columns[c], meter).QuadraticForm(matrix);
        }

        double error = 1e-15 * diagonal.Select((entry, i) => entry * matrix[i][i]).Sum();
        return error < 1e-4 ? new NormalModel(design, slots, variances, matrix, precisions, error) : null;
    }

    /// <summary>The same in twice the precision, for weights that differ by many orders of magnitude.</summary>
    public static NormalModel? CreatePrecise(Design design, int[] slots, double[] variances, Meter meter)
    {
        var matrix = Kernels.Square<DoubleDouble>(slots.Max() + 1);
        var entries = new Entries(slots);
        for (int g = 0; g < variances.Length; g++)
        {
            var total = (DoubleDouble)variances[g] * design.Groups[g].Size;
            foreach (var (i, j, product) in entries.Load(design.ColumnOf(g), meter).Pairs())
            {
                matrix[i][j] += product * total;
            }
        }

        double[] diagonal = [.. matrix.Select((row, i) => row[i].High)];
        if (!SymmetricInverse.InPlace(matrix, meter))
        {
            return null;
        }

        DoubleDouble[] precisions = [.. design.Columns.Select(column => entries.Load(column, meter).Pairs()
            .Aggregate(default(DoubleDouble), (sum, pair) => sum + pair.Product * matrix[pair.I][pair.J] * (pair.I == pair.J ? 1 : 2)))];
        double error = (Array.TrueForAll(design.Columns, column => column.IsSmall) ? 1e-30 : 1e-15) * diagonal.Select((entry, i) => entry * matrix[i][i].High).Sum();
        return error < 1e-4 ? new NormalModel(design, slots, variances, [.. matrix.Select(row => row.Select(entry => entry.High).ToArray())], precisions, error) : null;
    }

    /// <summary>a' C^-1 a for a group's column.</summary>
    public double Precision(int group) => precisions[design.Groups[group].Column].High;

    public double Leverage(int group) => Variances[group] * Precision(group);

    /// <summary>1 - targets * leverage, without the cancellation.</summary>
    public double Residual(int group, long targets) => (1 - precisions[design.Groups[group].Column] * Variances[group] * targets).High;

    /// <summary>C^-1 a by row: the combination of outputs that estimates this group's inputs best.</summary>
    public double[] BestCombination(int group)
    {
        var column = design.ColumnOf(group);
        double[] combination = new double[slots.Length];
        for (int entry = 0; entry < column.Rows.Length; entry++)
        {
            int from = slots[column.Rows[entry]];
            for (int row = 0; row < slots.Length && from >= 0; row++)
            {
                combination[row] += slots[row] < 0 ? 0 : column.Values[entry] * inverse[Math.Max(from, slots[row])][Math.Min(from, slots[row])];
            }
        }

        return combination;
    }

    /// <summary>One column's entries on the independent rows, in buffers that are reused.</summary>
    private sealed class Entries(int[] slots)
    {
        private readonly int[] places = new int[slots.Length];
        private readonly double[] values = new double[slots.Length];
        private int count;

        public Entries Load(Column column, Meter meter)
        {
            count = 0;
            for (int i = 0; i < column.Rows.Length; i++)
            {
                (places[count], values[count]) = (slots[column.Rows[i]], column.Values[i]);
                count += places[count] >= 0 ? 1 : 0;
            }

            meter.Spend(1 + count * count / 16.0);
            return this;
        }

        public void AddOuterProduct(double[][] matrix, double factor)
        {
            for (int i = 0; i < count; i++)
            {
                double[] row = matrix[places[i]];
                double scaled = factor * values[i];
                for (int j = 0; j <= i; j++)
                {
                    row[places[j]] += scaled * values[j];
                }
            }
        }

        public double QuadraticForm(double[][] matrix)
        {
            double sum = 0;
            for (int i = 0; i < count; i++)
            {
                double[] row = matrix[places[i]];
                double inner = 0;
                for (int j = 0; j < i; j++)
                {
                    inner += row[places[j]] * values[j];
                }

                sum += values[i] * (2 * inner + row[places[i]] * values[i]);
            }

            return sum;
        }

        public IEnumerable<(int I, int J, DoubleDouble Product)> Pairs() =>
            Enumerable.Range(0, count).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (places[i], places[j], (DoubleDouble)values[i] * values[j])));
    }
}
