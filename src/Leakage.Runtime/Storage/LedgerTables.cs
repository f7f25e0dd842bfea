using System.Data.Common;
using System.Security.Cryptography;

namespace Leakage.Runtime.Storage;

/// <summary>The two tables, which are the same in every store, and all statements on them.</summary>
internal sealed class LedgerTables(LedgerStore store, StoreConnection connection, byte[] keyCheck)
{
    public const long SchemaVersion = 1;

    public async Task PrepareAsync(CancellationToken cancellation)
    {
        foreach (string sql in store.PrepareSql)
        {
            await connection.ExecuteAsync(sql, [], cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Only if both are missing. One alone is damage, and must not start a new history.</summary>
    public async Task CreateIfMissingAsync(CancellationToken cancellation)
    {
        // Looking first lets a store that is read-only be opened.
        if (await ExistAsync(cancellation).ConfigureAwait(false))
        {
            return;
        }

        await connection.ExecuteAsync(store.BeginCreatingSql, [], cancellation).ConfigureAwait(false);
        if (!await ExistAsync(cancellation).ConfigureAwait(false))
        {
            await CreateAsync(cancellation).ConfigureAwait(false);
        }

        await CommitAsync().ConfigureAwait(false);
    }

    public Task BeginWritingAsync(CancellationToken cancellation) =>
        connection.ExecuteAsync(store.BeginWritingSql, [], cancellation);

    /// <summary>It cannot be cancelled, so a caller who cancels knows that nothing was recorded.</summary>
    public Task CommitAsync() => connection.ExecuteAsync("COMMIT", [], CancellationToken.None);

    /// <summary>Checks the version on every call, since another server may have been updated, and the key.</summary>
    public async Task<Head> ReadHeadAsync(CancellationToken cancellation)
    {
        // The version is read by itself: a later schema may have other columns.
        long version = await ReadLedgerRowAsync("schema_version", row => row.GetInt64(0), cancellation)
            .ConfigureAwait(false);
        if (version > SchemaVersion)
        {
            throw LedgerException.NewerSchema(store.Description, version, SchemaVersion);
        }

        if (version != SchemaVersion)
        {
            throw LedgerException.Damaged(store.Description, "its schema version is not one that was ever written");
        }

        var (storedKeyCheck, head) = await ReadLedgerRowAsync(
                "key_check, releases, checksum",
                row => (Bytes(row, 0), new Head(row.GetInt64(1), Bytes(row, 2))),
                cancellation
            )
            .ConfigureAwait(false);
        if (!CryptographicOperations.FixedTimeEquals(storedKeyCheck, keyCheck))
        {
            throw LedgerException.WrongKey(store.Description);
        }

        return head;
    }

    /// <summary>Rows never change, so those up to a head that has been read need no transaction.</summary>
    public Task ReadReleasesAsync(long after, long upTo, Action<StoredRelease> use, CancellationToken cancellation)
    {
        const string Sql = """
            SELECT sequence, quantity, name, recorded_at, details, members, checksum
            FROM leakage_releases WHERE sequence > @p0 AND sequence <= @p1 ORDER BY sequence
            """;
        return connection.QueryAsync(Sql, [after, upTo], ReleaseOf, use, cancellation);
    }

    public async Task AppendAsync(StoredRelease row, CancellationToken cancellation)
    {
        const string Insert = """
            INSERT INTO leakage_releases (sequence, quantity, name, recorded_at, details, members, checksum)
            VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6)
            """;
        const string MoveHead = "UPDATE leakage_ledger SET releases = @p0, checksum = @p1 WHERE releases = @p0 - 1";

        object[] columns =
        [
            row.Sequence,
            row.Quantity,
            row.Name,
            row.RecordedAt,
            row.Details,
            row.Members,
            row.Checksum,
        ];
        int inserted = await connection.ExecuteAsync(Insert, columns, cancellation).ConfigureAwait(false);
        int moved = await connection
            .ExecuteAsync(MoveHead, [row.Sequence, row.Checksum], cancellation)
            .ConfigureAwait(false);
        if (inserted != 1 || moved != 1)
        {
            throw LedgerException.Damaged(store.Description, "it did not take a write");
        }
    }

    private static byte[] Bytes(DbDataReader row, int column) => row.GetFieldValue<byte[]>(column);

    private static StoredRelease ReleaseOf(DbDataReader row) =>
        new(
            Sequence: row.GetInt64(0),
            Quantity: row.GetString(1),
            Name: row.GetString(2),
            RecordedAt: row.GetString(3),
            Details: row.GetString(4),
            Members: Bytes(row, 5),
            Checksum: Bytes(row, 6)
        );

    private async Task<bool> ExistAsync(CancellationToken cancellation)
    {
        var counts = await connection
            .QueryAsync(store.CountTablesSql, row => row.GetInt64(0), cancellation)
            .ConfigureAwait(false);
        return counts[0] > 0;
    }

    private async Task CreateAsync(CancellationToken cancellation)
    {
        string tables = $"""
            CREATE TABLE leakage_ledger (
                schema_version BIGINT NOT NULL PRIMARY KEY,
                key_check {store.BytesType} NOT NULL,
                releases BIGINT NOT NULL,
                checksum {store.BytesType} NOT NULL
            );
            CREATE TABLE leakage_releases (
                sequence BIGINT NOT NULL PRIMARY KEY,
                quantity TEXT NOT NULL,
                name TEXT NOT NULL,
                recorded_at TEXT NOT NULL,
                details TEXT NOT NULL,
                members {store.BytesType} NOT NULL,
                checksum {store.BytesType} NOT NULL
            )
            """;
        const string Insert =
            "INSERT INTO leakage_ledger (schema_version, key_check, releases, checksum) VALUES (@p0, @p1, 0, @p2)";
        await connection.ExecuteAsync(tables, [], cancellation).ConfigureAwait(false);
        await connection
            .ExecuteAsync(Insert, [SchemaVersion, keyCheck, Head.Empty.Checksum], cancellation)
            .ConfigureAwait(false);
    }

    private async Task<T> ReadLedgerRowAsync<T>(
        string columns,
        Func<DbDataReader, T> read,
        CancellationToken cancellation
    )
    {
        var rows = await connection
            .QueryAsync($"SELECT {columns} FROM leakage_ledger", read, cancellation)
            .ConfigureAwait(false);
        if (rows.Count != 1)
        {
            throw LedgerException.Damaged(store.Description, "leakage_ledger does not have exactly one row");
        }

        return rows[0];
    }
}
