namespace Leakage.Engine.Tests;

/// <summary>The figures of Baccarini, Blanton and Zou (2024), where they can be recomputed.</summary>
public class PaperTests
{
    private static readonly Input Normal = Input.Normal(0, 2);

    [Fact]
    public void Five_and_24_spectators_keep_the_loss_within_5_and_1_percent() =>
        Assert.All([Input.Poisson(4), Input.Uniform(0, 7), Normal, Input.LogNormal(1.6702, 0.145542)], input =>
            Assert.Equal((5, 24), Spectators(input))
        );

    [Fact]
    public void Wider_inputs_need_3_and_13() =>
        Assert.All([Input.Poisson(128), Input.Normal(0, Math.Sqrt(128))], input =>
            Assert.Equal((3, 13), Spectators(input))
        );

    [Theory]
    [InlineData(6, 3, 1, 30.178, 5e-4)]
    [InlineData(10, 5, 1, 31.322, 5e-4)]
    [InlineData(24, 12, 1, 32.446, 5e-4)]
    [InlineData(10, 4, 0, 18.0, 0.05)]
    [InlineData(10, 5, 0, 31.3, 0.05)]
    [InlineData(10, 6, 0, 52.3, 0.05)]
    [InlineData(10, 4, 1, 40.1, 0.05)]
    [InlineData(10, 6, 1, 23.579, 5e-4)]
    public void A_second_execution_adds_this_percentage(
        int spectators,
        int shared,
        int joinsSecond,
        double percent,
        double rounding
    )
    {
        double twice = Loss.OfEach([
            new(Normal, 1, 1, joinsSecond),
            new(Normal, shared, 1, 1),
            new(Normal, spectators - shared, 1, 0),
            new(Normal, spectators - shared, 0, 1),
        ])[0].Bits;
        Assert.Equal(percent, 100 * (twice / Loss.Of(Normal, spectators + 1).Bits - 1), rounding);
    }

    [Theory]
    [InlineData(5, 6)]
    [InlineData(1, 32)]
    public void Two_executions_need_one_spectator_fewer_than_the_paper_says(double percent, long spectators) =>
        Assert.Equal(spectators, Planning.LeastSpectators(Normal, Budget.Percent(percent), executions: 2));

    [Theory]
    [InlineData(2, 24, 12)]
    [InlineData(3, 24, 8)]
    [InlineData(2, 240, 120)]
    [InlineData(3, 240, 80)]
    [InlineData(4, 240, 80)]
    [InlineData(8, 240, 60)]
    public void The_best_overlap(int executions, long spectators, long shared) =>
        Assert.Equal(shared, Planning.BestOverlap(executions, spectators));

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Min_entropy_loss_is_equal_for_one_and_two_spectators(int participants) =>
        Assert.Equal(
            0.954196,
            Loss.Of(Input.Uniform(0, 15), participants, new Attack(LossMetric.MinEntropy)).Bits,
            1e-6
        );

    [Theory]
    [InlineData(1, 0, 2.765634)]
    [InlineData(1, 7, 3.556367)]
    [InlineData(3, 0, 3.692748)]
    [InlineData(3, 7, 3.842275)]
    public void Twae_is_least_for_extreme_values(int spectators, int value, double bits)
    {
        Assert.Equal(bits, WeightedEntropy.Twae(Input.Uniform(0, 15), spectators, value), 1e-6);
        Assert.Equal(bits, WeightedEntropy.Jwae(Input.Uniform(100, 115), spectators, 100 + value), 1e-6);
    }

    [Fact]
    public void Fenton_Wilkinson_is_7_percent_too_low_for_a_heavy_tail() =>
        Assert.Equal(0.93, FentonWilkinson.LossBits(2, 100) / Loss.Of(Input.LogNormal(0, 2), 101).Bits, 0.005);

    private static (long?, long?) Spectators(Input input) =>
        (
            Planning.LeastParticipants(input, Budget.Percent(5)) - 1,
            Planning.LeastParticipants(input, Budget.Percent(1)) - 1
        );
}
