namespace Leakage.Engine.Tests;

public class ApiTests
{
    private static readonly Input Salary = Input.LogNormal(1.6702, 0.145542);

    [Fact]
    public void Bad_arguments_name_their_parameter()
    {
        (string Name, Func<object> Call)[] calls =
        [
            ("max", () => Input.Uniform(5, 4)),
            ("lambda", () => Input.Poisson(double.NaN)),
            ("p", () => Input.Bernoulli(1.5)),
            ("values", () => Input.Categorical([1, 1], [0.5, 0.5])),
            ("probabilities", () => Input.Categorical([1, 2], [0.5, 0.4])),
            ("stdDev", () => Input.Normal(0, -1)),
            ("mean", () => Input.LogNormalFromMoments(-1, 1)),
            ("sigmaSquared", () => Input.LogNormal(0, double.PositiveInfinity)),
            ("parts", () => Input.Mixture((1, Salary), (1, Input.Poisson(1)))),
            ("resolution", () => Salary.WithResolution(0)),
            ("participants", () => Loss.Of(Salary, 0)),
            ("input", () => Loss.Of(null, 5)),
            ("weights", () => new Cohort(Salary, 5, double.NaN)),
            ("cohorts", () => Loss.OfEach([new(Salary, 5, 1), new(Salary, 5, 1, 1)])),
            ("cohorts", () => Loss.OfEach([new(Salary, 5), new(Input.Poisson(1), 5)])),
            ("targets", () => new Attack(targets: 0)),
            ("metric", () => new Attack((LossMetric)7)),
            ("percent", () => Budget.Percent(101)),
            ("input", () => Planning.LeastParticipants(Salary.WithResolution(1000), Budget.Percent(5))),
            ("executions", () => Planning.BestOverlap(1, 10)),
            ("input", () => WeightedEntropy.Awae(Salary, 5)),
            ("value", () => WeightedEntropy.Twae(Input.Uniform(0, 7), 5, 8)),
        ];
        Assert.All(calls, call => Assert.Equal(call.Name, Assert.ThrowsAny<ArgumentException>(call.Call).ParamName));
    }

    [Fact]
    public void A_cancelled_token_stops_the_computation() =>
        Assert.Throws<OperationCanceledException>(() =>
            Planning.LeastParticipants(
                Salary,
                Budget.Percent(1),
                cancellationToken: new CancellationToken(canceled: true)
            )
        );

    [Fact]
    public void A_tiny_budget_finds_the_count_that_the_closed_form_gives()
    {
        double bits = 1e-5 * 0.5 * Math.Log2(2 * Math.PI * Math.E * 4);
        Assert.Equal(
            (long)Math.Ceiling(1 / (1 - Math.Pow(2, -2 * bits))),
            Planning.LeastParticipants(Input.Normal(0, 2), Budget.Percent(0.001))
        );

        // Skewness adds about a quarter of a person to the normal count, 23,524.4.
        Assert.InRange(Planning.LeastParticipants(Salary, Budget.Percent(0.001)).Value, 23_524, 23_526);
    }

    [Fact]
    public void No_count_meets_a_budget_of_nothing() => Assert.Null(Planning.LeastParticipants(Salary, Budget.Bits(0)));

    [Fact]
    public void A_loss_equal_to_the_budget_passes() =>
        Assert.Equal(2, Planning.LeastParticipants(Input.Bernoulli(0.5), Budget.Bits(0.5)));

    [Fact]
    public void Moments_describe_the_same_log_normal()
    {
        double mean = Math.Exp(1.6702 + 0.145542 / 2);
        var input = Input.LogNormalFromMoments(mean, mean * Math.Sqrt(Math.Exp(0.145542) - 1));
        Assert.Equal(3.066439, input.PriorBits(), 1e-6);
        Assert.Equal(2.066439, input.WithResolution(2).PriorBits(), 1e-6);
    }

    [Fact]
    public void A_constant_loses_nothing_and_protects_nobody()
    {
        var losses = Loss.OfEach([new(Input.Bernoulli(0), 50), new(Input.Uniform(0, 7), 1)]);
        Assert.Equal((0, false), (losses[0].Bits, losses[0].IsDisclosed));
        Assert.True(losses[1].IsDisclosed);
    }

    [Fact]
    public void A_vote_under_a_huge_weight_is_read_off_the_digits() =>
        Assert.True(
            Loss.OfEach([new(Input.Bernoulli(0.5), 1, 4e6), new(Input.Bernoulli(0.5), 1000, 1)])[0].IsDisclosed
        );

    [Fact]
    public void Past_every_grid_the_bounds_are_still_finite_and_ordered()
    {
        foreach (
            var loss in new[]
            {
                Loss.Of(Input.LogNormal(0, 16), 30),
                Loss.Of(Input.Categorical([0, 1, 1_000_000_000], [0.5, 0.25, 0.25]), 100_000),
            }
        )
        {
            Assert.Equal(LossMethod.Bounds, loss.Method);
            Assert.InRange(loss.Bits, loss.LowerBits, loss.UpperBits);
            Assert.InRange(loss.UpperBits, 0, 100);
        }
    }
}
