using CsCheck;

namespace Leakage.Engine.Tests;

public class LawsOfLossTests
{
    private static readonly Gen<long> Counts = Gen.Double[0.31, 7].Select(digits => (long)Math.Pow(10, digits));

    [Fact]
    public void Loss_never_rises_with_spectators_and_stays_exact() =>
        Gen.Select(Seeded.Inputs, Counts, Seeded.Metrics)
            .ForAll(150, sample =>
            {
                var (input, count, metric) = sample;
                Loss fewer = Loss.Of(input, count, new Attack(metric));
                Loss more = Loss.Of(input, count + 1 + count / 50, new Attack(metric));
                Assert.InRange(more.Bits, 0, fewer.Bits + 1e-9);
                Assert.InRange(fewer.Bits, 0, input.IsDiscrete ? fewer.PriorBits : 10);
                Assert.NotEqual(LossMethod.Bounds, fewer.Method);
            });

    [Fact]
    public void A_colluder_is_one_spectator_fewer_so_loss_never_falls_with_colluders() =>
        Gen.Select(Seeded.Inputs, Gen.Int[6, 40], Gen.Int[1, 4])
            .ForAll(40, sample =>
            {
                var (input, count, colluders) = sample;
                double bits = Loss.Of(input, count, new Attack(colluders: colluders)).Bits;
                Assert.True(bits >= Loss.Of(input, count, new Attack(colluders: colluders - 1)).Bits);
                Assert.Equal(Loss.Of(input, count - colluders).Bits, bits, 1e-12);
            });

    [Fact]
    public void Loss_is_unchanged_by_shifting_and_rescaling() =>
        Gen.Select(Seeded.Tables, Gen.Int[-100000, 100000], Gen.OneOf(-7, -1, 3, 1000), Gen.Int[2, 300], Seeded.Metrics)
            .ForAll(100, sample =>
            {
                var ((values, masses), shift, scale, count, metric) = sample;
                double Bits(Input input) => Loss.Of(input, count, new Attack(metric)).Bits;
                Assert.Equal(
                    Bits(Input.Categorical(values, masses)),
                    Bits(Input.Categorical([.. values.Select(value => shift + scale * value)], masses)),
                    1e-8
                );
                Assert.Equal(Bits(Input.Normal(0, 1)), Bits(Input.Normal(shift, Math.Abs(scale))), 1e-12);
            });

    [Fact]
    public void One_more_execution_never_lowers_a_loss() =>
        Gen.Select(
                Seeded.Designs(Seeded.Votes, Gen.Int[2, 5], Gen.Int[3, 8], Gen.Int[1, 12], Gen.Int[0, 1]),
                Gen.OneOf(Input.Bernoulli(0.3), Input.Normal(0, 1), Input.LogNormal(0, 0.15))
            )
            .ForAll(90, sample =>
            {
                var (cohorts, input) = sample;
                IReadOnlyList<Loss> Losses(int dropped) =>
                    Loss.OfEach(
                        cohorts.Select(cohort => new Cohort(
                            input,
                            cohort.Size,
                            [.. cohort.Weights.Skip(dropped).Select(weight => (double)weight)]
                        ))
                    );
                foreach (var (fewer, more) in Losses(1).Zip(Losses(0)))
                {
                    Assert.True(more.UpperBits >= fewer.LowerBits - 1e-9, $"{fewer} became {more}");
                    Assert.True(more.IsDisclosed || !fewer.IsDisclosed);
                }
            });

    [Fact]
    public void Disjoint_executions_cost_the_maximum_and_a_repeated_one_costs_nothing()
    {
        var salary = Input.LogNormal(1.6702, 0.145542);
        var losses = Loss.OfEach([new(salary, 6, 1, 0, 1), new(salary, 25, 0, 1, 0)]);
        Assert.Equal(0.13727174079, losses[0].Bits, 1.4e-4);
        Assert.Equal(0.02975310865, losses[1].Bits, 3e-5);
    }

    /// <summary>The difference of the two sums is one leaver less one joiner, and the crowd hides the rest.</summary>
    [Theory]
    [InlineData(LossMetric.Shannon, 1_000)]
    [InlineData(LossMetric.Shannon, 100_000)]
    [InlineData(LossMetric.Shannon, 10_000_000)]
    [InlineData(LossMetric.MinEntropy, 100_000)]
    public void A_crowd_that_stays_does_not_hide_a_lone_leaver(LossMetric metric, int stayers)
    {
        var vote = Input.Bernoulli(0.5);
        double difference = metric == LossMetric.Shannon ? 0.5 : Math.Log2(1.5);
        Assert.InRange(
            Loss.OfEach([new(vote, 1, 1, 0), new(vote, stayers, 1, 1), new(vote, 1, 0, 1)], new Attack(metric))[0].Bits,
            difference - 1e-6,
            difference + 0.002
        );
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e7)]
    public void Millions_of_people_lose_what_the_central_limit_theorem_says(double count)
    {
        double normal = 0.5 * Math.Log2(count / (count - 1));
        foreach (
            var input in new[]
            {
                Input.Uniform(0, 200_000),
                Input.Poisson(1e6),
                Input.Uniform(0, 7),
                Input.Categorical([0, 1, 10], [0.5, 0.3, 0.2]),
                Input.LogNormal(11, 0.5),
            }
        )
        {
            Assert.Equal(normal, Loss.Of(input, (long)count).Bits, 1e-4 * normal);
        }

        Assert.InRange(Loss.Of(Input.LogNormal(11, 4), (long)count).Bits, normal, 1.1 * normal);
    }
}
