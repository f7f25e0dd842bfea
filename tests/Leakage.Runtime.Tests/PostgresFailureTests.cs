using Npgsql;
using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

public sealed class PostgresFailureTests() : FailureTests(StoreKind.Postgres)
{
    [SkippableFact]
    public async Task A_connection_that_is_lost_while_committing_admits_nothing_and_the_next_call_works()
    {
        var store = await StoreAsync();
        var ledger = await OpenAsync();
        await store.ExecuteAsync(
            """
            CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS
            'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); PERFORM pg_sleep(10); RETURN NULL; END';
            CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON leakage_releases DEFERRABLE INITIALLY DEFERRED
            FOR EACH ROW WHEN (NEW.name = 'lost') EXECUTE FUNCTION hang_up()
            """
        );

        await FailsAsync(LedgerFailure.Unavailable, () => ledger.AdmitAsync("lost", People(0, 20)));

        await ledger.AdmitAsync("one more", People(0, 21));
        Assert.Equal(["one more"], await ledger.NamesOnRecordAsync());
    }

    [SkippableFact]
    public async Task A_connection_that_is_lost_while_idle_costs_one_call_and_no_history()
    {
        var store = await StoreAsync();
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("before", People(0, 20));

        await store.ExecuteAsync(
            $"SELECT count(pg_terminate_backend(pid, 10000)) FROM pg_stat_activity WHERE application_name = '{store.Name}'"
        );

        await FailsAsync(LedgerFailure.Unavailable, () => ledger.AdmitAsync("after", People(0, 21)));
        await ledger.RefuseAsync("after", People(0, 21));
    }

    [SkippableFact]
    public async Task A_read_only_server_can_be_checked_against_and_admits_nothing()
    {
        await (await OpenAsync()).AdmitAsync("before", People(0, 20));
        string readOnly = (await StoreAsync()).Location + ";Options=-c default_transaction_read_only=on";
        await using var source = NpgsqlDataSource.Create(readOnly);

        var ledger = await OpenAsync(options => options.UsePostgres(source));

        Assert.False((await ledger.CheckAsync(Normal, "after", People(0, 21), Id)).IsWithinBudget);
        await FailsAsync(LedgerFailure.Unavailable, () => ledger.AdmitAsync("new", People(100, 20)));
    }

    [SkippableFact]
    public async Task A_database_that_cannot_be_reached_is_named_without_its_password()
    {
        string missing = (await StoreAsync()).Location + ";Database=missing;Password=hunter2";

        var failure = await FailsAsync(LedgerFailure.Unavailable, () =>
            OpenAsync(options => options.UsePostgres(missing))
        );

        Assert.Contains("'missing'", failure.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", failure.ToString(), StringComparison.Ordinal);
    }
}
