using Leakage.Studies.Cohorts;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Studies.Advising;

/// <summary>How far the search for executions to withhold came.</summary>
internal enum PlanStatus
{
    /// <summary>The rest passes without the withheld executions, of which there may be none.</summary>
    Found,

    /// <summary>It takes a search, which is not made while the user types.</summary>
    Deferred,

    /// <summary>Results that are published already fail by themselves.</summary>
    Impossible,
}

/// <summary>What to leave out so that the rest of a study passes.</summary>
internal sealed record WithholdingPlan(PlanStatus Status, IReadOnlyList<int> Executions);

/// <summary>A MinimumSize with which the study passes, and the attributes that need it.</summary>
internal sealed record MinimumSizeCure(long Size, IReadOnlyList<int> Sites);

/// <summary>Advises on a whole study what to withhold. Every answer has passed the engine.</summary>
/// <param name="population">The study.</param>
/// <param name="failing">The components that are not proven within their budgets.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class WithholdingAdviser(Population population, List<Component> failing, CancellationToken cancellation)
{
    private const int MostSizesTried = 4;

    /// <summary>While the user types, a minimum size is tried only on linked cells with no more cohorts than this in all.</summary>
    private const int MostCohortsWhileTyping = 500;

    /// <summary>With more linked executions than this, each size that is tried would take seconds.</summary>
    private const int MostLinkedInBuild = 1_000;

    private readonly Study study = population.Study;
    private readonly TablePlanner planner = new(cancellation);
    private readonly List<Component> linked = failing.FindAll(component => component.Executions.Length > 1);

    public WithholdingPlan Plan()
    {
        if (linked.Count > 0 && !study.IsBuild)
        {
            return new WithholdingPlan(PlanStatus.Deferred, []);
        }

        double linkedExecutions = linked.Sum(component => component.Executions.Length);
        var withheld = new List<int>();
        foreach (var component in failing)
        {
            if (ChooseFixed(component) is not { } isFixed)
            {
                return new WithholdingPlan(PlanStatus.Impossible, []);
            }

            double effort = component.Executions.Length / Math.Max(1, linkedExecutions);
            withheld.AddRange(planner.ExecutionsToWithhold(component, isFixed, effort));
        }

        withheld.Sort();
        return new WithholdingPlan(PlanStatus.Found, withheld);
    }

    /// <summary>Null if none is found, as where totals give the small cells back.</summary>
    /// <param name="results">The results that are not proven.</param>
    /// <param name="requiredSizes">Says where the search starts.</param>
    public MinimumSizeCure? FindMinimumSize(IEnumerable<CohortResult> results, RequiredSizes requiredSizes)
    {
        bool isAffordable = study.IsBuild
            ? linked.TrueForAll(component => component.Executions.Length <= MostLinkedInBuild)
            : linked.Sum(component => component.Cohorts.Count) <= MostCohortsWhileTyping;
        if (!isAffordable || !failing.TrueForAll(component => component.Executions.Any(TakesMinimumSize)))
        {
            return null;
        }

        var failingSites = failing.SelectMany(component => component.Executions).Where(TakesMinimumSize).Select(SiteOf);
        var sites = new HashSet<int>(failingSites);
        var cells = Enumerable.Range(0, study.Executions.Count).Where(cell => sites.Contains(SiteOf(cell))).ToList();
        long largest = Math.Min(int.MaxValue, cells.Select(SizeOf).DefaultIfEmpty().Max());
        long size = LeastPlausibleSize(results, requiredSizes);
        for (int tries = 0; tries < MostSizesTried && size <= largest; tries++)
        {
            bool IsPublished(int execution) => !sites.Contains(SiteOf(execution)) || SizeOf(execution) >= size;

            // A size raised so far that most cells go is no fair alternative to the plan.
            if (tries > 0 && 2 * cells.Count(IsPublished) < cells.Count)
            {
                break;
            }

            if (linked.TrueForAll(component => planner.Passes(component, IsPublished)))
            {
                return new MinimumSizeCure(
                    size,
                    [.. cells.Where(cell => !IsPublished(cell)).Select(SiteOf).Distinct()]
                );
            }

            size *= 2;
        }

        return null;
    }

    /// <summary>What one sum of like people needs, and more than any cell has that fails by itself.</summary>
    private long LeastPlausibleSize(IEnumerable<CohortResult> results, RequiredSizes requiredSizes)
    {
        long size = 2;
        foreach (var result in results.Where(result => result.Budget is not null))
        {
            size = Math.Max(size, requiredSizes.LeastAlike(result) ?? int.MaxValue);
        }

        var unlinked = failing.Where(component => component.Executions.Length == 1);
        return unlinked.Select(component => SizeOf(component.Executions[0]) + 1).Append(size).Max();
    }

    /// <summary>
    /// Results of other assemblies and those marked as published stay. So do those that an attribute only records, where
    /// the program has sums of its own to withhold instead. Null if what must stay fails.
    /// </summary>
    private Func<int, bool>? ChooseFixed(Component component)
    {
        bool IsPublished(int execution) => !population.IsLocal(execution) || study.Executions[execution].IsPublished;
        bool IsNotInCode(int execution) => IsPublished(execution) || study.Executions[execution].IsRevealedElsewhere;

        if (!component.Executions.All(IsNotInCode) && PassesAlone(component, IsNotInCode))
        {
            return IsNotInCode;
        }

        return PassesAlone(component, IsPublished) ? IsPublished : null;
    }

    private bool PassesAlone(Component component, Func<int, bool> isFixed)
    {
        int count = component.Executions.Count(isFixed);
        return count == 0 || (count < component.Executions.Length && planner.Passes(component, isFixed));
    }

    private bool TakesMinimumSize(int execution) =>
        study.Executions[execution] is { IsDeclaredCell: true, IsPublished: false };

    private int SiteOf(int execution) => study.Executions[execution].Site;

    private long SizeOf(int execution) => population.Participants[execution] ?? 0;
}
