using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Leakage.Runtime.Storage;

/// <summary>
/// One SQLite file. It keeps the default rollback journal, so that the file alone holds every committed release. It is
/// opened for each call, so that its removal or replacement shows.
/// </summary>
internal sealed class SqliteStore(string path) : LedgerStore
{
    // SQLite's result codes.
    private const int SqlError = 1;
    private const int Busy = 5;
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    public override string Description => $"'{path}'";

    public override string BytesType => "BLOB";

    public override string CountTablesSql =>
        "SELECT count(*) FROM sqlite_master WHERE name IN ('leakage_ledger', 'leakage_releases')";

    /// <summary>EXTRA also flushes the folder when the journal is deleted, and fullfsync is what flushes on macOS.</summary>
    public override IReadOnlyList<string> PrepareSql { get; } =
    ["PRAGMA busy_timeout = 250", "PRAGMA synchronous = EXTRA", "PRAGMA fullfsync = ON"];

    public override string BeginCreatingSql => BeginWritingSql;

    public override string BeginWritingSql => "BEGIN IMMEDIATE";

    public override async Task<DbConnection> ConnectAsync(bool mayCreate, CancellationToken cancellation)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = mayCreate ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
        };
        var connection = new SqliteConnection(settings.ConnectionString);
        try
        {
            await connection.OpenAsync(cancellation).ConfigureAwait(false);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>The driver's wait for a lock cannot be cancelled, so it is as short as can be and is repeated.</summary>
    public override int CommandTimeoutSeconds(TimeSpan lockTimeout) => 1;

    /// <summary>Our statements are valid, so an error in one means that a table or a column is gone.</summary>
    public override StoreFault Classify(DbException error) =>
        (error as SqliteException)?.SqliteErrorCode switch
        {
            Busy => StoreFault.Busy,
            SqlError or Corrupt or NotADatabase => StoreFault.Damaged,
            _ => StoreFault.Unavailable,
        };
}
