using System.Data.Common;

namespace Leakage.Runtime.Storage;

/// <summary>What an error of a database means for the ledger.</summary>
internal enum StoreFault
{
    /// <summary>Somebody else holds a lock, and the same statement can be tried again.</summary>
    Busy,
    Damaged,
    Unavailable,
}

/// <summary>What differs between databases. The tables and the statements that they share are in <see cref="LedgerTables"/>.</summary>
internal abstract class LedgerStore : IAsyncDisposable
{
    /// <summary>Where it is, for messages. It holds no password.</summary>
    public abstract string Description { get; }

    public abstract string BytesType { get; }

    /// <summary>Gives how many of the ledger's two tables exist.</summary>
    public abstract string CountTablesSql { get; }

    /// <summary>Run on each new connection.</summary>
    public abstract IReadOnlyList<string> PrepareSql { get; }

    /// <summary>Starts a durable transaction that keeps out everybody else who wants to create the tables.</summary>
    public abstract string BeginCreatingSql { get; }

    /// <summary>Starts a durable transaction that keeps out every other writer, and sees all that they committed.</summary>
    public abstract string BeginWritingSql { get; }

    /// <summary>An open connection that belongs to no transaction of the caller's.</summary>
    /// <param name="mayCreate">Whether a missing database may be made.</param>
    /// <param name="cancellation">Stops the attempt.</param>
    public abstract Task<DbConnection> ConnectAsync(bool mayCreate, CancellationToken cancellation);

    /// <summary>How long one attempt at a statement may take.</summary>
    public abstract int CommandTimeoutSeconds(TimeSpan lockTimeout);

    public abstract StoreFault Classify(DbException error);

    public virtual ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
