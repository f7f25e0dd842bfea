namespace Leakage.Engine.Tests;

public class DisclosureChanceTests
{
    [Theory]
    [InlineData(new long[] { 0, 1 }, new[] { 0.15, 0.85 }, new double[] { 1, 1, 1, 1, 1, 1 })]
    [InlineData(new long[] { 1, 2, 3 }, new[] { 0.2, 0.5, 0.3 }, new double[] { 1, 1, 1, 1 })]
    [InlineData(new long[] { 0, 1, 10 }, new[] { 0.2, 0.5, 0.3 }, new double[] { 1, 1, 1, 1, 1 })]
    [InlineData(new long[] { 0, 2, 6 }, new[] { 0.2, 0.5, 0.3 }, new double[] { 1, 1, 1 })]
    [InlineData(new long[] { 0, 1 }, new[] { 0.4, 0.6 }, new double[] { 3, 1, 1, 1, 2 })]
    [InlineData(new long[] { 5, 7, 8 }, new[] { 0.2, 0.5, 0.3 }, new double[] { -2, 1, 1, 1 })]
    public void It_agrees_with_a_list_of_everybodys_values(long[] values, double[] masses, double[] weights)
    {
        var input = Input.Categorical(values, masses);
        SparseCohort[] parts =
        [
            .. weights.GroupBy(weight => weight).Select(same => new SparseCohort(input, same.Count(), [0], [same.Key])),
        ];

        // The target is the first person.
        var outcomes = values.Select((value, i) => new Draw(value, weights[0] * value, masses[i])).ToList();
        foreach (double weight in weights.Skip(1))
        {
            outcomes =
            [
                .. outcomes.SelectMany(draw => values.Select((value, i) => draw.With(weight * value, masses[i]))),
            ];
        }

        var telling = outcomes
            .GroupBy(draw => draw.Sum)
            .Where(same => same.DistinctBy(draw => draw.Target).Count() == 1);
        Assert.Equal(telling.Sum(same => same.Sum(draw => draw.Chance)), ChanceFor(parts), 1e-12);
    }

    [Fact]
    public void Counts_are_disclosed_only_if_all_are_zero() =>
        Assert.Equal(Math.Exp(-0.3 * 8), ChanceFor([new(Input.Poisson(0.3), 8, [0], [1])]), 1e-12);

    [Fact]
    public void Uniform_values_are_disclosed_at_either_end() =>
        Assert.Equal(2.0 / 125, ChanceFor([new(Input.Uniform(1, 5), 3, [0], [1])]), 1e-12);

    private static double ChanceFor(SparseCohort[] parts) =>
        DisclosureChance.InOneSum(parts, target: 0, new WorkMeter(CancellationToken.None)).Value;

    private sealed record Draw(long Target, double Sum, double Chance)
    {
        public Draw With(double term, double mass) => new(Target, Sum + term, Chance * mass);
    }
}
