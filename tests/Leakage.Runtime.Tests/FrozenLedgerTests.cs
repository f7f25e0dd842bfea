using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

public sealed class SqliteFrozenLedgerTests() : FrozenLedgerTests(StoreKind.Sqlite);

public sealed class PostgresFrozenLedgerTests() : FrozenLedgerTests(StoreKind.Postgres);

/// <summary>
/// ledger-1.db and ledger-1.sql hold one history in schema 1, and must never be written again. Of heights: people 0 to 19
/// as "plain" and as "again", and people 100 to 149 as "weighted", the odd ones at weight 2.5. Of salaries: people 0 to 9
/// in version "2025" as "published", recorded with a second budget.
/// </summary>
public abstract class FrozenLedgerTests(StoreKind kind) : StoreSuite(kind)
{
    [SkippableFact]
    public async Task A_ledger_of_schema_1_opens_whole()
    {
        await RestoreAsync(await StoreAsync());
        var ledger = await OpenAsync();

        var sameWeights = await ledger.CheckAsync(Normal, "same", People(100, 50), Id, weight: person =>
            person % 2 == 1 ? 2.5 : 1
        );
        var sameVersions = await ledger.CheckAsync(Salary, "same", People(0, 10), Id, _ => "2025");
        var oneRaise = await ledger.CheckAsync(Salary, "raise", People(0, 10), Id, person =>
            person == 0 ? "2026" : "2025"
        );

        Assert.Equal(["plain", "again", "weighted", "published"], await ledger.NamesOnRecordAsync());
        Assert.Equal(["plain"], (await ledger.RefuseAsync("one more", People(0, 21))).EarlierReleases);
        Assert.Equal(-Math.Log2(1 - 6.25 / (25 * 7.25)) / 2, sameWeights.WorstLoss.Bits, 1e-12);
        Assert.True(sameVersions.IsWithinBudget);
        Assert.False(oneRaise.IsWithinBudget);
        Assert.Contains("\"min-entropy\"", (await ledger.ReportAsync()).Json, StringComparison.Ordinal);
        await ledger.AdmitAsync("new", People(1000, 20));
    }

    private static async Task RestoreAsync(TestStore store)
    {
        if (store.Kind == StoreKind.Sqlite)
        {
            File.Copy("ledger-1.db", store.Location);
            return;
        }

        await store.ExecuteAsync(await File.ReadAllTextAsync("ledger-1.sql"));
    }
}
