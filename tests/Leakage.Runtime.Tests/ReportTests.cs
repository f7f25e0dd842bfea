using System.Text.Json;
using Json.Schema;
using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

public sealed class ReportTests() : StoreSuite(StoreKind.Sqlite)
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(File.ReadAllText("report.schema.json"));

    [Fact]
    public async Task An_empty_ledger_has_a_report()
    {
        var report = await (await OpenAsync()).ReportAsync();

        Assert.Equal(0, Valid(report).GetProperty("executions").GetArrayLength());
    }

    [Fact]
    public async Task A_reopened_ledger_reports_by_the_recorded_policies()
    {
        var first = await OpenAsync();
        await first.AdmitAsync("sum", People(0, 20));
        await first.AdmitAsync("sum", People(0, 6), Salary);

        var report = await (await OpenAsync()).ReportAsync();

        var json = Valid(report);
        Assert.True(report.IsWithinBudget);
        Assert.Equal(["sum", "sum#2"], Column(json, "executions", "name"));
        Assert.Equal(["ledger", "ledger"], Column(json, "executions", "basis"));
        Assert.Equal(["the people in just 'sum#2'", "the people in just 'sum'"], Column(json, "results", "who"));
        Assert.Equal(0.137, json.GetProperty("results")[0].GetProperty("lossBits").GetDouble(), 5e-4);
        Assert.Equal(NormalLoss(20), json.GetProperty("results")[1].GetProperty("lossBits").GetDouble(), 1e-9);
        Assert.DoesNotContain("secret-id", report.Json + report.Markdown + report.Html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_was_recorded_unjudged_can_fail()
    {
        var ledger = await OpenAsync();
        await ledger.RecordAsync(Normal, "all", People(0, 21), Id);
        await ledger.RecordAsync(Normal, "all but one", People(0, 20), Id);

        var json = Valid(await ledger.ReportAsync());

        Assert.Equal("fail", json.GetProperty("verdict").GetString());
        Assert.Equal("all - all but one", json.GetProperty("results")[0].GetProperty("recipe").GetString());
        Assert.Equal(["LEAK003"], Column(json, "findings", "rule"));
    }

    [Fact]
    public async Task Versions_are_reported_in_both_readings()
    {
        var ledger = await OpenAsync();
        await ledger.RecordAsync(Normal, "before", People(0, 50), Id, _ => "1");
        await ledger.RecordAsync(Normal, "after", People(0, 50), Id, person => person == 0 ? "2" : "1");

        var json = Valid(await ledger.ReportAsync());

        Assert.Equal("fail", json.GetProperty("verdict").GetString());
        Assert.Equal(["height, each version by itself", "height"], Column(json, "results", "input").Distinct());
    }

    [Fact]
    public async Task Another_policy_can_be_tried_on_the_history()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("eight", People(0, 8));

        Assert.False((await ledger.ReportAsync([NormalWithin(0.05)])).IsWithinBudget);
        Assert.True((await ledger.ReportAsync()).IsWithinBudget);
    }

    [Fact]
    public async Task Every_kind_of_input_is_stored_as_it_was_given()
    {
        var skewed = Input.Mixture(
            (1, Input.Poisson(3)),
            (3, Input.Mixture((1, Input.Uniform(0, 9)), (1, Input.Bernoulli(0.2))))
        );
        Input[] inputs =
        [
            skewed,
            Input.Categorical([-5, 0, 40], [0.25, 0.5, 0.25]),
            Input.LogNormalFromMoments(57_000, 22_500).WithResolution(10_000),
            Input.Mixture((1, Input.Normal(0, 1)), (2, Input.Normal(3, 2))).WithResolution(0.5),
        ];
        var ledger = await OpenAsync();
        for (int index = 0; index < inputs.Length; index++)
        {
            await ledger.RecordAsync(
                new Policy($"{index}", inputs[index], Budget.Percent(50)),
                "sum",
                People(0, 12),
                Id
            );
        }

        var results = Valid(await (await OpenAsync()).ReportAsync()).GetProperty("results").EnumerateArray();

        var byQuantity = results.OrderBy(row => row.GetProperty("input").GetString(), StringComparer.Ordinal).ToList();
        Assert.Equal(inputs.Length, byQuantity.Count);
        foreach (var (input, row) in inputs.Zip(byQuantity))
        {
            Assert.Equal(Loss.Of(input, 12).Bits, row.GetProperty("lossBits").GetDouble(), 1e-7);
            Assert.Equal(input.PriorBits() / 2, row.GetProperty("budgetBits").GetDouble(), 1e-7);
        }
    }

    [Fact]
    public async Task The_three_files_are_saved()
    {
        string folder = Path.Combine((await StoreAsync()).Name, "leakage");
        var report = await (await OpenAsync()).ReportAsync();

        await report.SaveAsync(folder);

        Assert.Equal(report.Json, await File.ReadAllTextAsync(Path.Combine(folder, "report.json")));
        Assert.Equal(report.Markdown, await File.ReadAllTextAsync(Path.Combine(folder, "report.md")));
        Assert.Equal(report.Html, await File.ReadAllTextAsync(Path.Combine(folder, "report.html")));
    }

    private static JsonElement Valid(LedgerReport report)
    {
        var json = JsonSerializer.Deserialize<JsonElement>(report.Json);
        Assert.True(Schema.Evaluate(json).IsValid, report.Json);
        return json;
    }

    private static IEnumerable<string> Column(JsonElement report, string list, string property) =>
        report.GetProperty(list).EnumerateArray().Select(row => row.GetProperty(property).GetString());
}
