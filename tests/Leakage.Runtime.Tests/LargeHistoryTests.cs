using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

/// <summary>With thousands of cohorts the ledger takes short cuts. Their verdicts are held against the whole engine's.</summary>
public sealed class LargeHistoryTests() : StoreSuite(StoreKind.Sqlite)
{
    private const int Staff = 3_000;

    [Theory]
    [InlineData("normal")]
    [InlineData("log-normal")]
    public async Task Verdicts_and_losses_agree_with_judging_afresh(string distribution)
    {
        var input = distribution == "normal" ? Normal.Input : Salary.Input;
        var ledger = await OpenAsync();
        var sums = new List<HashSet<int>>();
        var random = new Random(1);
        for (int column = 0; column < 5; column++)
        {
            foreach (var cell in People(0, Staff).ToLookup(_ => random.Next(6)))
            {
                sums.Add([.. cell]);
                await ledger.RecordAsync(new Policy("pay", input, Budget.Bits(1)), $"cell {sums.Count}", cell, Id);
            }
        }

        for (int step = 0; step < 4; step++)
        {
            sums.Add([.. People(0, Staff + 100).Where(_ => random.Next(30) == 0).Concat(People(Staff, 100))]);
            var losses = LossesAfresh(input, sums);
            double atLeast = losses.Max(loss => loss.LowerBits);
            double atMost = losses.Max(loss => loss.UpperBits);
            Policy Within(double bits) => new("pay", input, Budget.Bits(bits));

            var tooTight = await ledger.CheckAsync(Within(0.9999 * atLeast), "sum", sums[^1], Id);
            var justEnough = await ledger.CheckAsync(Within(1.0001 * atMost), "sum", sums[^1], Id);
            var admitted = await ledger.AdmitAsync("sum", sums[^1], Within(1));

            Assert.False(tooTight.IsWithinBudget);
            Assert.InRange(tooTight.WorstLoss.LowerBits, 0.9999 * atLeast / 2, atMost);
            Assert.InRange(tooTight.PeopleAffected, losses.Count(loss => loss.LowerBits > 0.9999 * atLeast), Staff);
            Assert.True(justEnough.IsWithinBudget);
            Assert.InRange(admitted.WorstLoss.UpperBits, atMost * (1 - 1e-9), 2 * atMost);
            Assert.InRange(admitted.WorstLoss.LowerBits, atLeast / 2, atLeast * (1 + 1e-9));
        }

        var policy = new Policy("pay", input, Budget.Bits(0.2));
        var oneMore = await ledger.RefuseAsync("one more", sums[0].Append(Staff), policy);
        var twoMore = await ledger.RefuseAsync("two more", sums[0].Append(-1).Append(-2), policy);
        var nearlyOne = await ledger.CheckAsync(
            policy,
            "one and a speck",
            sums[0].Append(-1).Append(-2),
            Id,
            weight: person => person == -2 ? 1e-7 : 1
        );

        Assert.Equal((RefusalReason.Disclosed, 1), (oneMore.Reason, oneMore.PeopleAffected));
        Assert.Equal(["cell 1"], oneMore.EarlierReleases);
        Assert.Equal((RefusalReason.OverBudget, 2), (twoMore.Reason, twoMore.PeopleAffected));
        Assert.InRange(Loss.Of(input, 2).Bits, twoMore.Loss.LowerBits - 1e-9, twoMore.Loss.UpperBits + 1e-9);
        Assert.Equal(RefusalReason.OverBudget, nearlyOne.Reason);
    }

    private static IReadOnlyList<Loss> LossesAfresh(Input input, List<HashSet<int>> sums)
    {
        double[] WeightsOf(int person) => [.. sums.Select(sum => sum.Contains(person) ? 1.0 : 0)];

        return Loss.OfEach(People(0, Staff + 100).Select(person => new Cohort(input, 1, WeightsOf(person))));
    }
}
