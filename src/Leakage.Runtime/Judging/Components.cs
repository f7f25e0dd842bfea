using Leakage.Runtime.History;
using Leakage.Runtime.Requests;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Runtime.Judging;

/// <summary>Puts recorded cohorts and a policy together into what a build's assessment judges.</summary>
internal static class Components
{
    private const int MaxColluders = 1_000_000;

    /// <param name="extension">The sums and their cohorts.</param>
    /// <param name="quantity">What they give.</param>
    /// <param name="budgets">Those of the policy.</param>
    /// <param name="isByVersion">Whether a person can have several of the values.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Component Of(
        Extension extension,
        Quantity quantity,
        IReadOnlyList<BudgetModel> budgets,
        bool isByVersion,
        CancellationToken cancellation
    )
    {
        if (isByVersion && HaveColluders(budgets))
        {
            budgets = ForValuesPerPerson(budgets, extension.Values().Until(cancellation).Select(value => value.Value));
        }

        var cohorts = extension.Cohorts().Until(cancellation).Select(shape => CohortOf(shape, quantity, budgets));
        return new Component(extension.Sums(), [.. cohorts]);
    }

    public static StudyCohort CohortOf(CohortShape shape, Quantity quantity, IReadOnlyList<BudgetModel> budgets) =>
        new(quantity, shape.Sums, shape.Weights, origin: default) { Size = shape.Size, Budgets = budgets };

    public static bool HaveColluders(IReadOnlyList<BudgetModel> budgets) => budgets.Any(budget => budget.Colluders > 0);

    /// <summary>
    /// The engine counts values, and a colluder knows every version of their own. So each counts as often as anybody has
    /// values among these.
    /// </summary>
    public static BudgetModel[] ForValuesPerPerson(IReadOnlyList<BudgetModel> budgets, IEnumerable<ValueKey> values)
    {
        long most = values.GroupBy(value => value.Person).Max(versions => versions.Count());
        return
        [
            .. budgets.Select(budget =>
                budget with
                {
                    Colluders = (int)Math.Min(MaxColluders, budget.Colluders * most),
                }
            ),
        ];
    }
}
