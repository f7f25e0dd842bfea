namespace Leakage.Engine.Withholding;

/// <summary>The cohorts in one execution, and the standard deviation of what each cohort as a whole adds to it.</summary>
internal sealed record Cell(int[] Cohorts, double[] Deviations);

/// <summary>A table as the planner's models see it: who is in each cell, and how much their inputs vary.</summary>
internal sealed class CellTable
{
    public CellTable(SparseCohort[] cohorts, bool[] isFixed)
    {
        Cohorts = cohorts;
        var members = Array.ConvertAll(isFixed, _ => new List<int>());
        var deviations = Array.ConvertAll(isFixed, _ => new List<double>());
        for (int index = 0; index < cohorts.Length; index++)
        {
            var cohort = cohorts[index];
            double deviation = DeviationOf(cohort.Input) * Math.Sqrt(cohort.Size);
            if (deviation == 0)
            {
                continue;
            }

            for (int i = 0; i < cohort.Executions.Length; i++)
            {
                members[cohort.Executions[i]].Add(index);
                deviations[cohort.Executions[i]].Add(deviation * cohort.Weights[i]);
            }
        }

        var all = Enumerable.Range(0, isFixed.Length).ToList();
        Cells = [.. all.Select(cell => new Cell([.. members[cell]], [.. deviations[cell]]))];
        Fixed = [.. all.Where(cell => isFixed[cell])];
        Candidates = [.. all.Where(cell => !isFixed[cell])];
    }

    public SparseCohort[] Cohorts { get; }

    public Cell[] Cells { get; }

    /// <summary>The cells that are published whatever the plan.</summary>
    public int[] Fixed { get; }

    /// <summary>The other cells, of which a plan chooses some.</summary>
    public int[] Candidates { get; private set; }

    public static double DeviationOf(Input input) =>
        input.Law is { } law ? Math.Abs(input.Scale) * Math.Sqrt(law.Variance) : 0;

    public void Exclude(IEnumerable<int> cells) => Candidates = [.. Candidates.Except(cells)];

    /// <summary>Whether the people in a cell differ in their distribution or their weight.</summary>
    public bool HasUnlikePeople(int cell)
    {
        var members = Cells[cell].Cohorts.Select(cohort => Cohorts[cohort]);
        var kinds = members.Select(member => (member.Input, member.Weights[Array.IndexOf(member.Executions, cell)]));
        return kinds.Distinct().Skip(1).Any();
    }
}
