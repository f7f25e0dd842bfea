using Leakage.Analyzers.Tracing;
using Leakage.Reporting;
using Leakage.Studies.Assessing;

namespace Leakage.Analyzers.Hosting;

/// <summary>Joins what was read with what was judged.</summary>
internal static class ProjectReport
{
    public static Report Create(ProjectReading reading, Assessment assessment, Func<int, string> placeOf, Curves curves)
    {
        HashSet<string> admittedNames =
        [
            .. reading.Study.Executions.Where(execution => execution.IsAdmitted).Select(execution => execution.Name),
        ];

        FindingRow FindingRowOf(Finding finding) =>
            new(finding.Rule, finding.Message, finding.Site == Finding.NoSite ? "" : placeOf(finding.Site));

        ExecutionRow ExecutionRowOf(CheckedExecution execution) =>
            new(execution.Name, execution.Input, execution.Participants, execution.Assembly ?? placeOf(execution.Site))
            {
                Basis = admittedNames.Contains(execution.Name) ? Basis.Ledger : Basis.Declared,
                Reveals = execution.Output.Reveals.Label(),
                Noise = execution.Output.Noise is { } noise
                    ? new NoiseRow(noise.Family.ToString(), noise.StdDev, noise.Draws)
                    : null,
            };

        ExecutionRow AdmittedRowOf(AdmittedSum sum) =>
            new(sum.Name, "input", Participants: 0, placeOf(sum.Site))
            {
                Basis = Basis.Ledger,
                Reveals = sum.Reveals.Label(),
            };

        List<Finding> findings = [.. reading.Findings, .. assessment.Findings];
        bool IsGap(Finding finding) => finding.IsGap || (reading.IsStrict && finding.IsAdvisory);
        var gaps = findings.FindAll(IsGap);
        var failures = findings.FindAll(finding => !IsGap(finding));
        var verdict = assessment.Verdict == Verdict.Pass && gaps.Count > 0 ? Verdict.Unproven : assessment.Verdict;
        return new Report(
            reading.Assembly,
            verdict,
            [.. assessment.Executions.Select(ExecutionRowOf), .. reading.AdmittedSums.Select(AdmittedRowOf)],
            assessment.Overlaps,
            assessment.OmittedOverlaps,
            assessment.Results,
            assessment.OmittedResults,
            [.. failures.Select(FindingRowOf)],
            [.. gaps.Select(FindingRowOf)],
            assessment.ExactCounts,
            curves
        )
        {
            Assumptions = Assumptions.Of(reading, findings, placeOf),
            Withhold = assessment.Withhold,
            Grids = assessment.Grids,
            Doubts = findings.Count(finding => finding.Rule is RuleIds.InDoubt or RuleIds.Dependent),
        };
    }
}
