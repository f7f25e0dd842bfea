using CsCheck;

namespace Leakage.Engine.Tests;

/// <summary>Spikes, gaps and distant parts: what a grid cuts off must never make a figure too low.</summary>
public class NarrowPartTests
{
    private static readonly Input Vote = Input.Bernoulli(0.5);

    [Theory]
    [InlineData(0.5, 1, 12, 0.065962769)]
    [InlineData(0.7, 1, 24, 0.032040566)]
    [InlineData(0.9, 0.01, 77, 0.010232)]
    public void A_bonus_that_is_mostly_zero_is_exact(double zeros, double width, int people, double bits)
    {
        var bonus = Input.Mixture((zeros, Input.Normal(0, width)), (1 - zeros, Input.Normal(50_000, 15_000)));

        AssertExact(bits, Loss.Of(bonus, people), 1e-6);
    }

    [Fact]
    public void A_whole_bonus_that_is_often_zero_is_exact()
    {
        var bonus = Input.Mixture((0.3, Input.Uniform(0, 0)), (0.7, Input.Uniform(20_000, 60_000)));

        AssertExact(0.05787209, Loss.Of(bonus, 13), 1e-8);
    }

    [Fact]
    public void A_faint_comb_among_ten_thousand_is_not_smoothed_away()
    {
        var comb = Input.Mixture((1, Input.Normal(0, 5.49)), (1, Input.Normal(1000, 5.49)));

        AssertExact(8.194e-5, Loss.OfEach([new(Input.Normal(0, 500), 1), new(comb, 10_000)])[0], 1e-8);
    }

    /// <summary>The sum shows both the count in the far part, as votes would, and a plain normal sum.</summary>
    [Theory]
    [InlineData(1e3)]
    [InlineData(1e15)]
    [InlineData(1e17)]
    [InlineData(1e60)]
    public void Distant_parts_lose_what_a_vote_and_a_normal_do(double distance)
    {
        var input = Input.Mixture((1, Input.Normal(distance, 1)), (1, Input.Normal(0, 1)));
        Plain[] voters = [new([0, 1], [0.5, 0.5], 12, [1])];

        AssertExact(
            BruteForce.Loss(voters, 0, LossMetric.Shannon) + 0.5 * Math.Log2(12.0 / 11),
            Loss.Of(input, 12),
            1e-8
        );
        Assert.Equal(1 + 0.5 * Math.Log2(2 * Math.PI * Math.E), input.PriorBits(), 1e-8);
        Assert.InRange(
            Loss.Of(input, 12, new Attack(LossMetric.MinEntropy)).UpperBits,
            BruteForce.Loss(voters, 0, LossMetric.MinEntropy),
            2
        );
    }

    [Fact]
    public void Random_spikes_and_gaps_match_a_plain_integral() =>
        Gen.Select(Gen.Double[0.2, 0.95], Gen.Double[-7, 0], Gen.Double[0, 30], Gen.Int[2, 40])
            .ForAll(25, sample =>
            {
                var (share, logWidth, gap, people) = sample;
                double width = Math.Pow(10, logWidth);
                double truth = EntropyOfSum(share, width, gap, people) - EntropyOfSum(share, width, gap, people - 1);

                // A log-normal this narrow is a normal within the tolerance, but takes the engine's grids instead of its list of bells.
                var listed = Input.Mixture((share, Input.Normal(1e4, width)), (1 - share, Input.Normal(1e4 + gap, 1)));
                var sampled = Input.Mixture(
                    (share, Input.Normal(1e4, width)),
                    (1 - share, Input.LogNormal(Math.Log(1e4 + gap), 1e-8))
                );
                AssertExact(truth, Loss.Of(listed, people), 1e-5 * truth);
                Assert.True(Loss.Of(sampled, people).UpperBits >= truth * (1 - 1e-3));
            });

