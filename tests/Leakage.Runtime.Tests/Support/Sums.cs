using System.Text.Json;

namespace Leakage.Runtime.Tests.Support;

/// <summary>Short forms of the ledger's calls, for people who are numbers and whose values are those numbers.</summary>
internal static class Sums
{
    /// <summary>One of n people in a sum loses log2(n / (n - 1)) / 2 bits, so 8 are the fewest who pass.</summary>
    public static readonly Policy Normal = NormalWithin(0.1);

    /// <summary>The paper's salaries, of which 6 are the fewest who pass.</summary>
    public static readonly Policy Salary = new("salary", Input.LogNormal(1.6702, 0.145542), Budget.Percent(5));

    public static Policy NormalWithin(double bits, Attack attack = null) =>
        new("height", Input.Normal(170, 10), Budget.Bits(bits), attack);

    /// <summary>What each of so many people with normal inputs loses from their sum.</summary>
    public static double NormalLoss(int people) => Math.Log2(people / (people - 1.0)) / 2;

    public static IEnumerable<int> People(int first, int count) => Enumerable.Range(first, count);

    public static string Id(int person) => $"secret-id-{person}";

    public static Task<Admitted<int>> AdmitAsync(
        this Ledger ledger,
        string name,
        IEnumerable<int> people,
        Policy policy = null
    ) => ledger.AdmitAsync(policy ?? Normal, name, people, Id, person => person);

    public static Task<ReleaseRefusedException> RefuseAsync(
        this Ledger ledger,
        string name,
        IEnumerable<int> people,
        Policy policy = null
    ) => Assert.ThrowsAsync<ReleaseRefusedException>(() => ledger.AdmitAsync(name, people, policy));

    public static async Task<bool> TryAdmitAsync(
        this Ledger ledger,
        string name,
        IEnumerable<int> people,
        Policy policy = null
    )
    {
        try
        {
            await ledger.AdmitAsync(name, people, policy);
            return true;
        }
        catch (ReleaseRefusedException)
        {
            return false;
        }
    }

    public static async Task<LedgerException> FailsAsync(LedgerFailure failure, Func<Task> call)
    {
        var exception = await Assert.ThrowsAsync<LedgerException>(call);
        Assert.True(failure == exception.Failure, exception.ToString());
        return exception;
    }

    public static async Task<List<string>> NamesOnRecordAsync(this Ledger ledger)
    {
        var report = JsonSerializer.Deserialize<JsonElement>((await ledger.ReportAsync()).Json);
        return
        [
            .. report.GetProperty("executions").EnumerateArray().Select(row => row.GetProperty("name").GetString()),
        ];
    }
}
