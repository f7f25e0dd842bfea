using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

public sealed class SqliteAdmissionTests() : AdmissionTests(StoreKind.Sqlite);

public sealed class PostgresAdmissionTests() : AdmissionTests(StoreKind.Postgres);

/// <summary>What is admitted and what is refused.</summary>
public abstract class AdmissionTests(StoreKind kind) : StoreSuite(kind)
{
    [SkippableFact]
    public async Task A_sum_within_budget_gives_its_values_and_its_loss()
    {
        var ledger = await OpenAsync();
        List<int> people = [7, 6, 5, 4, 3, 2, 1, 0];

        var admitted = await ledger.AdmitAsync("eight", people);
        people.Clear();

        Assert.Equal([7, 6, 5, 4, 3, 2, 1, 0], admitted);
        Assert.Equal(NormalLoss(8), admitted.WorstLoss.Bits, 1e-12);
    }

    [SkippableFact]
    public async Task Six_salaries_pass_and_five_do_not()
    {
        var ledger = await OpenAsync();

        var refusal = await ledger.RefuseAsync("five", People(0, 5), Salary);
        var admitted = await ledger.AdmitAsync("six", People(0, 6), Salary);

        Assert.Equal(RefusalReason.OverBudget, refusal.Reason);
        Assert.Equal(5, refusal.PeopleAffected);
        Assert.Empty(refusal.EarlierReleases);
        Assert.Equal(0.137, admitted.WorstLoss.Bits, 5e-4);
        Assert.Equal(["six"], await ledger.NamesOnRecordAsync());
    }

    [SkippableFact]
    public async Task One_more_person_is_refused_after_a_restart_too()
    {
        var first = await OpenAsync();
        await first.AdmitAsync("unrelated", People(500, 20));
        await first.AdmitAsync("before", People(0, 100));
        await first.DisposeAsync();

        var refusal = await (await OpenAsync()).RefuseAsync("after", People(0, 101));

        Assert.Equal(RefusalReason.Disclosed, refusal.Reason);
        Assert.Equal(0.1, refusal.BudgetBits);
        Assert.Equal(
            "The sum 'after' of height is refused. Together with 'before', it would let somebody's value be computed exactly. "
                + "1 person is affected.",
            refusal.Message
        );
    }

    [SkippableFact]
    public async Task The_same_people_again_cost_nothing_and_take_no_room()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("all", People(0, 8));

        var again = await ledger.AdmitAsync("all", People(0, 8).Reverse());
        await ledger.AdmitAsync("renamed", People(0, 8));
        await (await OpenAsync()).AdmitAsync("renamed", People(0, 8));

