using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Leakage.Runtime;

/// <summary>
/// Registers one <see cref="Ledger"/>, with the application's logging and metrics. A host opens it while starting, so a
/// wrong key or a damaged store stops the start. Without a host it is opened by its first use.
/// </summary>
public static class LedgerServices
{
    /// <summary>Adds a ledger in a SQLite file.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="path">The file, which is made if it is missing.</param>
    /// <param name="key">See <see cref="LedgerOptions.Key"/>.</param>
    public static IServiceCollection AddLeakageLedger(this IServiceCollection services, string path, byte[] key)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        ArgumentNullException.ThrowIfNull(key);
        return services.AddLeakageLedger(options => options.UseSqlite(path).Key = key);
    }

    /// <summary>Adds a ledger with any store.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Chooses the store and sets the key.</param>
    public static IServiceCollection AddLeakageLedger(this IServiceCollection services, Action<LedgerOptions> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        return services.AddLeakageLedger((_, options) => configure(options));
    }

    /// <summary>Adds a ledger whose options come from other services.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Chooses the store and sets the key.</param>
    public static IServiceCollection AddLeakageLedger(
        this IServiceCollection services,
        Action<IServiceProvider, LedgerOptions> configure
    )
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(configure);
        services.AddSingleton(provider =>
        {
            var options = new LedgerOptions
            {
                LoggerFactory = provider.GetService<ILoggerFactory>(),
                MeterFactory = provider.GetService<IMeterFactory>(),
            };
            configure(provider, options);
            return new Ledger(options);
        });
        return services.AddHostedService(provider => new Opener(provider.GetRequiredService<Ledger>()));
    }

    private sealed class Opener(Ledger ledger) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken) => ledger.LoadAsync(cancellationToken);

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
