namespace Leakage.Reporting;

/// <summary>For participants. It names nothing, because a cohort's name can point to a person's line in a roster.</summary>
internal static class ConsentSummary
{
    public static string Write(Report report) => string.Join(" ", Sentences(report));

    private static IEnumerable<string> Sentences(Report report)
    {
        if (report.Executions.Count > 0)
        {
            bool areSums = Openings.AreAllSums(report);
            string sums = Numbers.Count(
                report.Executions.Count,
                areSums ? "revealed sum or average" : "revealed statistic",
                areSums ? "revealed sums or averages" : "revealed statistics"
            );
            yield return $"The privacy check covers {sums} of participants' private inputs.";
        }

        yield return VerdictText.Of(report).Explanation;
        if (report.Results.Count > 0 && !report.Results.Any(row => row.Disclosed))
        {
            yield return GreatestLoss(report);
            yield return Explanations.Bit;
            yield return "The figure assumes that inputs are independent and spread as declared, and that the expected people take part. It is an average, not a guarantee: an unusual value can be more exposed.";
        }

        if (report.Doubts > 0)
        {
            yield return "The check found reason to doubt its assumptions, so the program may reveal more.";
        }

        if (report.NotAnalysed.Count > 0)
        {
            yield return "Part of the program could not be analysed and may reveal more.";
        }
    }

    // Rows are ranked against their budgets, so the first need not be the one that loses most.
    private static string GreatestLoss(Report report)
    {
        ResultRow row = report.Results.OrderByDescending(result => result.UpperBits).First();
        string among =
            report.OmittedResults > 0 ? "Among the participants who fare worst against their budgets, the" : "The";
        string whose = row.Targets > 1 ? $"{Numbers.Count(row.Targets)} people together" : "one person";
        string colluders =
            row.Colluders > 0
                ? $" with {Numbers.Count(row.Colluders, "other participant", "other participants")} colluding"
                : "";
        string share = Figures.Share(row) is { } percent ? $", or {percent} of what was unknown before" : "";
        return $"{among} greatest average loss for {whose}{colluders} is {Figures.Loss(row)}{share}.";
    }
}
