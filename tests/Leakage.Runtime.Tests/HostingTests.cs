using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

public sealed class HostingTests() : StoreSuite(StoreKind.Sqlite)
{
    [Fact]
    public async Task The_registered_ledger_logs_and_counts_with_no_id()
    {
        using var log = new ListLogger();
        var services = new ServiceCollection().AddMetrics().AddLogging(logging => logging.AddProvider(log));
        using var provider = services
            .AddLeakageLedger((await StoreAsync()).Location, TestStore.Key)
            .BuildServiceProvider();
        var counts = new Dictionary<string, long>();
        using var listener = Listen(provider.GetRequiredService<IMeterFactory>(), counts);

        var ledger = provider.GetRequiredService<Ledger>();
        await ledger.AdmitAsync("eight", People(0, 8));
        await ledger.RefuseAsync("nine", People(0, 9));
        await ledger.RefuseAsync("seven", People(100, 7));

        Assert.Same(ledger, provider.GetRequiredService<Ledger>());
        Assert.Equal(1, counts["leakage.ledger.admissions"]);
        Assert.Equal(2, counts["leakage.ledger.refusals"]);
        Assert.Equal(
            [
                "Information: Admitted 'eight' of height: the worst loss is 0.09632 of 0.1 bits.",
                "Warning: Refused 'nine' of height (Disclosed): a loss of Infinity against 0.1 bits. People affected: 1.",
                "Warning: Refused 'seven' of height (OverBudget): a loss of 0.1112 against 0.1 bits. People affected: 7.",
            ],
            log.Lines
        );
    }

    [Fact]
    public async Task A_wrong_key_stops_a_host_from_starting()
    {
        await OpenAsync();
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddLeakageLedger((await StoreAsync()).Location, new byte[32]);
        using var host = builder.Build();

        await FailsAsync(LedgerFailure.WrongKey, () => host.StartAsync());
    }

    private static MeterListener Listen(IMeterFactory factory, Dictionary<string, long> counts)
    {
        var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == factory && instrument.Meter.Name == "Leakage.Runtime")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>(
            (instrument, count, _, _) => counts[instrument.Name] = counts.GetValueOrDefault(instrument.Name) + count
        );
        listener.Start();
        return listener;
    }

    private sealed class ListLogger : ILogger, ILoggerProvider
    {
        public List<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable BeginScope<TState>(TState state) => null;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception exception,
            Func<TState, Exception, string> formatter
        ) => Lines.Add($"{logLevel}: {formatter(state, exception)}");

        public void Dispose() { }
    }
}
