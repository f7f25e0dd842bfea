using System.Text;
using System.Transactions;
using Leakage.Runtime.Requests;
using Leakage.Runtime.Storage;
using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

/// <summary>Whatever goes wrong with a store, nothing is admitted that is not on record, and nothing on record is lost.</summary>
public abstract class FailureTests(StoreKind kind) : StoreSuite(kind)
{
    [SkippableFact]
    public async Task A_wrong_key_is_refused_on_opening()
    {
        await OpenAsync();

        var failure = await FailsAsync(LedgerFailure.WrongKey, () => OpenAsync(options => options.Key = new byte[32]));

        Assert.Contains("different key", failure.Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task A_newer_schema_is_refused_even_by_a_ledger_that_is_open()
    {
        var ledger = await OpenAsync();
        await (await StoreAsync()).ExecuteAsync("UPDATE leakage_ledger SET schema_version = 2");

        await FailsAsync(LedgerFailure.NewerVersion, () => ledger.AdmitAsync("sum", People(0, 20)));
        await FailsAsync(LedgerFailure.NewerVersion, () => OpenAsync());
    }

    [SkippableTheory]
    [InlineData("DELETE FROM leakage_releases WHERE sequence = 1")]
    [InlineData("DELETE FROM leakage_releases WHERE sequence = 2")]
    [InlineData("DELETE FROM leakage_ledger")]
    [InlineData("DROP TABLE leakage_ledger")]
    [InlineData("DROP TABLE leakage_releases")]
    [InlineData("UPDATE leakage_ledger SET releases = 1")]
    [InlineData("UPDATE leakage_releases SET quantity = 'other' WHERE sequence = 1")]
    [InlineData("UPDATE leakage_releases SET members = substr(members, 1, 17) WHERE sequence = 2")]
    public async Task A_store_that_was_changed_is_damaged(string change)
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("first", People(0, 20));
        await ledger.AdmitAsync("second", People(20, 20));

        await (await StoreAsync()).ExecuteAsync(change);

        await FailsAsync(LedgerFailure.Damaged, () => OpenAsync());
    }

    [SkippableTheory]
    [InlineData("""{"output":"quantiles"}""")]
    [InlineData("""{"output":"Sum","dimensions":3}""")]
    public async Task What_a_later_version_reveals_closes_only_its_own_quantity(string reveals)
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("heights", People(0, 20));
        await RecordAsLaterVersionAsync("salary", $$"""{"judged":true,"people":0,"reveals":{{reveals}}}""");

        await ledger.RefuseAsync("heights", People(0, 21));
        await ledger.AdmitAsync("other heights", People(100, 20));
        await FailsAsync(LedgerFailure.NewerVersion, () => ledger.AdmitAsync("salaries", People(0, 20), Salary));
        await FailsAsync(LedgerFailure.NewerVersion, () => ledger.ReportAsync());
    }

    [SkippableFact]
    public async Task A_wait_for_the_lock_can_be_cancelled_and_records_nothing()
    {
        var ledger = await OpenAsync();
        await using (await (await StoreAsync()).LockAsync())
        {
            using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
                ledger.AdmitAsync(
                    Normal,
                    "cancelled",
                    People(0, 20),
                    Id,
                    person => person,
                    cancellationToken: cancellation.Token
                )
            );
        }

