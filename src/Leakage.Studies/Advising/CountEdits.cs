using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Advising;

/// <summary>The declarations that a code fix changes to give cohorts more people.</summary>
internal static class CountEdits
{
    /// <summary>None where the cohort's count is exact, or it is a single value.</summary>
    public static EquatableArray<(int Site, long Count)> ToAdd(long more, StudyCohort cohort, Population population)
    {
        var set = population.SetsOf(cohort).FirstOrDefault(set => CanGrow(set, more));
        if (set is null)
        {
            return [];
        }

        return [.. set.Sites.Select(site => (site, set.Count + more))];
    }

    /// <summary>None unless every cohort can grow, since half a cure would still fail.</summary>
    public static EquatableArray<(int Site, long Count)> For(Cure cure, Population population)
    {
        if (cure is not Cure.Growth growth)
        {
            return [];
        }

        var editsByCohort = growth
            .Cohorts.Select(cohort => ToAdd(growth.Size - cohort.Size, cohort, population))
            .ToList();
        if (editsByCohort.Exists(edits => edits.Count == 0))
        {
            return [];
        }

        return [.. editsByCohort.SelectMany(edits => edits)];
    }

    private static bool CanGrow(SetModel set, long more)
    {
        bool isDeclaredHere = set.Sites.Count > 0 && set.Sites.All(site => site >= 0);
        return isDeclaredHere && !set.IsExact && set.Count + more <= int.MaxValue;
    }
}
