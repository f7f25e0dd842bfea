using System.Data.Common;
using System.Transactions;
using Leakage.Runtime.Storage;
using Npgsql;

namespace Leakage.Runtime;

/// <summary>A PostgreSQL database. Writers take turns by locking the one row of leakage_ledger.</summary>
internal sealed class PostgresStore(NpgsqlDataSource source, bool ownsSource) : LedgerStore
{
    /// <summary>
    /// At this level each statement sees what the lock's last holder committed. A server that is set to commit without
    /// waiting for its disk is overruled; any stricter setting stays.
    /// </summary>
    private const string Begin = """
        BEGIN ISOLATION LEVEL READ COMMITTED;
        SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off';
        """;

    public override string Description { get; } = Describe(new NpgsqlConnectionStringBuilder(source.ConnectionString));

    public override string BytesType => "BYTEA";

    /// <summary>A query of the catalogue, unlike to_regclass, sees tables that were made while it waited for the lock.</summary>
    public override string CountTablesSql =>
        """
            SELECT count(*) FROM pg_catalog.pg_tables
            WHERE tablename IN ('leakage_ledger', 'leakage_releases') AND schemaname = ANY (current_schemas(false))
            """;

    public override IReadOnlyList<string> PrepareSql => [];

    /// <summary>There is no row to lock yet.</summary>
    public override string BeginCreatingSql => Begin + "SELECT pg_advisory_xact_lock(hashtext('leakage_ledger'))";

    public override string BeginWritingSql => Begin + "SELECT 1 FROM leakage_ledger FOR UPDATE";

    public override async Task<DbConnection> ConnectAsync(bool mayCreate, CancellationToken cancellation)
    {
        // In the caller's TransactionScope, a release could be rolled back after its sum has been opened.
        using var outside = new TransactionScope(
            TransactionScopeOption.Suppress,
            TransactionScopeAsyncFlowOption.Enabled
        );
        return await source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
    }

    public override int CommandTimeoutSeconds(TimeSpan lockTimeout) => (int)Math.Ceiling(lockTimeout.TotalSeconds);

    /// <summary>Never busy: the server does the waiting.</summary>
    public override StoreFault Classify(DbException error) =>
        error.SqlState switch
        {
            PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.UndefinedColumn => StoreFault.Damaged,
            PostgresErrorCodes.UniqueViolation => StoreFault.Damaged,
            PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted => StoreFault.Damaged,
            _ => StoreFault.Unavailable,
        };

    public override async ValueTask DisposeAsync()
    {
        if (ownsSource)
        {
            await source.DisposeAsync().ConfigureAwait(false);
        }

        await base.DisposeAsync().ConfigureAwait(false);
    }

    private static string Describe(NpgsqlConnectionStringBuilder settings) =>
        $"the PostgreSQL database '{settings.Database ?? settings.Username}' on {settings.Host}";
}