    [Fact]
    public void Random_tables_with_a_spike_match_enumeration() =>
        Gen.Select(Gen.Double[0.1, 0.9], Gen.Int[0, 3000], Gen.Int[3, 14], Seeded.Metrics)
            .ForAll(8, sample =>
            {
                var (zeros, gap, people, metric) = sample;
                long[] values = [0, .. Enumerable.Range(gap + 1, 100).Select(value => (long)value)];
                double[] masses = [zeros, .. Enumerable.Repeat((1 - zeros) / 100, 100)];
                var input = Input.Mixture((zeros, Input.Uniform(0, 0)), (1 - zeros, Input.Uniform(gap + 1, gap + 100)));

                double truth = BruteForce.Loss([new Plain(values, masses, people, [1])], 0, metric);

                AssertExact(truth, Loss.Of(input, people, new Attack(metric)), 1e-6);
            });

    [Fact]
    public void Votes_with_many_weights_match_enumeration() =>
        Gen.Select(Gen.Int[-900, 2000].Where(weight => weight != 0).ArrayUnique[14], Seeded.Metrics)
            .ForAll(4, sample =>
            {
                var (weights, metric) = sample;
                var voters = Array.ConvertAll(weights, weight => new Plain([0, 1], [0.7, 0.3], 1, [weight]));

                var losses = Loss.OfEach(voters.Select(voter => voter.ToCohort()), new Attack(metric));

                Assert.All(losses, (loss, own) => AssertExact(BruteForce.Loss(voters, own, metric), loss, 1e-9));
            });

    [Fact]
    public void An_almost_certain_vote_loses_almost_nothing() =>
        Assert.InRange(Loss.Of(Input.Bernoulli(1e-300), 12).UpperBits, 0, 1e-290);

    [Fact]
    public void Votes_that_no_two_outcomes_share_are_disclosed()
    {
        Cohort[] weighted = [new(Vote, 1, 2), new(Vote, 1, 3), new(Vote, 1, 4)];
        Cohort[] overlapping =
        [
            new(Vote, 1, 0, 0, 1),
            new(Vote, 1, 0, 1, 1),
            new(Vote, 1, 1, 0, 1),
            new(Vote, 1, 1, 1, 0),
        ];

        Assert.All(Loss.OfEach(weighted), loss => Assert.True(loss.IsDisclosed));
        Assert.All(Loss.OfEach(overlapping), loss => Assert.True(loss.IsDisclosed));
    }

    [Fact]
    public void A_single_input_is_disclosed_just_when_enumeration_leaves_it_no_entropy() =>
        Seeded
            .Designs(Seeded.Tables, Gen.Int[1, 5], Gen.Int[2, 7], Gen.Const(1), Gen.Int[0, 4])
            .ForAll(60, cohorts =>
            {
                var losses = Loss.OfEach(cohorts.Select(cohort => cohort.ToCohort()));

                Assert.All(losses, (loss, own) =>
                    Assert.Equal(
                        BruteForce.Loss(cohorts, own, LossMetric.Shannon) > loss.PriorBits - 1e-10,
                        loss.IsDisclosed
                    )
                );
            });

    private static void AssertExact(double expected, Loss loss, double tolerance)
    {
        Assert.NotEqual(LossMethod.Bounds, loss.Method);
        Assert.Equal(expected, loss.Bits, tolerance);
    }

    /// <summary>Each person is Normal(0, width) with the given share, and else Normal(gap, 1). By the trapezoid rule, on points that crowd around 0.</summary>
    private static double EntropyOfSum(double share, double width, double gap, int people)
    {
        double[] masses =
        [
            .. Enumerable
                .Range(0, people + 1)
                .Select(wide => MathNet.Numerics.Distributions.Binomial.PMF(1 - share, people, wide)),
        ];
        double entropy = 0;
        const double Step = 0.002;
        double reach = Math.Asinh((people * gap + 100) / width);
        for (double t = -reach; t < reach; t += Step)
        {
            double density = 0;
            for (int wide = 0; wide <= people; wide++)
            {
                double deviation = Math.Sqrt(wide + (people - wide) * width * width);
                density +=
                    masses[wide]
                    * MathNet.Numerics.Distributions.Normal.PDF(wide * gap, deviation, width * Math.Sinh(t));
            }

            entropy -= density > 0 ? density * Math.Log2(density) * width * Math.Cosh(t) * Step : 0;
        }

        return entropy;
    }
}
