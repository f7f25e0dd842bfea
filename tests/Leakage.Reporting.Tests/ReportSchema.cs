using System.Text.Json;
using Json.Schema;

namespace Leakage.Reporting.Tests;

/// <summary>docs/report.schema.json.</summary>
internal static class ReportSchema
{
    public static readonly string Text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "report.schema.json"));

    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    public static bool Accepts(string json)
    {
        using var document = JsonDocument.Parse(json);
        return Schema.Evaluate(document.RootElement).IsValid;
    }
}
