namespace Leakage.Engine;

/// <summary>Checks the cohorts that a public method is given.</summary>
internal static class CohortArguments
{
    public static SparseCohort[] ToSparse(Cohort[] cohorts)
    {
        Guard.That(
            Array.TrueForAll(cohorts, cohort => cohort is not null && cohort.Weights.Count == cohorts[0].Weights.Count),
            "Each must have one weight for every execution.",
            nameof(cohorts)
        );
        var sparse = Array.ConvertAll(cohorts, cohort => cohort.ToSparse());
        bool isMixed = ExecutionsWith(sparse, discrete: true).Intersect(ExecutionsWith(sparse, discrete: false)).Any();
        Guard.That(!isMixed, "One sum cannot mix discrete and continuous inputs.", nameof(cohorts));
        return sparse;
    }

    private static IEnumerable<int> ExecutionsWith(SparseCohort[] cohorts, bool discrete) =>
        cohorts
            .Where(cohort => !cohort.Input.IsConstant && cohort.Input.IsDiscrete == discrete)
            .SelectMany(cohort => cohort.Executions);
}