        Assert.Equal(NormalLoss(8), again.WorstLoss.Bits, 1e-12);
        Assert.Equal(["all", "renamed"], await ledger.NamesOnRecordAsync());
    }

    [SkippableFact]
    public async Task An_id_listed_twice_has_weight_two()
    {
        var ledger = await OpenAsync();

        var twice = await ledger.AdmitAsync("twice", People(0, 40).Append(0));
        await ledger.AdmitAsync(
            Normal,
            "weighted",
            People(0, 40),
            Id,
            person => person,
            weight: person => person == 0 ? 2 : 1
        );

        // Of a variance of 4 + 39, the spectators give 39.
        Assert.Equal(Math.Log2(43.0 / 39) / 2, twice.WorstLoss.Bits, 1e-12);
        Assert.Equal(41, twice.Count);
        Assert.Equal(RefusalReason.Disclosed, (await ledger.RefuseAsync("plain", People(0, 40))).Reason);
    }

    [SkippableFact]
    public async Task The_least_change_of_one_weight_is_a_disclosure()
    {
        await (await OpenAsync()).AdmitAsync("plain", People(0, 1000));
        var ledger = await OpenAsync();

        var judgement = await ledger.CheckAsync(Normal, "tilted", People(0, 1000), Id, weight: person =>
            person == 0 ? 1 + 1e-9 : 1
        );

        Assert.Equal(RefusalReason.Disclosed, judgement.Reason);
    }

    [SkippableFact]
    public async Task A_check_records_nothing_and_a_record_judges_nothing()
    {
        var ledger = await OpenAsync();

        var judgement = await ledger.CheckAsync(Normal, "checked", People(0, 21), Id);
        await ledger.RecordAsync(Normal, "published", People(0, 20), Id);
        await ledger.RecordAsync(Normal, "a mistake", People(100, 1), Id);

        Assert.True(judgement.IsWithinBudget);
        Assert.Equal(NormalLoss(21), judgement.WorstLoss.Bits, 1e-12);
        Assert.Equal(["published"], (await ledger.RefuseAsync("one more", People(0, 21))).EarlierReleases);
        Assert.Equal(["published", "a mistake"], await ledger.NamesOnRecordAsync());
    }

    [SkippableFact]
    public async Task A_changed_policy_judges_the_history_anew()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("small", People(0, 8));
        var strict = NormalWithin(0.05);

        var repeated = await ledger.RefuseAsync("small", People(0, 8), strict);
        var linked = await ledger.RefuseAsync("large", People(0, 500), strict);
        await ledger.AdmitAsync("others", People(1000, 500), strict);

        Assert.Equal(NormalLoss(8), repeated.Loss.Bits, 1e-12);
        Assert.Equal(8, linked.PeopleAffected);
        Assert.Equal(["small"], linked.EarlierReleases);
    }

    [SkippableFact]
    public async Task Quantities_are_judged_apart_whatever_their_case()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("heights", People(0, 20));

        await ledger.AdmitAsync("salaries", People(0, 21), Salary);

        await ledger.RefuseAsync("heights", People(0, 21), new Policy("HEIGHT", Normal.Input, Budget.Bits(0.1)));
    }

    [SkippableFact]
    public async Task Every_budget_of_a_policy_counts()
    {
        var ledger = await OpenAsync();
        var policy = Normal.WithBudget(Budget.Bits(0.1), new Attack(colluders: 3));

        var refusal = await ledger.RefuseAsync("ten", People(0, 10), policy);
        var admitted = await ledger.AdmitAsync("eleven", People(0, 11), policy);

        Assert.Equal(NormalLoss(7), refusal.Loss.Bits, 1e-9);
        Assert.Equal(NormalLoss(8), admitted.WorstLoss.Bits, 1e-9);
    }

    [SkippableFact]
    public async Task One_persons_raise_is_refused()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync(Normal, "before", People(0, 50), Id, person => person, version: _ => "1");

        var raise = await (await OpenAsync()).CheckAsync(Normal, "after", People(0, 50), Id, person =>
            person == 0 ? "2" : "1"
        );

        // The old and the new value have leverage 50 / 99 each, and are one person's.
        Assert.Equal(-Math.Log2(1 - 50.0 / 99) / 2, raise.WorstLoss.Bits, 1e-9);
        Assert.Equal(1, raise.PeopleAffected);
    }

    [SkippableFact]
    public async Task New_versions_do_not_hide_a_newcomer()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("no versions yet", People(0, 50));

        await ledger.AdmitAsync(Normal, "next year", People(0, 50), Id, person => person, version: _ => "2");
        var withNewcomer = await ledger.CheckAsync(Normal, "the year after", People(0, 51), Id, version: _ => "3");

        Assert.Equal(RefusalReason.Disclosed, withNewcomer.Reason);
    }

    [SkippableFact]
    public async Task A_colluder_knows_all_of_their_own_versions()
    {
        var ledger = await OpenAsync();
        var policy = NormalWithin(1, new Attack(colluders: 1));
        await ledger.AdmitAsync(policy, "before", People(0, 50), Id, person => person, version: _ => "1");

        // Two people get a raise, and one of them tells the attacker both values. The other is then alone with theirs.
        var judgement = await ledger.CheckAsync(policy, "after", People(0, 50), Id, person => person < 2 ? "2" : "1");

        Assert.True(judgement.WorstLoss.UpperBits >= -Math.Log2(1 - 49.0 / 97) / 2 - 1e-9);
    }

    [SkippableFact]
    public async Task A_table_keeps_what_it_can_and_is_recorded_whole()
    {
        var ledger = await OpenAsync();
        var departments = People(0, 43).GroupBy(person => $"department {person / 20}");
        var table = departments
            .Concat(People(0, 43).GroupBy(_ => "all"))
            .Concat(People(0, 20).GroupBy(_ => "department 0 again"));

        var cells = await ledger.AdmitCellsAsync(Normal, table, Id, person => person);

        // The three of department 2 are given away by their own cell, and by the total less the other two.
        Assert.Equal(2, cells.Withheld.Count);
        Assert.Contains("department 2", cells.Withheld);
        Assert.Equal(People(0, 20), cells.Admitted["department 0 again"]);
        Assert.Equal(cells.Admitted.Keys, await (await OpenAsync()).NamesOnRecordAsync());
        Assert.True((await ledger.ReportAsync()).IsWithinBudget);
    }

    [SkippableFact]
    public async Task Cells_with_the_same_people_each_count_as_kept()
    {
        var ledger = await OpenAsync();
        var twins = People(0, 3).SelectMany(twin => People(0, 21).GroupBy(_ => $"all {twin}"));
        var table = People(0, 20).GroupBy(_ => "all but one").Concat(twins);

        var cells = await ledger.AdmitCellsAsync(Normal, table, Id, person => person);

        Assert.Equal(["all but one"], cells.Withheld);
    }

    [SkippableFact]
    public async Task A_table_is_judged_with_the_history_and_with_versions()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync(Normal, "earlier", People(0, 20), Id, person => person, version: _ => "1");
        await ledger.AdmitAsync(Normal, "earlier too", People(20, 19), Id, person => person, version: _ => "1");

        var table = People(0, 60).GroupBy(person => $"cell {person / 20}");
        var cells = await ledger.AdmitCellsAsync(
            Normal,
            table,
            Id,
            person => person,
            person => person == 0 ? "2" : "1"
        );

        Assert.Equal(["cell 0", "cell 1"], cells.Withheld);
        Assert.Equal(NormalLoss(20), cells.Admitted["cell 2"].WorstLoss.Bits, 1e-12);
    }

    [SkippableFact]
    public async Task Of_racing_threads_and_ledgers_one_wins()
    {
        Ledger[] ledgers = [await OpenAsync(), await OpenAsync()];

        // Any two of these differ in two people.
        var racers = People(0, 12)
            .Select(racer =>
                Task.Run(() => ledgers[racer % 2].TryAdmitAsync($"racer {racer}", People(100, 50).Append(racer)))
            );

        Assert.Single(await Task.WhenAll(racers), won => won);
    }

    [SkippableFact]
    public async Task Ledgers_that_start_at_once_make_one_store()
    {
        var store = await StoreAsync();

        var ledgers = await Task.WhenAll(People(0, 4).Select(_ => Task.Run(store.OpenAsync)));

        Assert.Equal(1L, await store.ExecuteAsync("SELECT count(*) FROM leakage_ledger"));
        Array.ForEach(ledgers, ledger => ledger.Dispose());
    }
}
