using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

/// <summary>Policies that open more than a sum. The figures for ten ratings come from an enumeration of their answers.</summary>
public sealed class RevealingPolicyTests() : StoreSuite(StoreKind.Sqlite)
{
    private static readonly Policy Ratings = new("rating", Input.Uniform(1, 5), Budget.Bits(0.2));

    [Fact]
    public async Task The_same_people_are_judged_again_when_more_is_opened()
    {
        var ledger = await OpenAsync();
        await ledger.AdmitAsync("mean", People(0, 10), Ratings);

        var spread = await ledger.AdmitAsync("spread", People(0, 10), Ratings.Revealing(Output.Variance));
        var refusal = await ledger.RefuseAsync("tally", People(0, 10), Ratings.Revealing(Output.Histogram));

        Assert.Equal(0.175673389, spread.WorstLoss.Bits, 1e-6);
        Assert.Equal(RefusalReason.OverBudget, refusal.Reason);
    }

    [Fact]
    public async Task A_release_keeps_what_it_opened_after_a_restart_and_under_another_policy()
    {
        var first = await OpenAsync();
        await first.AdmitAsync("mean", People(0, 10), Ratings);
        await first.AdmitAsync("spread", People(0, 10), Ratings.Revealing(Output.Variance));

        var second = await OpenAsync();
        var again = await second.AdmitAsync("mean again", People(0, 10), Ratings);
        var others = await second.AdmitAsync("others", People(100, 10), Ratings);

        Assert.Equal(0.175673389, again.WorstLoss.Bits, 1e-6);
        Assert.Equal(Loss.Of(Ratings.Input, 10).Bits, others.WorstLoss.Bits, 1e-9);
        Assert.Contains("\"reveals\": \"variance\"", (await second.ReportAsync()).Json, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Normal_inputs_take_no_shortcut_past_a_variance_or_a_vector()
    {
        var ledger = await OpenAsync();
        var vectors = new Policy("gradient", Input.Normal(0, 1).WithDimensions(4), Budget.Bits(0.1));

        var spread = await ledger.AdmitAsync("spread", People(0, 25), Normal.Revealing(Output.Variance));
        var sum = await ledger.AdmitAsync("round", People(0, 50), vectors);

        Assert.Equal(0.06196483, spread.WorstLoss.Bits, 1e-8);
        Assert.Equal(4 * NormalLoss(50), sum.WorstLoss.Bits, 1e-9);
        Assert.Contains("4 dimensions", (await (await OpenAsync()).ReportAsync()).Json, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_table_of_tallies_withholds_its_small_cells()
    {
        var ledger = await OpenAsync();
        var cells = People(0, 110).GroupBy(person => person < 10 ? "small" : "large");

        var table = await ledger.AdmitCellsAsync(Ratings.Revealing(Output.Histogram), cells, Id, person => person);

        Assert.Equal(["small"], table.Withheld);
    }

    [Fact]
    public async Task What_cannot_be_judged_is_refused()
    {
        var ledger = await OpenAsync();
        var spread = Ratings.Revealing(Output.Variance);

        Assert.Throws<ArgumentException>(() => Normal.Revealing(Output.Histogram));
        await Assert.ThrowsAsync<ArgumentException>(() =>
            ledger.CheckAsync(spread, "x", People(0, 99), Id, weight: _ => 2)
        );
    }
}
