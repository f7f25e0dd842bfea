namespace Leakage.Package.Tests;

/// <summary>Three everyday ways to decide at run time who is in a sum, each cured by a ledger.</summary>
[Collection(nameof(Feed))]
public sealed class StrictServiceTests(Feed feed)
{
    private const string Properties = """
        <OutputType>Exe</OutputType>
        <ImplicitUsings>enable</ImplicitUsings>
        <Nullable>enable</Nullable>
        <LeakageStrict>true</LeakageStrict>
        <LeakageEnforce>true</LeakageEnforce>
        """;

    private const string Common = """
        global using Leakage;
        global using Leakage.Runtime;
        global using Microsoft.AspNetCore.Builder;
        global using Microsoft.AspNetCore.Mvc;

        [assembly: PrivateInput(Distribution.LogNormal, Mean = 57_000, StdDev = 22_500, Resolution = 10_000)]
        [assembly: LossBudget(Percent = 5)]

        public readonly record struct Share(long Value);

        public record Worker(int Number, string Team, Share Pay)
        {
            public bool HasAgreed { get; set; }
        }

        public static partial class Protocol
        {
            [GeneratedPolicy("pay")] public static partial Policy Pay();
            [SecureSum] public static long Total(IEnumerable<Share> shares) => shares.Sum(share => share.Value);
            [SecureAverage] public static double Mean(IEnumerable<Share> shares) => shares.Average(share => share.Value);
        }
        """;

    private const string Cases = """
        // A least size does not stop a second call, after one more person has agreed.
        public class Volunteers(Ledger ledger)
        {
            public List<Worker> Workers { get; } = [];

            public async Task<double?> MeanAsync()
            {
                var agreed = Workers.Where(worker => worker.HasAgreed).ToList();
                if (agreed.Count < 10) return null;
                return Protocol.Mean(await ledger.AdmitAsync(Protocol.Pay(), "volunteers", agreed, w => $"{w.Number}", w => w.Pay));
            }
        }

        // The caller chooses the team.
        public class Teams
        {
            public List<Worker> Workers { get; } = [];

            public static void Map(WebApplication app) =>
                app.MapGet("/mean", async (string team, Teams teams, Ledger ledger) =>
                {
                    var members = teams.Workers.Where(worker => worker.Team == team);
                    var admitted = await ledger.AdmitAsync(Protocol.Pay(), team, members, w => $"{w.Number}", w => w.Pay);
                    return Protocol.Mean(admitted);
                });
        }

        // The list grows between two readings.
        [ApiController, Route("running")]
        public class RunningTotal(Ledger ledger) : ControllerBase
        {
            private static readonly List<(string Sender, Share Share)> Received = [];

            [HttpPost] public void Receive(string sender, Share share) => Received.Add((sender, share));

            [HttpGet]
            public async Task<long> Read() =>
                Protocol.Total(await ledger.AdmitAsync(Protocol.Pay(), "so far", Received, r => r.Sender, r => r.Share));
        }
        """;

    private const string Program = """
        using System.Net.Http.Json;
        using Microsoft.AspNetCore.Http;
        using Microsoft.Extensions.DependencyInjection;
        using Microsoft.Extensions.Logging;

        var builder = WebApplication.CreateBuilder();
        builder.Logging.ClearProviders();
        builder.Services.AddLeakageLedger("ledger.db", new byte[32]).AddSingleton<Teams>().AddSingleton<Volunteers>().AddControllers();
        await using var app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        app.Use(async (context, next) =>
        {
            try { await next(context); }
            catch (ReleaseRefusedException refusal) { await context.Response.WriteAsync($"{refusal.Reason}"); }
        });
        app.MapControllers();
        app.MapGet("/volunteers", (Volunteers volunteers) => volunteers.MeanAsync());
        Teams.Map(app);
        await app.StartAsync();

        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
        async Task PrintAsync(string path) => Console.Write(await client.GetStringAsync(path) + " ");

        var volunteers = app.Services.GetRequiredService<Volunteers>().Workers;
        volunteers.AddRange(Enumerable.Range(0, 20).Select(n => new Worker(n, "any", new Share(100)) { HasAgreed = n < 12 }));
        await PrintAsync("/volunteers");
        volunteers[12].HasAgreed = true;
        await PrintAsync("/volunteers");

        var workers = app.Services.GetRequiredService<Teams>().Workers;
        workers.AddRange(Enumerable.Range(100, 11).Select(n => new Worker(n, n < 106 ? "six" : "five", new Share(200))));
        await PrintAsync("/mean?team=six");
        await PrintAsync("/mean?team=five");

        for (int sender = 1; sender <= 11; sender++)
        {
            await client.PostAsJsonAsync($"/running?sender=s{sender}", new Share(30));
            if (sender >= 10) await PrintAsync("/running");
        }
        """;

    [Fact]
    public async Task They_build_clean_under_LeakageStrict_and_refuse_the_request_that_leaks()
    {
        string items =
            Consumer.Analyzers
            + Consumer.Reference("Leakage.Runtime", Checkout.Version)
            + """<FrameworkReference Include="Microsoft.AspNetCore.App" />""";
        var service = new Consumer(feed, "Strict", Properties, items)
            .Write("Common.cs", Common)
            .Write("Cases.cs", Cases)
            .Write("Program.cs", Program);

        (await service.BuildAsync()).Expect();

        var executions = service.Report.GetProperty("executions").EnumerateArray();
        Assert.Equal(["ledger", "ledger", "ledger"], executions.Select(row => row.GetProperty("basis").GetString()));
        Assert.Equal("100 Disclosed 200 OverBudget 300 Disclosed", await service.RunAsync());
    }
}
