using Leakage.Engine;
using Leakage.Studies.Model;

namespace Leakage.Studies.Cohorts;

/// <summary>People with the same distribution and the same weight in every execution.</summary>
/// <param name="quantity">What they give.</param>
/// <param name="executions">Those that they join, ascending.</param>
/// <param name="weights">Their weight in each of those.</param>
/// <param name="origin">Where the first of them is listed.</param>
internal sealed class StudyCohort(Quantity quantity, int[] executions, double[] weights, Listing origin)
{
    public Quantity Quantity => quantity;

    public int[] Executions => executions;

    public double[] Weights => weights;

    public Listing Origin => origin;

    public long Size { get; set; }

    /// <summary>How many rows or stretches they take up.</summary>
    public int EntryCount { get; set; }

    /// <summary>The sets that any of them belongs to, as a handle of <see cref="Census.SetHandles"/>.</summary>
    public int Sets { get; set; }

    /// <summary>Cohorts with the same budgets share one list.</summary>
    public IReadOnlyList<BudgetModel> Budgets { get; set; } = [];

    /// <summary>Their weight in an execution that they join.</summary>
    public double WeightIn(int execution) => weights[Array.BinarySearch(executions, execution)];
}

/// <summary>Executions that shared people link, directly or through others, ascending, and the cohorts in them.</summary>
internal sealed record Component(int[] Executions, List<StudyCohort> Cohorts)
{
    /// <summary>What an execution opens, by its number.</summary>
    public Func<int, Output> OutputOf { get; init; } = _ => Output.Sum;

    /// <summary>The output without noise that tells at least what each of some executions does.</summary>
    public Output MostTellingOf(IEnumerable<int> executions) => Output.MostTelling(executions.Select(OutputOf));
}
