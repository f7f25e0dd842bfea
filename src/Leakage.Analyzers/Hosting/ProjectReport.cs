using Leakage.Reporting;
using Leakage.Studies.Assessing;

namespace Leakage.Analyzers.Hosting;

/// <summary>Joins what was read with what was judged.</summary>
internal static class ProjectReport
{
    public static Report Create(ProjectReading reading, Assessment assessment, Func<int, string> placeOf, Curves curves)
    {
        FindingRow FindingRowOf(Finding finding) =>
            new(finding.Rule, finding.Message, finding.Site == Finding.NoSite ? "" : placeOf(finding.Site));

        ExecutionRow ExecutionRowOf(CheckedExecution execution) =>
            new(execution.Name, execution.Input, execution.Participants, execution.Assembly ?? placeOf(execution.Site));

        List<Finding> findings = [.. reading.Findings, .. assessment.Findings];
        var gaps = findings.FindAll(finding => finding.IsGap);
        var failures = findings.FindAll(finding => !finding.IsGap);
        var verdict = assessment.Verdict == Verdict.Pass && gaps.Count > 0 ? Verdict.Unproven : assessment.Verdict;
        return new Report(
            reading.Assembly,
            verdict,
            [.. assessment.Executions.Select(ExecutionRowOf)],
            assessment.Overlaps,
            assessment.OmittedOverlaps,
            assessment.Results,
            assessment.OmittedResults,
            [.. failures.Select(FindingRowOf)],
            [.. gaps.Select(FindingRowOf)],
            assessment.ExactCounts,
            curves
        );
    }
}
