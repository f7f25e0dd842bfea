using Leakage.Engine;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Model;

namespace Leakage.Studies.Judging;

/// <summary>
/// One execution as if it were the only one. Cohorts that differ only in other executions merge into one "part".
/// </summary>
internal sealed class SingleSum(int execution, Output output)
{
    private readonly Dictionary<(Quantity, double Weight), int> partNumbers = [];
    private readonly List<SparseCohort> parts = [];
    private readonly List<IReadOnlyList<BudgetModel>> budgets = [];

    public Output Output => output;

    public IReadOnlyList<SparseCohort> Parts => parts;

    public int PartOf(StudyCohort cohort) => partNumbers[(cohort.Quantity, cohort.WeightIn(execution))];

    /// <summary>Every budget that somebody in the part is held to.</summary>
    public IReadOnlyList<BudgetModel> BudgetsOf(int part) => budgets[part];

    /// <summary>The parts, with one of them at another size.</summary>
    public SparseCohort[] Resized(int part, long size)
    {
        SparseCohort[] resized = [.. parts];
        resized[part] = resized[part] with { Size = size };
        return resized;
    }

    public void Add(StudyCohort cohort, double weight)
    {
        if (!partNumbers.TryGetValue((cohort.Quantity, weight), out int part))
        {
            partNumbers.Add((cohort.Quantity, weight), parts.Count);
            parts.Add(new SparseCohort(cohort.Quantity.Input, cohort.Size, [0], [weight]));
            budgets.Add(cohort.Budgets);
            return;
        }

        parts[part] = parts[part] with { Size = parts[part].Size + cohort.Size };
        if (!ReferenceEquals(budgets[part], cohort.Budgets))
        {
            budgets[part] = [.. budgets[part].Union(cohort.Budgets)];
        }
    }
}
