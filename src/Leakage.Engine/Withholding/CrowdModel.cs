namespace Leakage.Engine.Withholding;

/// <summary>
/// A cautious model for inputs whose bounds are wide. A crowd is the people who are in just the same published cells.
/// The cells tell no more than the crowds' own sums would, so a plan that leaves every crowd large enough is easy to prove.
/// </summary>
internal sealed class CrowdModel : IPublicationModel
{
    /// <summary>The crowd of those who are in no published cell. It has no sum, and so needs no size.</summary>
    private const int Unpublished = 0;

    private readonly CellTable table;
    private readonly WorkMeter meter;
    private readonly Crowd[] alone;
    private readonly int[] crowdByCohort;
    private readonly List<Crowd> crowds = [default];

    public CrowdModel(CellTable table, double[] maxLeverage, WorkMeter meter)
    {
        this.table = table;
        this.meter = meter;
        alone = [.. table.Cohorts.Select((cohort, index) => Crowd.Of(cohort, maxLeverage[index]))];
        crowdByCohort = new int[alone.Length];
        meter.Spend(10 * alone.Length);
    }

    public double CostOf(int cell)
    {
        double cost = 0;
        foreach (var pair in PartsInside(cell))
        {
            var inside = pair.Value;
            if (pair.Key == Unpublished)
            {
                cost = Math.Max(cost, inside.Strain);
            }
            else if (inside.Cohorts < crowds[pair.Key].Cohorts)
            {
                var outside = crowds[pair.Key].Without(inside);
                cost = Math.Max(cost, Math.Max(inside.Strain, outside.Strain));
            }
        }

        return cost;
    }

    public void Publish(int cell)
    {
        var newByOld = new Dictionary<int, int>();
        foreach (var pair in PartsInside(cell))
        {
            crowds[pair.Key] = crowds[pair.Key].Without(pair.Value);
            newByOld[pair.Key] = crowds.Count;
            crowds.Add(pair.Value);
        }

        foreach (int cohort in table.Cells[cell].Cohorts)
        {
            crowdByCohort[cohort] = newByOld[crowdByCohort[cohort]];
        }
    }

    /// <summary>For each crowd that the cell touches, the part that is in it.</summary>
    private Dictionary<int, Crowd> PartsInside(int cell)
    {
        int[] cohorts = table.Cells[cell].Cohorts;
        var parts = new Dictionary<int, Crowd>();
        foreach (int cohort in cohorts)
        {
            parts.TryGetValue(crowdByCohort[cohort], out var part);
            parts[crowdByCohort[cohort]] = part.With(alone[cohort]);
        }

        meter.Spend(100 + (30 * cohorts.Length));
        return parts;
    }

    /// <param name="Cohorts">How many it is made of.</param>
    /// <param name="Variance">That of its sum.</param>
    /// <param name="NeededVariance">What its most exposed member needs the sum's variance to be, at most.</param>
    private readonly record struct Crowd(int Cohorts, double Variance, double NeededVariance)
    {
        /// <summary>More than 1 if the crowd is too small to hide somebody.</summary>
        public double Strain => Variance > 0 ? NeededVariance / Variance : double.PositiveInfinity;

        public static Crowd Of(SparseCohort cohort, double maxLeverage)
        {
            double deviation = CellTable.DeviationOf(cohort.Input) * cohort.Weights.FirstOrDefault();
            double variance = deviation * deviation;
            return new Crowd(1, cohort.Size * variance, variance / maxLeverage);
        }

        public Crowd With(Crowd other) =>
            new(Cohorts + other.Cohorts, Variance + other.Variance, Math.Max(NeededVariance, other.NeededVariance));

        public Crowd Without(Crowd part) => new(Cohorts - part.Cohorts, Variance - part.Variance, NeededVariance);
    }
}
