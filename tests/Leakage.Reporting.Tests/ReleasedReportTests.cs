using System.Text.Json.Nodes;

namespace Leakage.Reporting.Tests;

/// <summary>Release 0.1.0 wrote report-0.1.0.json for the MultiYear sample with its bad overlap. It must never be edited.</summary>
public class ReleasedReportTests
{
    private static readonly string Released = File.ReadAllText(
        Path.Combine(AppContext.BaseDirectory, "report-0.1.0.json")
    );

    [Fact]
    public void It_meets_the_current_schema() => Assert.True(ReportSchema.Accepts(Released));

    [Fact]
    public void Each_of_its_properties_is_still_written()
    {
        var released = PropertyPaths(JsonNode.Parse(Released), "");
        var written = PropertyPaths(JsonNode.Parse(JsonReport.Write(Samples.Mixed)), "");

        Assert.Contains("/results/lossBits", released);
        Assert.Empty(released.Except(written));
    }

    private static List<string> PropertyPaths(JsonNode? node, string parent)
    {
        if (node is JsonArray rows)
        {
            return [.. rows.SelectMany(row => PropertyPaths(row, parent))];
        }

        var paths = new List<string>();
        if (node is JsonObject properties)
        {
            foreach (var (name, value) in properties)
            {
                paths.Add($"{parent}/{name}");
                paths.AddRange(PropertyPaths(value, $"{parent}/{name}"));
            }
        }

        return paths;
    }
}
