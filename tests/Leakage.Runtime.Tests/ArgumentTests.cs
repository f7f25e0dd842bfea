using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

/// <summary>Bad input gets an error that names its cause and no id. None of this reaches a store.</summary>
public sealed class ArgumentTests() : StoreSuite(StoreKind.Sqlite)
{
    [Fact]
    public Task An_empty_group() =>
        AssertInvalidAsync("people", "The sum 'nobody' has no people.", ledger => ledger.AdmitAsync("nobody", []));

    [Fact]
    public Task A_group_with_no_weight() =>
        AssertInvalidAsync("people", "nobody whose weight is not 0", ledger =>
            ledger.RecordAsync(Normal, "sum", People(0, 9), Id, weight: _ => 0)
        );

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData(" ")]
    public async Task An_empty_id_version_or_name(string? empty)
    {
        string Text(int person) => person == 3 ? empty : Id(person);

        await AssertInvalidAsync("id", "index 3 of 'sum' has an empty id", ledger =>
            ledger.CheckAsync(Normal, "sum", People(0, 9), Text)
        );
        await AssertInvalidAsync("version", "has an empty version", ledger =>
            ledger.RecordAsync(Normal, "sum", People(0, 9), Id, Text)
        );
        await AssertInvalidAsync("name", "name", ledger => ledger.AdmitAsync(empty, People(0, 9)));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e300)]
    public Task A_weight_that_is_not_usable(double weight) =>
        AssertInvalidAsync("weight", "needs a finite weight", ledger =>
            ledger.AdmitAsync(Normal, "sum", People(0, 9), Id, person => person, weight: _ => weight)
        );

    [Fact]
    public Task Two_cells_of_one_name()
    {
        var cell = People(0, 20).GroupBy(_ => "twice").Single();
        return AssertInvalidAsync("cells", "index 1", ledger =>
            ledger.AdmitCellsAsync(Normal, [cell, cell], Id, person => person)
        );
    }

    [Fact]
    public async Task A_value_that_cannot_be_read_spends_no_budget()
    {
        var ledger = await OpenAsync();

        await Assert.ThrowsAsync<DivideByZeroException>(() =>
            ledger.AdmitAsync(Normal, "sum", People(0, 20), Id, person => 1 / (19 - person))
        );

        Assert.Empty(await ledger.NamesOnRecordAsync());
    }

    [Fact]
    public async Task A_short_key_makes_no_file()
    {
        string path = (await StoreAsync()).Location;

        await Assert.ThrowsAsync<ArgumentException>("key", () => Ledger.OpenAsync(path, new byte[15]));

        Assert.False(File.Exists(path));
    }

    [Fact]
    public void A_policy_needs_a_name_and_a_prior_for_its_percentage()
    {
        Assert.Throws<ArgumentException>("quantity", () => new Policy("salary ", Normal.Input, Budget.Bits(1)));
        Assert.Throws<ArgumentException>("budget", () => new Policy("x", Input.Normal(0, 0.01), Budget.Percent(5)));
    }

    [Fact]
    public async Task A_disposed_ledger_admits_nothing()
    {
        var ledger = await OpenAsync();
        await ledger.DisposeAsync();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => ledger.AdmitAsync("sum", People(0, 20)));
    }

    [Fact]
    public async Task Past_the_limit_of_linked_sums_a_request_is_refused_and_a_repeat_is_not()
    {
        var ledger = await OpenAsync();
        var cells = People(0, 2_000 * 10).GroupBy(person => $"cell {person / 10}");
        Assert.Empty((await ledger.AdmitCellsAsync(Normal, cells, Id, person => person)).Withheld);

        var refusal = await ledger.RefuseAsync("total", People(0, 2_000 * 10));
        await ledger.AdmitAsync("cell 0", People(0, 10));

        Assert.Equal(RefusalReason.Limit, refusal.Reason);
        Assert.EndsWith(
            "2001 different sums would be linked by shared people; the limit is 2000.",
            refusal.Message,
            StringComparison.Ordinal
        );
    }

    private async Task AssertInvalidAsync(string parameter, string cause, Func<Ledger, Task> call)
    {
        var ledger = await OpenAsync();

        var error = await Assert.ThrowsAnyAsync<ArgumentException>(() => call(ledger));

        Assert.Equal(parameter, error.ParamName);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", error.ToString(), StringComparison.Ordinal);
        Assert.Empty(await ledger.NamesOnRecordAsync());
    }
}
