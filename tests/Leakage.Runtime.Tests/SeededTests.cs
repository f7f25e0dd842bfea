using static Leakage.Runtime.Tests.Support.Sums;

namespace Leakage.Runtime.Tests;

public sealed class SqliteSeededTests() : SeededTests(StoreKind.Sqlite);

public sealed class PostgresSeededTests() : SeededTests(StoreKind.Postgres);

/// <summary>Random requests, held against brute force. Each seed has a quantity of its own.</summary>
public abstract class SeededTests(StoreKind kind) : StoreSuite(kind)
{
    [SkippableFact]
    public async Task With_normal_inputs_a_sum_is_admitted_exactly_if_it_is_safe()
    {
        Ledger[] servers = [await OpenAsync(), await OpenAsync()];
        var verdicts = new List<bool>();
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            double budget = 0.05 + 0.5 * random.NextDouble();
            var policy = new Policy($"seed {seed}", Input.Normal(0, 1), Budget.Bits(budget));
            var opened = new List<double[]>();
            for (int step = 0; step < 16; step++)
            {
                double[] sum = NextSum(random, people: 40, opened, hasFractions: seed % 4 == 0);
                double loss = BruteForce.NormalLoss([.. opened, sum]);

                var admitted = await TryAdmitAsync(servers[random.Next(2)], policy, sum);

                Assert.True(
                    admitted is not null == loss <= budget,
                    $"Seed {seed}, step {step}: {loss} of {budget} bits"
                );
                verdicts.Add(admitted is not null);
                if (admitted is not null)
                {
                    Assert.Equal(BruteForce.NormalLoss(LinkedTo(sum, opened)), admitted.WorstLoss.Bits, 1e-8);
                    opened.Add(sum);
                }
            }
        }

        Assert.InRange(verdicts.Count(admitted => admitted), 100, verdicts.Count - 100);
    }

    [SkippableFact]
    public async Task With_versions_both_readings_of_the_history_must_be_safe()
    {
        const int People = 30;
        var ledger = await OpenAsync();
        var verdicts = new List<(bool ByPerson, bool ByVersion)>();
        for (int seed = 0; seed < 15; seed++)
        {
            var random = new Random(seed);
            var policy = new Policy($"seed {seed}", Input.Normal(0, 1), Budget.Bits(0.3001));
            List<double[]> byPerson = [];
            List<double[]> byVersion = [];
            for (int step = 0; step < 10; step++)
            {
                double[] sum = NextSum(random, People, byPerson, hasFractions: false);
                int changed = random.GetItems([0, 1, 2, 15, People], 1)[0];
                double[] split = new double[2 * People];
                Array.Copy(sum, 0, split, People, changed);
                Array.Copy(sum, changed, split, changed, People - changed);
                var safe = (
                    ByPerson: BruteForce.NormalLoss([.. byPerson, sum]) <= 0.3001,
                    ByVersion: BruteForce.NormalLoss([.. byVersion, split]) <= 0.3001
                );

                var admitted = await TryAdmitAsync(ledger, policy, sum, person => person < changed ? "new" : "old");

                Assert.True(
                    admitted is not null == (safe.ByPerson && safe.ByVersion),
                    $"Seed {seed}, step {step}: {safe}"
                );
                verdicts.Add(safe);
                if (admitted is not null)
                {
                    byPerson.Add(sum);
                    byVersion.Add(split);
                }
            }
        }

        Assert.Equal(4, verdicts.Distinct().Count());
    }

    [SkippableFact]
    public async Task With_votes_nobody_ends_up_over_budget()
    {
        var ledger = await OpenAsync();
        int linkedAdmissions = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            double chance = 0.2 + 0.3 * random.NextDouble();
            double budget = 0.15 + 0.4 * random.NextDouble();
            var policy = new Policy($"seed {seed}", Input.Bernoulli(chance), Budget.Bits(budget));
            var opened = new List<double[]>();
            for (int step = 0; step < 8; step++)
            {
                double[] sum = NextSum(random, people: 14, opened, hasFractions: false);
                if (await TryAdmitAsync(ledger, policy, sum) is not null)
                {
                    opened.Add(sum);
                    linkedAdmissions += opened.Count > 1 ? 1 : 0;
                    Assert.InRange(BruteForce.VoteLoss(opened, chance), 0, budget + 1e-9);
                }
            }
        }

        Assert.InRange(linkedAdmissions, 12, 80);
    }

    [SkippableFact]
    public async Task Tables_leave_nobody_over_budget()
    {
        const int People = 90;
        var ledger = await OpenAsync();
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);
            var policy = new Policy($"seed {seed}", Input.Normal(0, 1), Budget.Bits(0.15));
            var opened = new List<double[]>();
            for (int table = 0; table < 3; table++)
            {
                var rows = Sums.People(0, People).ToLookup(_ => $"row {random.Next(random.Next(2, 7))}");
                var columns = Sums.People(0, People).ToLookup(_ => $"column {random.Next(random.Next(2, 7))}");

                var cells = await ledger.AdmitCellsAsync(policy, rows.Concat(columns), Id, person => person);

                opened.AddRange(cells.Admitted.Values.Select(cell => Indicator(People, cell.Contains)));
                Assert.InRange(BruteForce.NormalLoss(opened), 0, 0.15);
            }

            Assert.InRange(opened.Count, 4, 36);
        }
    }

    private static double[] Indicator(int people, Func<int, bool> isIn) =>
        [.. Enumerable.Range(0, people).Select(person => isIn(person) ? 1.0 : 0)];

    /// <summary>Often one that follows from earlier sums, or nearly does, since those are where a ledger can go wrong.</summary>
    private static double[] NextSum(Random random, int people, List<double[]> earlier, bool hasFractions)
    {
        int start = random.Next(people);
        int length = random.Next(3, people);
        int toggled = random.Next(people);
        double[] one = earlier.Count > 0 ? earlier[random.Next(earlier.Count)] : Indicator(people, _ => true);
        double[] other = earlier.Count > 0 ? earlier[random.Next(earlier.Count)] : one;
        double[] sum = random.Next(7) switch
        {
            0 => one,
            1 => Indicator(people, person => one[person] == 0),
            2 => [.. one.Zip(other, (first, second) => Math.Min(4, first + second))],
            3 => [.. one.Select((weight, person) => person == toggled ? (weight + 1) % 2 : weight)],
            4 => [.. Enumerable.Range(0, people).Select(_ => random.Next(3) * (hasFractions ? 0.25 : 1))],
            5 => Indicator(people, _ => random.Next(2) == 0),
            _ => Indicator(people, person => person >= start && person < start + length),
        };
        return Array.Exists(sum, weight => weight != 0) ? sum : Indicator(people, _ => true);
    }

    private static List<double[]> LinkedTo(double[] sum, List<double[]> earlier)
    {
        List<double[]> linked = [sum];
        for (int next = 0; next < linked.Count; next++)
        {
            double[] known = linked[next];
            linked.AddRange([
                .. earlier.Except(linked).Where(other => other.Zip(known, Math.Min).Any(weight => weight > 0)),
            ]);
        }

        return linked;
    }

    private static async Task<Admitted<int>> TryAdmitAsync(
        Ledger ledger,
        Policy policy,
        double[] sum,
        Func<int, string> version = null
    )
    {
        try
        {
            return await ledger.AdmitAsync(
                policy,
                "sum",
                People(0, sum.Length),
                Id,
                person => person,
                version,
                person => sum[person]
            );
        }
        catch (ReleaseRefusedException)
        {
            return null;
        }
    }
}
