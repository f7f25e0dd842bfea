using System.Diagnostics.Metrics;
using Leakage.Runtime.Storage;
using Microsoft.Extensions.Logging;

namespace Leakage.Runtime;

/// <summary>Where a ledger is kept, and how it reports what it does.</summary>
public sealed class LedgerOptions
{
    private static readonly TimeSpan LongestLockTimeout = TimeSpan.FromDays(1);

    /// <summary>
    /// The secret with which ids are hashed: at least 16 random bytes. It can never change, and whoever has both it and
    /// the store can test who was in which sum.
    /// </summary>
    public byte[]? Key { get; set; }

    /// <summary>How long to wait for the store while another process is using it. The default is one minute.</summary>
    public TimeSpan LockTimeout
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, TimeSpan.Zero);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, LongestLockTimeout);
            field = value;
        }
    } = TimeSpan.FromMinutes(1);

    /// <summary>Where admissions and refusals are logged.</summary>
    public ILoggerFactory? LoggerFactory { get; set; }

    /// <summary>Makes the meter <c>Leakage.Runtime</c>. Without it, the ledger has a meter of its own by that name.</summary>
    public IMeterFactory? MeterFactory { get; set; }

    internal Func<LedgerStore>? CreateStore { get; set; }

    /// <summary>Keeps the ledger in a SQLite file, which is made if it is missing. Its folder must exist.</summary>
    /// <param name="path">Absolute, or relative to the current folder.</param>
    /// <returns>These options.</returns>
    public LedgerOptions UseSqlite(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);

        // A full path is never taken for a URI or for a database in memory.
        string fullPath = Path.GetFullPath(path);
        CreateStore = () => new SqliteStore(fullPath);
        return this;
    }
}
