using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Leakage.Runtime.Tests.Support;

public enum StoreKind
{
    Sqlite,
    Postgres,
}

/// <summary>A new, empty place for a ledger, which a test can also reach behind the ledger's back.</summary>
internal sealed class TestStore : IAsyncDisposable
{
    public static readonly byte[] Key = [.. Enumerable.Range(1, 32).Select(number => (byte)number)];

    /// <summary>The connection string of a database that the tests may fill. .ci/run sets it.</summary>
    private const string PostgresVariable = "LEAKAGE_TEST_POSTGRES";

    private TestStore(StoreKind kind, string name, string location)
    {
        Kind = kind;
        Name = name;
        Location = location;
    }

    public StoreKind Kind { get; }

    /// <summary>Of the folder, or of the schema and the application.</summary>
    public string Name { get; }

    /// <summary>A path or a connection string.</summary>
    public string Location { get; }

    public static async Task<TestStore> CreateAsync(StoreKind kind)
    {
        if (kind == StoreKind.Sqlite)
        {
            string folder = Directory.CreateTempSubdirectory("leakage-ledger-").FullName;
            return new TestStore(kind, folder, Path.Combine(folder, "ledger.db"));
        }

        string server = Environment.GetEnvironmentVariable(PostgresVariable);
        Skip.If(string.IsNullOrEmpty(server), $"No PostgreSQL: {PostgresVariable} is not set.");
        string schema = $"test_{Guid.NewGuid():N}";
        var settings = new NpgsqlConnectionStringBuilder(server) { SearchPath = schema, ApplicationName = schema };
        var store = new TestStore(kind, schema, settings.ConnectionString);
        await store.ExecuteAsync($"CREATE SCHEMA {schema}");
        return store;
    }

    public static LedgerOptions OptionsFor(StoreKind kind, string location)
    {
        var options = new LedgerOptions { Key = Key };
        return kind == StoreKind.Sqlite ? options.UseSqlite(location) : options.UsePostgres(location);
    }

    public LedgerOptions Options() => OptionsFor(Kind, Location);

    public Task<Ledger> OpenAsync() => Ledger.OpenAsync(Options());

    public async Task<DbConnection> ConnectAsync()
    {
        DbConnection connection =
            Kind == StoreKind.Sqlite
                ? new SqliteConnection($"Data Source={Location};Pooling=false")
                : new NpgsqlConnection($"{Location};Pooling=false;Application Name=test");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>Gives the first column of the first row, if there is one.</summary>
    public async Task<object> ExecuteAsync(string sql)
    {
        await using var connection = await ConnectAsync();
        return await connection.ExecuteAsync(sql);
    }

    public async Task<long> CountReleasesAsync() => (long)await ExecuteAsync("SELECT count(*) FROM leakage_releases");

    /// <summary>Takes the lock that a writer takes. Disposing the connection gives it up.</summary>
    public async Task<DbConnection> LockAsync()
    {
        var connection = await ConnectAsync();
        await connection.ExecuteAsync(
            Kind == StoreKind.Sqlite ? "BEGIN IMMEDIATE" : "BEGIN; SELECT 1 FROM leakage_ledger FOR UPDATE"
        );
        return connection;
    }

    public async ValueTask DisposeAsync()
    {
        if (Kind == StoreKind.Sqlite)
        {
            Directory.Delete(Name, recursive: true);
            return;
        }

        await ExecuteAsync($"DROP SCHEMA {Name} CASCADE");
    }
}

internal static class Connections
{
    public static async Task<object> ExecuteAsync(this DbConnection connection, string sql)
    {
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        return await command.ExecuteScalarAsync();
    }
}
