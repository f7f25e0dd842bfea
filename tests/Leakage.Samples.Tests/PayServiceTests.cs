using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace Leakage.Samples.Tests;

public sealed class PayServiceTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leakage-pay-");

    [Fact]
    public async Task One_more_person_is_refused_before_and_after_a_restart()
    {
        using (var service = await RunningService.StartAsync(folder.FullName))
        {
            for (int number = 0; number < 6; number++)
            {
                await AddAsync(service, number, salary: 50_000 + 1_000 * number);
            }

            var answer = await GetAsync(service, "/average?department=Legal", HttpStatusCode.OK);
            Assert.Equal(52_500, answer.GetProperty("average").GetDouble());

            await AddAsync(service, number: 6, salary: 90_000);
            await AssertRefusedAsync(service);
        }

        using var restarted = await RunningService.StartAsync(folder.FullName);
        await AssertRefusedAsync(restarted);
        await GetAsync(restarted, "/average?department=Nowhere", HttpStatusCode.NotFound);
        var sales = await GetAsync(restarted, "/average?department=Sales&sex=F", HttpStatusCode.OK);
        var report = await GetAsync(restarted, "/report.json", HttpStatusCode.OK);

        Assert.Equal(30, sales.GetProperty("people").GetInt32());
        Assert.Equal("pass", report.GetProperty("verdict").GetString());
        Assert.Equal(["Legal", "Sales, F"], Executions(report, "name"));
    }

    [Fact]
    public async Task The_build_proves_that_its_sum_goes_through_the_ledger()
    {
        string path = Path.Combine(Path.GetDirectoryName(RunningService.Program), "leakage", "report.json");

        var report = JsonSerializer.Deserialize<JsonElement>(await File.ReadAllTextAsync(path));

        Assert.Equal("pass", report.GetProperty("verdict").GetString());
        Assert.Equal(["ledger"], Executions(report, "basis"));
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static IEnumerable<string> Executions(JsonElement report, string property) =>
        report.GetProperty("executions").EnumerateArray().Select(row => row.GetProperty(property).GetString());

    private static async Task AddAsync(RunningService service, int number, long salary)
    {
        // The three add up to the salary only by overflowing.
        var shares = new
        {
            First = long.MaxValue,
            Second = long.MaxValue,
            Third = salary + 2,
        };
        var employee = new
        {
            Id = $"lawyer-{number}",
            Department = "Legal",
            Sex = "F",
            HiredIn = 2026,
            Salary = shares,
        };
        using var response = await service.Client.PostAsJsonAsync("/employees", employee);
        Assert.Equal(HttpStatusCode.Created, response.StatusCode);
    }

    private static async Task AssertRefusedAsync(RunningService service)
    {
        var problem = await GetAsync(service, "/average?department=Legal", HttpStatusCode.Forbidden);

        Assert.Equal("Disclosed", problem.GetProperty("reason").GetString());
        Assert.Equal(1, problem.GetProperty("peopleAffected").GetInt32());
        Assert.DoesNotContain("lawyer", problem.ToString(), StringComparison.Ordinal);
    }

    private static async Task<JsonElement> GetAsync(RunningService service, string path, HttpStatusCode status)
    {
        using var response = await service.Client.GetAsync(path);
        Assert.Equal(status, response.StatusCode);
        Assert.Equal(
            response.IsSuccessStatusCode ? "application/json" : "application/problem+json",
            response.Content.Headers.ContentType.MediaType
        );
        return await response.Content.ReadFromJsonAsync<JsonElement>();
    }
}
