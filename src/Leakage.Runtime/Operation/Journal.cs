using Leakage.Runtime.History;
using Leakage.Runtime.Requests;
using Leakage.Runtime.Storage;
using Leakage.Studies.Common;

namespace Leakage.Runtime.Operation;

/// <summary>
/// Keeps the history in memory equal to the store's. Every call first reads what other processes have recorded, and the
/// memory changes only once a release is durable. So after any failure the next call sees the truth.
/// </summary>
internal sealed class Journal(LedgerStore store, Secrets secrets, TimeSpan lockTimeout) : IAsyncDisposable
{
    /// <summary>Lets in one call at a time. It is never disposed, since callers may still be waiting for it.</summary>
    private readonly SemaphoreSlim turn = new(1, 1);

    private LedgerHistory history = new();

    /// <summary>Where <see cref="history"/> ends.</summary>
    private Head head = Head.Empty;

    /// <summary>Once the store has been seen, its absence is a loss and no reason to start anew.</summary>
    private bool hasOpened;
    private bool isDisposed;

    /// <summary>Answers a question about the history as it is now.</summary>
    public Task<T> ReadAsync<T>(Func<LedgerHistory, T> ask, CancellationToken cancellation) =>
        TakeTurnAsync(
            async tables =>
            {
                await CatchUpAsync(tables, cancellation).ConfigureAwait(false);
                return ask(history);
            },
            cancellation
        );

    /// <summary>Decides while no other thread or process can record anything, and records what the decision drafts.</summary>
    public Task<T> WriteAsync<T>(Func<LedgerHistory, Draft, T> decide, CancellationToken cancellation) =>
        TakeTurnAsync(
            async tables =>
            {
                await tables.BeginWritingAsync(cancellation).ConfigureAwait(false);
                await CatchUpAsync(tables, cancellation).ConfigureAwait(false);
                var draft = new Draft(head.Releases + 1);
                var decision = decide(history, draft);
                await CommitAsync(tables, draft.Postings, cancellation).ConfigureAwait(false);
                return decision;
            },
            cancellation
        );

    public async ValueTask DisposeAsync()
    {
        await turn.WaitAsync(CancellationToken.None).ConfigureAwait(false);
        try
        {
            if (!isDisposed)
            {
                isDisposed = true;
                Forget();
                await store.DisposeAsync().ConfigureAwait(false);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<T> TakeTurnAsync<T>(Func<LedgerTables, Task<T>> work, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            ObjectDisposedException.ThrowIf(isDisposed, typeof(Ledger));

            // SQLite and the engine both block, which the caller's thread should not.
            return await Task.Run(() => ConnectAsync(work, cancellation), cancellation).ConfigureAwait(false);
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<T> ConnectAsync<T>(Func<LedgerTables, Task<T>> work, CancellationToken cancellation)
    {
        var connection = await StoreConnection
            .OpenAsync(store, !hasOpened, lockTimeout, cancellation)
            .ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
        {
            var tables = new LedgerTables(store, connection, secrets.KeyCheck);
            await tables.PrepareAsync(cancellation).ConfigureAwait(false);
            if (!hasOpened)
            {
                await tables.CreateIfMissingAsync(cancellation).ConfigureAwait(false);
                hasOpened = true;
            }

            return await work(tables).ConfigureAwait(false);
        }
    }

    private async Task CatchUpAsync(LedgerTables tables, CancellationToken cancellation)
    {
        var stored = await tables.ReadHeadAsync(cancellation).ConfigureAwait(false);
        if (stored.Releases > head.Releases)
        {
            await tables.ReadReleasesAsync(head.Releases, stored.Releases, Replay, cancellation).ConfigureAwait(false);
        }

        if (!stored.IsSameAs(head))
        {
            throw LedgerException.Damaged(store.Description, "releases are missing from it, or it has been replaced");
        }
    }

    private void Replay(StoredRelease row)
    {
        if (!row.ChecksumAfter(head, secrets).AsSpan().SequenceEqual(row.Checksum))
        {
            string fault = $"release {Words.Count(head.Releases + 1)} is missing or has been changed";
            throw LedgerException.Damaged(store.Description, fault);
        }

        if (EntryFormat.Read(row) is { } entry)
        {
            Remember(new Posting(entry, Proposals: null), row.Head);
            return;
        }

        history.AddUnknown(row.Quantity);
        head = row.Head;
    }

    private async Task CommitAsync(LedgerTables tables, IReadOnlyList<Posting> postings, CancellationToken cancellation)
    {
        if (postings.Count == 0)
        {
            return;
        }

        var heads = new List<Head>();
        foreach (var posting in postings)
        {
            var row = EntryFormat.Write(posting.Entry, heads.LastOrDefault(head), secrets);
            await tables.AppendAsync(row, cancellation).ConfigureAwait(false);
            heads.Add(row.Head);
        }

        await tables.CommitAsync().ConfigureAwait(false);
        foreach (var (posting, newHead) in postings.Zip(heads))
        {
            Remember(posting, newHead);
        }
    }

    private void Remember(Posting posting, Head newHead)
    {
        try
        {
            history.Add(posting.Entry, posting.Proposals);
            head = newHead;
        }
        catch
        {
            // Half a release, as when memory runs out, must not be judged with. The next call reads everything again.
            Forget();
            throw;
        }
    }

    private void Forget()
    {
        history = new LedgerHistory();
        head = Head.Empty;
    }
}
