namespace Leakage.Reporting;

/// <summary>What executions open, in words.</summary>
internal static class Openings
{
    public static bool AreAllSums(Report report) => report.Executions.All(row => row.Reveals == ExecutionRow.Sum);

    /// <summary>"sum", or "sum with Laplace noise of 6, drawn 4 times".</summary>
    public static string Describe(ExecutionRow row)
    {
        if (row.Noise is not { } noise)
        {
            return row.Reveals;
        }

        string draws = noise.Draws == 1 ? "" : $", drawn {Numbers.Count(noise.Draws)} times";
        return $"{row.Reveals} with {noise.Kind} noise of {Numbers.Shown(noise.StdDev)}{draws}";
    }
}
