using static Leakage.Reporting.JsonValue;

namespace Leakage.Reporting;

/// <summary>report.json, which docs/report.schema.json describes.</summary>
public static class JsonReport
{
    private const long SchemaVersion = 1;

    public static string Write(Report report) =>
        JsonLayout.Document([
            ("schemaVersion", Of(SchemaVersion)),
            ("assembly", Of(report.Assembly)),
            ("verdict", Of(report.Verdict)),
            ("executions", JsonLayout.Rows(report.Executions.Select(Execution))),
            ("overlaps", JsonLayout.Rows(report.Overlaps.Select(Overlap))),
            ("omittedOverlaps", Of(report.OmittedOverlaps)),
            ("results", JsonLayout.Rows(report.Results.Select(Result))),
            ("omittedResults", Of(report.OmittedResults)),
            ("findings", JsonLayout.Rows(report.Findings.Select(Finding))),
            ("notAnalysed", JsonLayout.Rows(report.NotAnalysed.Select(Finding))),
            ("exactCounts", JsonLayout.Rows(report.ExactCounts.Select(ExactCount))),
            ("assumptions", JsonLayout.Lines(report.Assumptions.Select(Of))),
            ("withhold", JsonLayout.Lines(report.Withhold.Select(Of))),
        ]);

    private static (string, string)[] Execution(ExecutionRow row) =>
        [
            ("name", Of(row.Name)),
            ("input", Of(row.Input)),
            ("participants", Of(row.Participants)),
            ("location", Of(row.Location)),
            ("basis", Of(Bases.Label(row.Basis))),
            ("reveals", Of(row.Reveals)),
            ("noise", row.Noise is null ? "null" : Noise(row.Noise)),
        ];

    private static string Noise(NoiseRow noise) =>
        JsonLayout.Row([("kind", Of(noise.Kind)), ("stdDev", Of(noise.StdDev)), ("draws", Of(noise.Draws))]);

    private static (string, string)[] Overlap(OverlapRow row) =>
        [
            ("first", Of(row.First)),
            ("second", Of(row.Second)),
            ("shared", Of(row.Shared)),
            ("fraction", Of(row.Fraction)),
        ];

    private static (string, string)[] Finding(FindingRow row) =>
        [("rule", Of(row.Rule)), ("message", Of(row.Message)), ("location", Of(row.Location))];

    private static (string, string)[] ExactCount(ExactCountRow row) => [("set", Of(row.Set)), ("count", Of(row.Count))];

    private static (string, string)[] Result(ResultRow row) =>
        [
            ("who", Of(row.Who)),
            ("sets", Of(row.Sets)),
            ("size", Of(row.Size)),
            ("input", Of(row.Input)),
            ("distribution", Of(row.Distribution)),
            ("executions", Of(row.Executions)),
            ("metric", Of(row.Metric)),
            ("targets", Of(row.Targets)),
            ("colluders", Of(row.Colluders)),
            ("priorBits", Of(row.PriorBits)),
            ("lossBits", Of(row.LossBits)),
            ("lowerBits", Of(row.LowerBits)),
            ("upperBits", Of(row.UpperBits)),
            ("lossPercent", Of(row.LossPercent)),
            ("method", Of(row.Method)),
            ("disclosed", Of(row.Disclosed)),
            ("recipe", Of(row.Recipe)),
            ("budgetBits", Of(row.BudgetBits)),
            ("requiredParticipants", Of(row.RequiredParticipants)),
            ("verdict", Of(row.Verdict)),
            ("disclosureChance", Of(row.DisclosureChance)),
            ("greatestWeight", Of(row.GreatestWeight)),
        ];
}
