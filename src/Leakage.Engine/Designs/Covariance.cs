using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>The two passes over all weights that a large design spends its time in. Matrices are lower triangles over all rows.</summary>
internal static class Covariance
{
    /// <summary>A diag(totals) A', or A A' without totals.</summary>
    public static double[][] Of(Design design, double[]? totals, WorkMeter meter)
    {
        var matrix = LowerTriangle.Create<double>(design.Rows);
        var columns = design.Columns;
        for (int c = 0; c < columns.Length; c++)
        {
            var rows = columns[c].Rows;
            var values = columns[c].Values;
            var total = totals is null ? 1 : totals[c];
            meter.Spend(1 + rows.Length * rows.Length * 0.0625);
            for (int i = 0; i < rows.Length; i++)
            {
                double[] row = matrix[rows[i]];
                double scaled = total * values[i];
                for (int j = 0; j <= i; j++)
                {
                    row[rows[j]] += scaled * values[j];
                }
            }
        }

        return matrix;
    }

    /// <summary>The covariance of the outputs, for one person's variance in each group.</summary>
    public static double[][] OfPeople(Design design, double[] variances, WorkMeter meter)
    {
        double[] totals = new double[design.Columns.Length];
        var groups = design.Groups;
        for (int i = 0; i < groups.Length; i++)
        {
            totals[groups[i].Column] += groups[i].Size * variances[i];
        }

        return Of(design, totals, meter);
    }

    /// <summary>a' M a for every column.</summary>
    public static DoubleDouble[] QuadraticForms(Design design, double[][] matrix, WorkMeter meter)
    {
        var columns = design.Columns;
        var forms = new DoubleDouble[columns.Length];
        for (int c = 0; c < columns.Length; c++)
        {
            var rows = columns[c].Rows;
            var values = columns[c].Values;
            var sum = 0.0;
            meter.Spend(1 + rows.Length * rows.Length * 0.0625);
            for (int i = 0; i < rows.Length; i++)
            {
                double[] row = matrix[rows[i]];
                double inner = 0;
                for (int j = 0; j < i; j++)
                {
                    inner += row[rows[j]] * values[j];
                }

                sum += values[i] * (2 * inner + row[rows[i]] * values[i]);
            }

            forms[c] = sum;
        }

        return forms;
    }
}
