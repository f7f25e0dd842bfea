using Leakage.Engine.Numerics;

namespace Leakage.Engine.Withholding;

/// <summary>
/// Takes every input as normal. A cell is a vector of its cohorts' deviations, and its residual r is the part that the
/// published cells do not explain. Publishing it raises the leverage of each of a cohort's n members, which is the share
/// of their variance that the outputs explain, by r[cohort]^2 / (n |r|^2).
/// </summary>
internal sealed class LeverageModel(CellTable table, double[] maxLeverage, WorkMeter meter) : IPublicationModel
{
    /// <summary>A squared length or a rise this small, relative to the whole, is rounding error.</summary>
    private const double Negligible = 1e-16;

    /// <summary>The published cells that told something new, in the order of publication.</summary>
    private readonly List<Cell> independent = [];

    /// <summary>
    /// Row i makes the i-th vector of an orthonormal basis out of the first i + 1 independent cells. The vectors
    /// themselves are not kept, since each has an entry for every cohort.
    /// </summary>
    private readonly List<double[]> basis = [];

    /// <summary>For each cohort, the independent cells that it is in.</summary>
    private readonly List<(int Position, double Deviation)>?[] entriesByCohort = new List<(int, double)>?[
        table.Cohorts.Length
    ];

    private readonly double[] residual = new double[table.Cohorts.Length];

    /// <summary>The multiples of the independent cells that come nearest to the cell that was looked at last.</summary>
    private double[] projection = [];

    public double[] Leverages { get; } = new double[table.Cohorts.Length];

    public double CostOf(int cell)
    {
        double squaredLength = FindResidual(table.Cells[cell]);
        if (squaredLength == 0)
        {
            return 0;
        }

        double cost = 0;
        for (int cohort = 0; cohort < residual.Length; cohort++)
        {
            double rise = Rise(cohort, squaredLength);
            if (rise > Negligible)
            {
                double allowance = Math.Max(0, maxLeverage[cohort] - Leverages[cohort]);
                cost = Math.Max(cost, rise / allowance);
            }
        }

        return cost;
    }

    public void Publish(int cell)
    {
        var published = table.Cells[cell];
        double squaredLength = FindResidual(published);
        if (squaredLength == 0)
        {
            return;
        }

        for (int cohort = 0; cohort < residual.Length; cohort++)
        {
            Leverages[cohort] += Rise(cohort, squaredLength);
        }

        for (int i = 0; i < published.Cohorts.Length; i++)
        {
            var entries = entriesByCohort[published.Cohorts[i]] ??= [];
            entries.Add((independent.Count, published.Deviations[i]));
        }

        double length = Math.Sqrt(squaredLength);
        basis.Add([.. projection.Select(multiple => -multiple / length), 1 / length]);
        independent.Add(published);
    }

    // A plain loop adds in the same order on every machine, so that all of them make the same plan.
    private static double SquaredLength(double[] vector)
    {
        double sum = 0;
        foreach (double entry in vector)
        {
            sum += entry * entry;
        }

        return sum;
    }

    private double Rise(int cohort, double squaredLength) =>
        residual[cohort] * residual[cohort] / (squaredLength * table.Cohorts[cohort].Size);

    /// <returns>The residual's squared length: exactly 0 if the cell follows from the published ones.</returns>
    private double FindResidual(Cell cell)
    {
        projection = Project(DotProducts(cell));
        Array.Clear(residual, 0, residual.Length);
        AddToResidual(cell, 1);
        for (int position = 0; position < projection.Length; position++)
        {
            if (projection[position] != 0)
            {
                AddToResidual(independent[position], -projection[position]);
            }
        }

        meter.Spend(3 * residual.Length);
        double squaredLength = SquaredLength(residual);
        return squaredLength > Negligible * SquaredLength(cell.Deviations) ? squaredLength : 0;
    }

    /// <summary>Of a cell with each independent cell.</summary>
    private double[] DotProducts(Cell cell)
    {
        var products = new double[independent.Count];
        for (int i = 0; i < cell.Cohorts.Length; i++)
        {
            if (entriesByCohort[cell.Cohorts[i]] is not { } entries)
            {
                continue;
            }

            foreach ((int position, double deviation) in entries)
            {
                products[position] += deviation * cell.Deviations[i];
            }
        }

        return products;
    }

    private double[] Project(double[] products)
    {
        // A cell shares people with few others.
        int[] overlapping = [.. Enumerable.Range(0, products.Length).Where(position => products[position] != 0)];
        var multiples = new double[products.Length];
        double work = 0;
        foreach (double[] row in basis)
        {
            double coordinate = 0;
            for (int i = 0; i < overlapping.Length && overlapping[i] < row.Length; i++)
            {
                coordinate += row[overlapping[i]] * products[overlapping[i]];
            }

            if (coordinate != 0)
            {
                Kernels.AddScaled(multiples, coordinate, row, row.Length);
                work += row.Length / 2;
            }
        }

        meter.Spend(work + (double)basis.Count * (10 + overlapping.Length));
        return multiples;
    }

    private void AddToResidual(Cell cell, double multiple)
    {
        int[] cohorts = cell.Cohorts;
        double[] deviations = cell.Deviations;
        for (int i = 0; i < cohorts.Length; i++)
        {
            residual[cohorts[i]] += multiple * deviations[i];
        }

        meter.Spend(cohorts.Length);
    }
}
