using Leakage.Engine;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>One quantity's distribution. Declarations that say the same give the same object.</summary>
internal sealed class Quantity(string name, InputModel model)
{
    public string Name => name;

    public InputModel Model => model;

    public Input Input { get; } = model.ToInput();

    public string Description { get; } = model.Describe();

    /// <summary>Every attribute that declares it.</summary>
    public SortedSet<int> Sites { get; } = [];
}

/// <summary>People with the same distribution and the same weight in every execution.</summary>
/// <param name="quantity">What they give.</param>
/// <param name="executions">Those that they join, ascending.</param>
/// <param name="weights">Their weight in each of those.</param>
/// <param name="origin">The set, and the row or stretch in it, of the first of them.</param>
internal sealed class StudyCohort(Quantity quantity, int[] executions, double[] weights, (int Set, int Place) origin)
{
    public Quantity Quantity => quantity;

    public int[] Executions => executions;

    public double[] Weights => weights;

    public (int Set, int Place) Origin => origin;

    public long Size { get; set; }

    /// <summary>How many rows or stretches they take up.</summary>
    public int Places { get; set; }

    /// <summary>In the census's lists of sets.</summary>
    public int Sets { get; set; }

    public IReadOnlyList<BudgetModel> Budgets { get; set; } = [];
}

/// <summary>Executions that shared people link, directly or through others, and the cohorts in them.</summary>
internal sealed record Component(int[] Executions, List<StudyCohort> Cohorts);
