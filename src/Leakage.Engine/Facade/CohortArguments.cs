namespace Leakage.Engine;

/// <summary>Checks the cohorts that a public method is given.</summary>
internal static class CohortArguments
{
    public static SparseCohort[] ToSparse(Cohort[] cohorts, Output[]? outputs = null)
    {
        Guard.That(
            Array.TrueForAll(cohorts, cohort => cohort is not null && cohort.Weights.Count == cohorts[0].Weights.Count),
            "Each must have one weight for every execution.",
            nameof(cohorts)
        );
        var sparse = Array.ConvertAll(cohorts, cohort => cohort.ToSparse());
        bool isMixed = ExecutionsWith(sparse, discrete: true).Intersect(ExecutionsWith(sparse, discrete: false)).Any();
        Guard.That(!isMixed, "One sum cannot mix discrete and continuous inputs.", nameof(cohorts));
        CheckDimensions(sparse);
        if (outputs is not null && cohorts.Length > 0)
        {
            bool hasOneEach = outputs.Length == cohorts[0].Weights.Count && !outputs.Contains(null);
            Guard.That(hasOneEach, "Must hold one output for every execution.", nameof(outputs));
            foreach (int execution in ExecutionsWith(sparse, discrete: false))
            {
                Guard.That(
                    !outputs[execution].IsHistogram,
                    "A histogram of continuous inputs shows every value.",
                    nameof(outputs)
                );
                Guard.That(
                    !outputs[execution].HasIntegerNoise,
                    "DiscreteLaplace noise needs discrete inputs.",
                    nameof(outputs)
                );
            }
        }

        return sparse;
    }

    private static void CheckDimensions(SparseCohort[] cohorts)
    {
        if (Array.TrueForAll(cohorts, cohort => cohort.Input.Dimensions == 1))
        {
            return;
        }

        var dimensionsByExecution = cohorts
            .SelectMany(cohort => cohort.Executions.Select(execution => (execution, cohort.Input.Dimensions)))
            .Distinct()
            .GroupBy(pair => pair.execution);
        bool agree = dimensionsByExecution.All(dimensions => !dimensions.Skip(1).Any());
        Guard.That(agree, "The inputs of one sum must have the same dimensions.", nameof(cohorts));
    }

    private static IEnumerable<int> ExecutionsWith(SparseCohort[] cohorts, bool discrete) =>
        cohorts
            .Where(cohort => !cohort.Input.IsConstant && cohort.Input.IsDiscrete == discrete)
            .SelectMany(cohort => cohort.Executions);
}
