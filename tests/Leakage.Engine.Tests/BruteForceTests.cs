using CsCheck;

namespace Leakage.Engine.Tests;

public class BruteForceTests
{
    [Fact]
    public void One_sum_with_any_weights_metric_targets_and_colluders_is_exact() =>
        Gen.Select(
                Gen.Select(Seeded.Tables, Gen.Int[1, 4], Gen.OneOf(1, 1, 2, 3, -1, 10, 5000), (table, size, weight) =>
                    new Plain(table.Values, table.Masses, size, [weight])
                ).Array[1, 3],
                Seeded.Metrics,
                Gen.Int[1, 3],
                Gen.Int[0, 2]
            )
            .ForAll(400, sample =>
            {
                var (parts, metric, targets, colluders) = sample;
                Plain[] cohorts = [.. parts.DistinctBy(part => part.Masses.Max())];
                Assert.All(Compare(cohorts, metric, targets, colluders), loss =>
                    Assert.NotEqual(LossMethod.Bounds, loss.Method)
                );
            });

    [Fact]
    public void Two_and_three_sums_are_exact() =>
        Gen.Select(
                Seeded.Designs(Seeded.Tables, Gen.Int[2, 3], Gen.Int[2, 6], Gen.Int[1, 2], Gen.OneOf(0, 0, 1, 1, 1, 2)),
                Seeded.Metrics,
                Gen.Int[1, 2],
                Gen.OneOf(0, 0, 1)
            )
            .ForAll(120, sample =>
            {
                var (cohorts, metric, targets, colluders) = sample;
                var losses = Compare(cohorts, metric, targets, colluders);
                Assert.All(losses, loss => Assert.NotEqual(LossMethod.Bounds, loss.Method));
            });

    [Fact]
    public void Bounds_hold_for_votes_in_four_to_six_sums() =>
        BoundsHold(Seeded.Designs(Seeded.Votes, Gen.Int[4, 6], Gen.Int[6, 10], Gen.Int[1, 3], Gen.Int[0, 1]));

    [Fact]
    public void Bounds_hold_for_larger_cohorts_of_voters() =>
        BoundsHold(Seeded.Designs(Seeded.Votes, Gen.Const(4), Gen.Int[6, 8], Gen.Int[1, 6], Gen.Int[0, 1]));

    [Fact]
    public void Bounds_hold_for_tables_with_weights() =>
        BoundsHold(
            Seeded.Designs(Seeded.Tables, Gen.Const(4), Gen.Int[5, 7], Gen.Int[1, 2], Gen.OneOf(0, 0, 1, 1, 1, 2, -1))
        );

    [Fact]
    public void Bounds_hold_where_colluders_are_too_many_to_enumerate() =>
        Seeded
            .Designs(Seeded.Votes, Gen.Const(4), Gen.Const(12), Gen.Int[1, 2], Gen.Int[0, 1])
            .ForAll(4, cohorts => Assert.NotEmpty(Compare(cohorts, LossMetric.Shannon, 1, 2)));

    [Theory]
    [InlineData(LossMetric.Shannon)]
    [InlineData(LossMetric.MinEntropy)]
    public void Awae_does_not_depend_on_the_attackers_input(LossMetric metric)
    {
        double[] prior = [0.4, 0.1, 0.3, 0.2];
        var values = Enumerable.Range(0, prior.Length).ToList();
        foreach (int attacker in values)
        {
            var worlds =
                from target in values
                from first in values
                from second in values
                select (
                    Target: target,
                    Output: attacker + target + first + second,
                    Mass: prior[target] * prior[first] * prior[second]
                );
            var byOutput = new List<double[]>();
            foreach (var sameOutput in worlds.GroupBy(world => world.Output))
            {
                var byTarget = sameOutput.GroupBy(world => world.Target, world => world.Mass);
                byOutput.Add([.. byTarget.Select(masses => masses.Sum())]);
            }

            double awae =
                metric == LossMetric.Shannon
                    ? byOutput.Sum(joint => joint.Sum() * BruteForce.Entropy(joint.Select(mass => mass / joint.Sum())))
                    : -Math.Log2(byOutput.Sum(joint => joint.Max()));

            Assert.Equal(awae, WeightedEntropy.Awae(Input.Categorical([0, 1, 2, 3], prior), 2, metric), 1e-9);
        }
    }

    private static void BoundsHold(Gen<Plain[]> designs)
    {
        int bounded = 0;
        Gen.Select(designs, Seeded.Metrics, Gen.OneOf(1, 1, 2))
            .ForAll(40, sample =>
            {
                var (cohorts, metric, targets) = sample;
                bounded += Compare(cohorts, metric, targets, 0).Count(loss => loss.Method == LossMethod.Bounds);
            });
        Assert.True(bounded > 20, $"Only {bounded} results were bounds.");
    }

    private static IReadOnlyList<Loss> Compare(Plain[] cohorts, LossMetric metric, int targets, int colluders)
    {
        var losses = Loss.OfEach(cohorts.Select(cohort => cohort.ToCohort()), new Attack(metric, targets, colluders));
        for (int own = 0; own < cohorts.Length; own++)
        {
            double truth = BruteForce.Loss(cohorts, own, metric, targets, colluders);
            var loss = losses[own];
            Assert.InRange(truth, loss.LowerBits - 1e-9, loss.UpperBits + 1e-9);
            Assert.InRange(loss.Bits, Math.Max(0, loss.LowerBits), Math.Min(loss.UpperBits, loss.PriorBits + 1e-12));
            Assert.Equal(truth, loss.Method == LossMethod.Bounds ? truth : loss.Bits, 1e-6);
            Assert.Equal(truth, loss.IsDisclosed ? loss.PriorBits : truth, 1e-9);
        }

        return losses;
    }
}
