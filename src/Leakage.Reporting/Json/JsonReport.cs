using System.Text;
using static Leakage.Reporting.JsonValue;

namespace Leakage.Reporting;

/// <summary>report.json, which docs/report.schema.json describes.</summary>
public static class JsonReport
{
    private const long SchemaVersion = 1;

    public static string Write(Report report)
    {
        var json = new StringBuilder("{");
        Property(json, "schemaVersion").Append(Of(SchemaVersion));
        Property(json, "assembly").Append(Of(report.Assembly));
        Property(json, "verdict").Append(Of(report.Verdict));
        Rows(Property(json, "executions"), report.Executions.Select(Execution));
        Rows(Property(json, "overlaps"), report.Overlaps.Select(Overlap));
        Property(json, "omittedOverlaps").Append(Of(report.OmittedOverlaps));
        Rows(Property(json, "results"), report.Results.Select(Result));
        Property(json, "omittedResults").Append(Of(report.OmittedResults));
        Rows(Property(json, "findings"), report.Findings.Select(Finding));
        Rows(Property(json, "notAnalysed"), report.NotAnalysed.Select(Finding));
        Rows(Property(json, "exactCounts"), report.ExactCounts.Select(ExactCount));
        return json.Append("\n}\n").ToString();
    }

    private static StringBuilder Property(StringBuilder json, string name) =>
        json.Append(json.Length == 1 ? "\n  \"" : ",\n  \"").Append(name).Append("\": ");

    // A line for each row keeps the difference between two reports readable.
    private static void Rows(StringBuilder json, IEnumerable<(string Name, string Value)[]> rows)
    {
        bool empty = true;
        foreach (var row in rows)
        {
            json.Append(empty ? "[\n    { " : ",\n    { ");
            for (int i = 0; i < row.Length; i++)
            {
                json.Append(i == 0 ? "\"" : ", \"").Append(row[i].Name).Append("\": ").Append(row[i].Value);
            }

            json.Append(" }");
            empty = false;
        }

        json.Append(empty ? "[]" : "\n  ]");
    }

    private static (string, string)[] Execution(ExecutionRow row) =>
        [
            ("name", Of(row.Name)),
            ("input", Of(row.Input)),
            ("participants", Of(row.Participants)),
            ("location", Of(row.Location)),
        ];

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
        ];
}
