using System.Text.Json.Nodes;

namespace Leakage.Reporting.Tests;

public class JsonReportTests
{
    [Theory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public void Output_meets_the_schema(string sample) =>
        Assert.True(ReportSchema.Accepts(JsonReport.Write(Samples.Get(sample))));

    [Theory]
    [InlineData("\"verdict\": \"fail\",", "\"verdict\": \"pass\",")]
    [InlineData("\"grid\"", "\"guess\"")]
    [InlineData("\"lossBits\"", "\"loss\"")]
    [InlineData("\"shared\": 23", "\"shared\": \"23\"")]
    public void The_schema_refuses_a_damaged_report(string good, string bad) =>
        Assert.False(
            ReportSchema.Accepts(JsonReport.Write(Samples.Mixed).Replace(good, bad, StringComparison.Ordinal))
        );

    [Theory]
    [InlineData(null, null)]
    [InlineData("executions", "execution")]
    [InlineData("overlaps", "overlap")]
    [InlineData("results", "result")]
    [InlineData("findings", "finding")]
    [InlineData("exactCounts", "exactCount")]
    public void The_schema_and_the_manual_know_every_property(string? list, string? definition)
    {
        JsonNode report = Parse(Samples.Mixed);
        JsonNode schema = JsonNode.Parse(ReportSchema.Text);
        string manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reports.md"));

        JsonNode row = list is null ? report : report[list][0];
        JsonNode described = list is null ? schema : schema["$defs"][definition];
        var written = PropertyNames(row);

        Assert.Equal(written, PropertyNames(described["properties"]));
        Assert.All(written, name => Assert.Contains($"`{name}`", manual, StringComparison.Ordinal));
    }

    [Fact]
    public void A_result_keeps_each_figure_under_its_own_name()
    {
        string json = JsonReport.Write(
            Samples.Empty with
            {
                Results = [Samples.Bounded with { Targets = 3, Colluders = 4, RequiredParticipants = 9 }],
            }
        );

        Assert.Contains(
            """
            { "who": "'contractors'", "sets": ["contractors"], "size": 2, "input": "input", "distribution": "LogNormal(Mu = 1.67, SigmaSquared = 0.146)",
            "executions": ["PayGapStudy.FirstYear"], "metric": "shannon", "targets": 3, "colluders": 4, "priorBits": 3.07, "lossBits": 0.14,
            "lowerBits": 0.12, "upperBits": 0.19, "lossPercent": 4.56026058632, "method": "bounds", "disclosed": false, "recipe": null,
            "budgetBits": 0.1535, "requiredParticipants": 9, "verdict": "unproven", "disclosureChance": null, "greatestWeight": null }
            """.ReplaceLineEndings(" "),
            json,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(0.1 + 0.2, "0.3")]
    [InlineData(-0.0, "0")]
    [InlineData(-2.5, "-2.5")]
    [InlineData(1200, "1200")]
    [InlineData(2.0 / 3, "0.666666666667")]
    [InlineData(0.99999999999996, "1")]
    [InlineData(0.000015, "0.000015")]
    [InlineData(7.25e-8, "7.25e-8")]
    [InlineData(1e21, "1e21")]
    [InlineData(double.Epsilon, "4.94065645841e-324")]
    [InlineData(double.PositiveInfinity, "null")]
    [InlineData(double.NegativeInfinity, "null")]
    [InlineData(double.NaN, "null")]
    public void Numbers_have_one_spelling(double value, string expected) =>
        Assert.Contains(
            $"\"lossBits\": {expected},",
            JsonReport.Write(Samples.Empty with { Results = [Samples.Row("set", value)] }),
            StringComparison.Ordinal
        );

    [Fact]
    public void Every_character_but_a_lone_surrogate_comes_back_unchanged()
    {
        var characters = Enumerable.Range(0, 0x10000).Select(code => (char)code);
        string name = string.Concat(characters.Where(character => !char.IsSurrogate(character))) + "😀";

        Assert.Equal(name, (string)Parse(Samples.Empty with { Assembly = name })["assembly"]);
    }

    [Fact]
    public void A_lone_surrogate_is_spelled_out() =>
        Assert.Equal(
            @"\uDC00a\uD800😀\uD800",
            (string)Parse(Samples.Empty with { Assembly = "\uDC00a\uD800😀\uD800" })["assembly"]
        );

    [Fact]
    public void Curves_are_left_out() =>
        Assert.Equal(JsonReport.Write(Samples.Mixed), JsonReport.Write(Samples.Mixed with { Curves = Curves.None }));

    private static JsonNode Parse(Report report) => JsonNode.Parse(JsonReport.Write(report));

    private static List<string> PropertyNames(JsonNode node) => [.. node.AsObject().Select(property => property.Key)];
}
