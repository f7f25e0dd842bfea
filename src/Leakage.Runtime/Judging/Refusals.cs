using Leakage.Reporting;
using Leakage.Runtime.History;
using Leakage.Studies.Judging;

namespace Leakage.Runtime.Judging;

/// <summary>Works out what a refusal tells the caller.</summary>
internal static class Refusals
{
    public static RefusalReason ReasonFor(CohortResult worst)
    {
        if (worst.Loss.IsDisclosed)
        {
            return RefusalReason.Disclosed;
        }

        return worst.Verdict == Verdict.Fail ? RefusalReason.OverBudget : RefusalReason.Unproven;
    }

    /// <summary>Somebody with several versions among these cohorts counts once.</summary>
    public static long CountPeople(IEnumerable<CohortShape> cohorts, Extension extension, bool isByVersion)
    {
        if (!isByVersion)
        {
            return cohorts.Sum(cohort => cohort.Size);
        }

        // Each cohort has an array of its own, by which it is known here.
        HashSet<int[]> counted = [.. cohorts.Select(cohort => cohort.Sums)];
        var values = extension.Values().Where(value => counted.Contains(value.Sums));
        return values.Select(value => value.Value.Person).Distinct().Count();
    }

    public static string[] NamesOfEarlier(IEnumerable<int> sums, Extension extension)
    {
        var earlier = sums.Where(sum => sum != extension.NewSum).Order();
        return [.. earlier.Select(sum => extension.Design.Sums[sum].Release.Name)];
    }

    /// <summary>Those of the recipe, or one that fails by itself, or else all that are linked.</summary>
    public static IEnumerable<int> SumsToBlame(CohortResult worst, Extension extension)
    {
        if (worst.Loss.FindRecipe() is { Terms.Count: > 0 } recipe)
        {
            return recipe.Terms.Select(term => worst.Component.Executions[term.Execution]);
        }

        if (worst.FailsAlone.Contains(extension.NewSum))
        {
            return [];
        }

        return worst.FailsAlone.Count > 0 ? worst.FailsAlone : worst.Component.Executions;
    }
}
