using Leakage.Engine;
using Leakage.Studies.Common;

namespace Leakage.Studies.Assessing;

/// <summary>Finds changes that bring a component within its budgets. Every change that it names has passed the engine.</summary>
internal sealed class Advice(Population population, SingleExecutions singles, CancellationToken cancellation)
{
    private const int MaxCohortsToSearch = 64;

    /// <summary>Shared by all advice for a study. Once it is spent, only the cheaper bounds can prove a change.</summary>
    private readonly WorkMeter meter = new(cancellation, WorkMeter.DefaultLimit / 2);

    /// <summary>The declarations to change so that a cohort has more people; none where its count is exact or it is a single value.</summary>
    public static IEnumerable<(int Site, long Count)> Edits(Population population, StudyCohort cohort, long more) =>
        population
            .SetsOf(cohort)
            .Where(set =>
                !set.IsExact
                && set.Sites.Count > 0
                && set.Sites.All(site => site >= 0)
                && set.Count + more <= int.MaxValue
            )
            .Take(1)
            .SelectMany(set => set.Sites.Select(site => (site, set.Count + more)));

    /// <param name="component">The executions that are judged together.</param>
    /// <param name="failing">The results to cure, the worst first.</param>
    public (string Text, EquatableArray<(int Site, long Count)> Edits) For(
        Component component,
        IReadOnlyList<Result> failing
    )
    {
        var needs = failing
            .GroupBy(result => result.Cohort)
            .ToDictionary(
                same => same.Key,
                same => same.Max(result => singles.LeastAlike(result.Cohort.Quantity, result.Budget!) ?? long.MaxValue)
            );
        long enough = needs.Values.Max();
        if (enough == long.MaxValue)
        {
            return ("No number of participants meets this budget.", []);
        }

        // Bounds need not improve with size, so a cohort can be large enough and still unproven.
        if (needs.Keys.All(cohort => cohort.Size >= enough))
        {
            return (
                "The sums are too large to convolve; a coarser Resolution or simpler weights would make them exact.",
                []
            );
        }

        // Even if a cohort's own sum were revealed, this many in it would do.
        var worst = failing[0].Cohort;
        if (component.Cohorts.Count > MaxCohortsToSearch || meter.IsExhausted)
        {
            return (
                $"It passes if everybody over the budget is in just the same sums as at least {Words.Count(enough - 1)} others: merge small cells, or reveal fewer sums.",
                []
            );
        }

        bool Passes(Func<StudyCohort, long> size) => Judge.Proves(component, size, needs.ContainsKey, meter);
        bool growsOne =
            worst.Size < enough && (needs.Count == 1 || Passes(cohort => cohort == worst ? enough : cohort.Size));
        List<StudyCohort> growing = growsOne ? [worst] : [.. needs.Keys];
        long least = growing.Min(cohort => cohort.Size) + 1;
        double guess =
            growsOne && needs.Count > 1
                ? least + 2
                : worst.Size * failing[0].Outcome.Estimate.AtMost / failing[0].BudgetBits;
        long size = MonotoneSearch.Least(least, Math.Max(least, enough), guess, tried =>
            Passes(cohort => growing.Contains(cohort) ? Math.Max(tried, cohort.Size) : cohort.Size)
        ) ?? enough;
        growing.RemoveAll(cohort => cohort.Size >= size);
        string enlarge = growing is [var only]
            ? $"{population.Who(only)} grows from {Words.Count(only.Size)} to {Words.People(size)}"
            : $"each of {Words.List([.. growing.Select(population.Who)])} grows to {Words.People(size)}";
        var edits = growing.Select(cohort => Edits(population, cohort, size - cohort.Size).ToList()).ToList();
        return (
            $"It passes if {enlarge}{Resharing(component)}.",
            edits.TrueForAll(own => own.Count > 0) ? [.. edits.SelectMany(own => own)] : []
        );
    }

    /// <summary>For two sums of like people: the nearest shared count that passes, both keeping their size.</summary>
    private string Resharing(Component component)
    {
        var stayers = component.Cohorts.Find(cohort => cohort.Executions.Length == 2);
        if (
            component is not { Executions.Length: 2, Cohorts.Count: 3 }
            || stayers is null
            || component.Cohorts.Exists(cohort =>
                cohort.Quantity != stayers.Quantity || Array.Exists(cohort.Weights, weight => weight != 1)
            )
        )
        {
            return "";
        }

        long smaller = stayers.Size + component.Cohorts.Where(cohort => cohort != stayers).Min(cohort => cohort.Size),
            room = smaller / 2 - stayers.Size;
        long? steps =
            room == 0
                ? null
                : MonotoneSearch.Least(1, Math.Abs(room), 1, tried =>
                    Judge.Proves(
                        component,
                        cohort => cohort.Size + (cohort == stayers ? tried : -tried) * Math.Sign(room),
                        _ => true,
                        meter
                    )
                );
        return steps is { } found
            ? $", or if the two keep their sizes and share {Words.People(stayers.Size + found * Math.Sign(room))}"
            : "";
    }
}
