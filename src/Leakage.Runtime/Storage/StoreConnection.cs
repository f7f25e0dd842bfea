using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;

namespace Leakage.Runtime.Storage;

/// <summary>
/// Runs statements, waits for locks, and turns every failure of the database into a <see cref="LedgerException"/>.
/// Disposing it rolls back what is not committed.
/// </summary>
internal sealed class StoreConnection : IAsyncDisposable
{
    private readonly LedgerStore store;
    private readonly DbConnection connection;
    private readonly TimeSpan lockTimeout;

    private StoreConnection(LedgerStore store, DbConnection connection, TimeSpan lockTimeout)
    {
        this.store = store;
        this.connection = connection;
        this.lockTimeout = lockTimeout;
    }

    public static async Task<StoreConnection> OpenAsync(
        LedgerStore store,
        bool mayCreate,
        TimeSpan lockTimeout,
        CancellationToken cancellation
    )
    {
        try
        {
            return new StoreConnection(
                store,
                await store.ConnectAsync(mayCreate, cancellation).ConfigureAwait(false),
                lockTimeout
            );
        }
        catch (Exception error) when (error is DbException or SocketException or TimeoutException)
        {
            throw LedgerException.Unavailable(store.Description, error.Message, error);
        }
    }

    /// <param name="sql">Its parameters are @p0, @p1 and so on. Users' text is never part of it.</param>
    /// <param name="arguments">Their values.</param>
    /// <param name="cancellation">Stops the statement, or the wait for a lock.</param>
    /// <returns>The number of rows changed.</returns>
    public async Task<int> ExecuteAsync(string sql, object[] arguments, CancellationToken cancellation)
    {
        using var command = NewCommand(sql, arguments);
        return await RetryAsync(() => command.ExecuteNonQueryAsync(cancellation), cancellation).ConfigureAwait(false);
    }

    /// <summary>Hands over the rows one at a time, since all of them can be large.</summary>
    public async Task QueryAsync<TRow>(
        string sql,
        object[] arguments,
        Func<DbDataReader, TRow> read,
        Action<TRow> use,
        CancellationToken cancellation
    )
    {
        using var command = NewCommand(sql, arguments);
        var reader = await RetryAsync(() => command.ExecuteReaderAsync(cancellation), cancellation)
            .ConfigureAwait(false);
        try
        {
            await using (reader.ConfigureAwait(false))
            {
                while (await reader.ReadAsync(cancellation).ConfigureAwait(false))
                {
                    use(ReadRow(reader, read));
                }
            }
        }
        catch (DbException error)
        {
            throw Translate(error);
        }
    }

    public async Task<List<TRow>> QueryAsync<TRow>(
        string sql,
        Func<DbDataReader, TRow> read,
        CancellationToken cancellation
    )
    {
        var rows = new List<TRow>();
        await QueryAsync(sql, [], read, rows.Add, cancellation).ConfigureAwait(false);
        return rows;
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private TRow ReadRow<TRow>(DbDataReader reader, Func<DbDataReader, TRow> read)
    {
        try
        {
            return read(reader);
        }
        catch (Exception error) when (error is InvalidCastException or InvalidOperationException or FormatException)
        {
            throw LedgerException.Damaged(store.Description, "a column is empty or of the wrong type", error);
        }
    }

    private DbCommand NewCommand(string sql, object[] arguments)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.CommandTimeout = store.CommandTimeoutSeconds(lockTimeout);
        for (int index = 0; index < arguments.Length; index++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = FormattableString.Invariant($"@p{index}");
            parameter.Value = arguments[index];
            command.Parameters.Add(parameter);
        }

        return command;
    }

    private async Task<T> RetryAsync<T>(Func<Task<T>> attempt, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await attempt().ConfigureAwait(false);
            }
            catch (DbException error)
            {
                if (store.Classify(error) != StoreFault.Busy || Stopwatch.GetElapsedTime(start) >= lockTimeout)
                {
                    throw Translate(error);
                }
            }
        }
    }

    private LedgerException Translate(DbException error) =>
        store.Classify(error) switch
        {
            StoreFault.Damaged => LedgerException.Damaged(store.Description, error.Message, error),
            StoreFault.Busy => LedgerException.Unavailable(
                store.Description,
                "it was locked for longer than LockTimeout.",
                error
            ),
            _ => LedgerException.Unavailable(store.Description, error.Message, error),
        };
}
