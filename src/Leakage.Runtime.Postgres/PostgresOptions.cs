using Npgsql;

namespace Leakage.Runtime;

/// <summary>
/// Keeps a ledger in PostgreSQL, where several servers can share it. Its two tables are made in the first schema of the
/// search path if they are missing.
/// </summary>
public static class PostgresOptions
{
    /// <summary>Keeps the ledger in a PostgreSQL database, with a pool of connections of its own.</summary>
    /// <param name="options">The ledger's options.</param>
    /// <param name="connectionString">As Npgsql takes it. The database must exist.</param>
    /// <returns>The same options.</returns>
    public static LedgerOptions UsePostgres(this LedgerOptions options, string connectionString)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        options.CreateStore = () => new PostgresStore(NpgsqlDataSource.Create(connectionString), ownsSource: true);
        return options;
    }

    /// <summary>Keeps the ledger in a PostgreSQL database that the application already connects to.</summary>
    /// <param name="options">The ledger's options.</param>
    /// <param name="dataSource">The ledger does not dispose it.</param>
    /// <returns>The same options.</returns>
    public static LedgerOptions UsePostgres(this LedgerOptions options, NpgsqlDataSource dataSource)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(dataSource);
        options.CreateStore = () => new PostgresStore(dataSource, ownsSource: false);
        return options;
    }
}
