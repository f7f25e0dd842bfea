namespace Leakage.Runtime.Tests.Support;

/// <summary>Tests that run once on each kind of store. Each test has a store of its own.</summary>
public abstract class StoreSuite(StoreKind kind) : IAsyncLifetime
{
    private readonly List<Ledger> ledgers = [];
    private TestStore store;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        foreach (var ledger in ledgers)
        {
            await ledger.DisposeAsync();
        }

        if (store is not null)
        {
            await store.DisposeAsync();
        }
    }

    /// <summary>Made by the test itself, since only there can a missing PostgreSQL skip it.</summary>
    private protected async Task<TestStore> StoreAsync()
    {
        store ??= await TestStore.CreateAsync(kind);
        return store;
    }

    /// <summary>Each call gives a further ledger on the same store, as another server or a restart would have.</summary>
    private protected async Task<Ledger> OpenAsync(Action<LedgerOptions> configure = null)
    {
        var options = (await StoreAsync()).Options();
        configure?.Invoke(options);
        var ledger = await Ledger.OpenAsync(options);
        ledgers.Add(ledger);
        return ledger;
    }
}