        await ledger.AdmitAsync("one more", People(0, 21));
        Assert.Equal(["one more"], await ledger.NamesOnRecordAsync());
    }

    [SkippableFact]
    public async Task A_call_that_is_cancelled_at_any_moment_is_either_returned_or_not_on_record()
    {
        var ledger = await OpenAsync();
        var returned = new List<string>();
        for (int delay = 0; delay < 25; delay++)
        {
            string name = $"after {delay} ms";
            using var cancellation = new CancellationTokenSource(delay);
            var people = People(delay * 500, 1000);
            var cancelled = await Record.ExceptionAsync(() =>
                ledger.AdmitAsync(Normal, name, people, Id, person => person, cancellationToken: cancellation.Token)
            );
            Assert.True(cancelled is null or OperationCanceledException, cancelled?.ToString());
            returned.AddRange(cancelled is null ? [name] : []);
        }

        Assert.Equal(returned, await ledger.NamesOnRecordAsync());
        Assert.Equal(returned, await (await OpenAsync()).NamesOnRecordAsync());
    }

    [SkippableFact]
    public async Task A_lock_that_is_never_given_up_makes_the_store_unavailable()
    {
        var ledger = await OpenAsync(options => options.LockTimeout = TimeSpan.FromSeconds(1));
        await using var holder = await (await StoreAsync()).LockAsync();

        await FailsAsync(LedgerFailure.Unavailable, () => ledger.AdmitAsync("waiting", People(0, 20)));
    }

    [SkippableFact]
    public async Task The_callers_transaction_cannot_roll_a_release_back()
    {
        var ledger = await OpenAsync();
        using (new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await ledger.AdmitAsync("inside", People(0, 20));
        }

        Assert.Equal(["inside"], await (await OpenAsync()).NamesOnRecordAsync());
    }

    [SkippableFact]
    public async Task Of_racing_processes_one_wins_each_round()
    {
        var store = await StoreAsync();
        using var first = await Worker.StartAsync(store);
        using var second = await Worker.StartAsync(store);

        for (int round = 0; round < 10; round++)
        {
            string[] answers = await Task.WhenAll(
                first.AdmitAsync("a", round * 100, 50),
                second.AdmitAsync("b", round * 100, 51)
            );
            Assert.Equal(["admitted", "refused"], answers.Order(StringComparer.Ordinal));
        }
    }

    [SkippableFact]
    public async Task A_process_that_is_killed_while_writing_loses_no_release_that_it_returned()
    {
        var store = await StoreAsync();
        var returned = new List<string>();
        for (int life = 0; life < 4; life++)
        {
            using var worker = await Worker.StartAsync(store);
            for (int sum = 0; sum < 200; sum++)
            {
                await worker.AskAsync($"{life}.{sum}", (life * 200 + sum) * 20, 20);
            }

            // With sums this small, the process spends most of its time inside a transaction.
            for (int sum = 0; await worker.ReadAsync() is "admitted"; sum++)
            {
                returned.Add($"{life}.{sum}");
                if (sum == 10)
                {
                    await Task.Delay(life);
                    worker.Kill();
                }
            }
        }

        var recorded = await (await OpenAsync()).NamesOnRecordAsync();
        Assert.Empty(returned.Except(recorded));
        Assert.InRange(recorded.Count, 44, returned.Count + 4);
    }

    [SkippableFact]
    public async Task The_store_holds_no_id_and_no_version()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync(Normal, "sum", People(0, 20), Id, person => person, version: _ => "secret-version");

        await using var connection = await (await StoreAsync()).ConnectAsync();
        byte[] members = (byte[])await connection.ExecuteAsync("SELECT members FROM leakage_releases");
        object texts = await connection.ExecuteAsync("SELECT quantity || name || details FROM leakage_releases");

        Assert.Equal(1 + 20 * 24, members.Length);
        Assert.DoesNotContain("secret", Encoding.Latin1.GetString(members) + texts, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task Names_stay_text()
    {
        const string Hostile = "'); DROP TABLE leakage_releases; -- <script>alert(1)</script> | [a](b) @p1 \"😀";
        var ledger = await OpenAsync();
        await ledger.AdmitAsync(Hostile, People(0, 20), new Policy(Hostile, Normal.Input, Budget.Bits(1)));
        await ledger.AdmitAsync("nul \0 and half \ud800", People(0, 20));

        var reopened = await OpenAsync();
        var report = await reopened.ReportAsync();

        Assert.Equal([Hostile, "nul \ufffd and half \ufffd"], await reopened.NamesOnRecordAsync());
        Assert.DoesNotContain("<script", report.Html, StringComparison.Ordinal);
    }

    /// <summary>Appends a row with a right checksum, as only a holder of the key can.</summary>
    private async Task RecordAsLaterVersionAsync(string quantity, string details)
    {
        var secrets = new Secrets(TestStore.Key);
        await using var store = (await StoreAsync()).Options().CreateStore();
        await using var connection = await StoreConnection.OpenAsync(
            store,
            false,
            TimeSpan.FromMinutes(1),
            CancellationToken.None
        );
        var tables = new LedgerTables(store, connection, secrets.KeyCheck);
        var head = await tables.ReadHeadAsync(CancellationToken.None);
        var row = new StoredRelease(head.Releases + 1, quantity, "later", "2030-01-01T00:00:00Z", details, [0], []);
        await tables.AppendAsync(row with { Checksum = row.ChecksumAfter(head, secrets) }, CancellationToken.None);
    }
}
