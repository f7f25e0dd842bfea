using Leakage.Reporting;
using Leakage.Studies.Assessing;

namespace Leakage.Analyzers.Hosting;

/// <summary>Joins what was read with what was judged.</summary>
internal static class Reports
{
    public static Report Of(ProjectReading reading, Assessment assessment, Func<int, string> place, Curves curves)
    {
        var findings = reading
            .Findings.Concat(assessment.Findings)
            .ToLookup(
                finding => finding.IsGap,
                finding => new FindingRow(finding.Rule, finding.Message, finding.Site < 0 ? "" : place(finding.Site))
            );
        return new Report(
            reading.Assembly,
            assessment.Verdict == Verdict.Pass && findings[true].Any() ? Verdict.Unproven : assessment.Verdict,
            [
                .. assessment.Executions.Select(execution => new ExecutionRow(
                    execution.Name,
                    execution.Input,
                    execution.Participants,
                    execution.Assembly ?? place(execution.Site)
                )),
            ],
            assessment.Overlaps,
            assessment.OmittedOverlaps,
            assessment.Results,
            assessment.OmittedResults,
            [.. findings[false]],
            [.. findings[true]],
            assessment.ExactCounts,
            curves
        );
    }
}
