namespace Leakage.Engine.Outputs;

/// <summary>Linked executions, what each opens, and cohorts that all have something to lose and differ from each other.</summary>
/// <param name="Outputs">By execution. It may list executions that none of the cohorts is in.</param>
/// <param name="Cohorts">The people.</param>
internal sealed record OutputDesign(IReadOnlyList<Output> Outputs, SparseCohort[] Cohorts)
{
    public bool IsDiscrete => Cohorts[0].Input.IsDiscrete;

    public int[] Executions() => [.. Cohorts.SelectMany(cohort => cohort.Executions).Distinct().OrderBy(row => row)];

    /// <summary>The cohorts in some of the executions only. They keep their places, and may then be in none.</summary>
    public SparseCohort[] Within(Func<int, bool> isKept) =>
        Array.ConvertAll(Cohorts, cohort =>
            cohort with
            {
                Executions = [.. cohort.Executions.Where(isKept)],
                Weights = [.. cohort.Weights.Where((_, entry) => isKept(cohort.Executions[entry]))],
            }
        );

    /// <summary>For each execution, the cohorts in it and their weights there.</summary>
    public ILookup<int, Entry> EntriesByExecution() =>
        Cohorts
            .SelectMany(
                (cohort, index) => cohort.Executions.Select((row, i) => new Entry(row, index, cohort.Weights[i]))
            )
            .ToLookup(entry => entry.Execution);

    internal readonly record struct Entry(int Execution, int Cohort, double Weight);
}
