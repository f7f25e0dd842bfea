using System.Text.Json;
using Json.Schema;

namespace Leakage.Package.Tests.Support;

/// <summary>Reads what a build left in a report folder.</summary>
internal static class ReportFiles
{
    public static readonly string[] Names = ["report.html", "report.json", "report.md"];

    private static readonly JsonSchema Schema = JsonSchema.FromText(
        File.ReadAllText(Path.Combine(Checkout.Root, "docs", "report.schema.json"))
    );

    /// <summary>report.json, after asserting that it meets the schema and that the other two reports are beside it.</summary>
    public static JsonElement Read(string folder)
    {
        Assert.Equal(Names, In(folder));
        Assert.All(Names, name => Assert.NotEmpty(File.ReadAllBytes(Path.Combine(folder, name))));
        var report = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "report.json")));
        Assert.True(Schema.Evaluate(report).IsValid, $"This does not meet the schema:\n{report}");
        return report;
    }

    public static string[] In(string folder) =>
        Directory.Exists(folder)
            ? [.. Directory.GetFiles(folder).Select(Path.GetFileName).Order(StringComparer.Ordinal)]
            : [];

    public static string Text(this JsonElement element, string name) => element.GetProperty(name).GetString();

    public static double Number(this JsonElement element, string name) => element.GetProperty(name).GetDouble();

    public static JsonElement[] Rows(this JsonElement element, string name) =>
        [.. element.GetProperty(name).EnumerateArray()];
}
