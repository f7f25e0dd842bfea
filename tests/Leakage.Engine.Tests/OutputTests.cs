namespace Leakage.Engine.Tests;

public class OutputTests
{
    private static readonly Input Rating = Input.Uniform(1, 5);
    private static readonly Input Bell = Input.Normal(0, 2);
    private static readonly Attack Guessing = new(LossMetric.MinEntropy);

    [Fact]
    public void A_tally_of_a_million_voters_follows_the_limit_laws()
    {
        var candidate = Input.Uniform(0, 2);

        // The greatest of three standard normals has the mean 3 / (2 sqrt pi), and a count has the variance n / 3.
        double lead = 3 / (2 * Math.Sqrt(Math.PI)) / Math.Sqrt(1e6 / 3);
        Assert.Equal(2 / (2e6 * Math.Log(2)), Loss.From(Output.Histogram, candidate, 1_000_000).Bits, 1e-11);
        Assert.Equal(Math.Log2(1 + lead), Loss.From(Output.Histogram, candidate, 1_000_000, Guessing).Bits, 2e-6);
    }

    [Theory]
    [InlineData(100_000)]
    [InlineData(10_000_000)]
    public void The_variance_of_a_crowd_costs_twice_its_sum(long people)
    {
        foreach (var input in new[] { Rating, Input.Poisson(4), Input.LogNormal(1.6702, 0.145542) })
        {
            var loss = Loss.From(Output.Variance, input, people);

            Assert.NotEqual(LossMethod.Bounds, loss.Method);
            Assert.Equal(1, loss.Bits * people * Math.Log(2), 1e-3);
        }
    }

    [Theory]
    [InlineData(LossMetric.Shannon, 1)]
    [InlineData(LossMetric.Shannon, 3)]
    [InlineData(LossMetric.MinEntropy, 1)]
    public void The_grid_for_unlike_normals_meets_the_formula_for_like_ones(LossMetric metric, int targets)
    {
        var attack = new Attack(metric, targets);
        Cohort[] nearlyAlike = [new(Bell, 15), new(Input.Normal(1e-9, 2), 15)];

        var onGrid = Loss.OfEachFrom([Output.Variance], nearlyAlike, attack)[0];

        Assert.Equal(LossMethod.Grid, onGrid.Method);
        Assert.Equal(1, onGrid.Bits / Loss.From(Output.Variance, Bell, 30, attack).Bits, 2e-3);
    }

    [Theory]
    [InlineData(LossMetric.Shannon)]
    [InlineData(LossMetric.MinEntropy)]
    public void The_grid_for_ratings_agrees_with_a_table_of_totals(LossMetric metric)
    {
        // Without the target: the masses of 39 ratings' totals, by sum and sum of squares.
        var rest = new Dictionary<(int Sum, int Squares), double> { [(0, 0)] = 1 };
        for (int person = 0; person < 39; person++)
        {
            rest = Spread(rest).ToDictionary(ways => ways.Key, ways => ways.Sum());
        }

        static double Entropy(IEnumerable<double> masses) => masses.Sum(mass => -mass * Math.Log2(mass));
        double expected =
            metric == LossMetric.Shannon
                ? Entropy(Spread(rest).Select(ways => ways.Sum())) - Entropy(rest.Values)
                : Math.Log2(5 * Spread(rest).Sum(ways => ways.Max()));

        Assert.Equal(expected, Loss.From(Output.Variance, Rating, 40, new Attack(metric)).Bits, 1e-6);
    }

    [Fact]
    public void The_variance_of_two_continuous_inputs_discloses_them()
    {
        Assert.True(Loss.From(Output.Variance, Bell, 2).IsDisclosed);
        Assert.True(Loss.From(Output.Variance, Bell, 5, new Attack(colluders: 3)).IsDisclosed);
        Assert.False(Loss.From(Output.Variance, Bell, 3, Guessing).IsDisclosed);
    }

    [Fact]
    public void A_variance_that_fits_no_grid_is_bounded_above_its_sum()
    {
        var wide = Input.Uniform(0, 100_000);
        var loss = Loss.From(Output.Variance, wide, 10);

        Assert.Equal(LossMethod.Bounds, loss.Method);
        Assert.InRange(loss.LowerBits, 1.5 * Loss.Of(wide, 10).Bits, loss.UpperBits);
    }

    [Fact]
    public void A_total_beside_its_precincts_costs_nothing_more()
    {
        Cohort[] precincts = [new(Rating, 10, 1, 0, 1), new(Rating, 5_000, 0, 1, 1)];

        var loss = Loss.OfEachFrom([Output.Histogram, Output.Histogram, Output.Histogram], precincts)[0];

        Assert.NotEqual(LossMethod.Bounds, loss.Method);
        Assert.Equal(0.337704296, loss.Bits, 1e-6);
    }

    [Fact]
    public void A_noisy_sum_beside_the_same_sum_without_noise_protects_nobody()
    {
        Output[] outputs = [Output.Sum.WithNoise(NoiseFamily.Laplace, 100), Output.Sum];

        Assert.Equal(0.5 * Math.Log2(1.5), Loss.OfEachFrom(outputs, [new Cohort(Bell, 3, 1, 1)])[0].Bits, 1e-9);
        Assert.True(Loss.OfEachFrom(outputs, [new Cohort(Rating, 1, 1, 1)])[0].IsDisclosed);
    }

    [Fact]
    public void Noise_is_never_a_colluder_or_a_target()
    {
        var noisy = Output.Sum.WithNoise(NoiseFamily.Normal, stdDev: 2);

        var loss = Loss.From(noisy, Bell, 3, new Attack(targets: 5, colluders: 5));

        Assert.Equal(0.5 * Math.Log2(1 + 3), loss.Bits, 1e-8);
    }

    [Fact]
    public void Many_Laplace_draws_tell_more_than_a_few_and_no_more_than_the_sum()
    {
        Loss After(int draws) => Loss.From(Output.Sum.WithNoise(NoiseFamily.Laplace, 20, draws), Bell, 5);

        Assert.InRange(After(1000).LowerBits, After(2).UpperBits, After(1000).UpperBits);
        Assert.InRange(After(1000).UpperBits, 0.9 * Loss.Of(Bell, 5).Bits, Loss.Of(Bell, 5).Bits);
    }

    [Theory]
    [InlineData(NoiseFamily.Normal, false, LossMetric.Shannon)]
    [InlineData(NoiseFamily.Laplace, false, LossMetric.Shannon)]
    [InlineData(NoiseFamily.Laplace, false, LossMetric.MinEntropy)]
    [InlineData(NoiseFamily.Normal, true, LossMetric.Shannon)]
    [InlineData(NoiseFamily.DiscreteLaplace, true, LossMetric.MinEntropy)]
    public void A_noisy_panel_lies_between_one_of_its_sums_and_the_sums_without_noise(
        NoiseFamily family,
        bool isDiscrete,
        LossMetric metric
    )
    {
        var input = isDiscrete ? Input.Bernoulli(0.5) : Input.LogNormal(1.6702, 0.145542);
        var noisy = Output.Sum.WithNoise(family, stdDev: 2);
        var attack = new Attack(metric);
        Cohort[] panel =
        [
            new(input, 4, 1, 0, 0, 0),
            new(input, 4, 1, 1, 0, 0),
            new(input, 4, 0, 1, 1, 0),
            new(input, 4, 0, 0, 1, 1),
            new(input, 4, 0, 0, 0, 1),
        ];

        var loss = Loss.OfEachFrom([noisy, noisy, noisy, noisy], panel, attack)[0];

        Assert.InRange(loss.Bits, loss.LowerBits, loss.UpperBits);
        Assert.InRange(
            loss.UpperBits,
            Loss.From(noisy, input, 8, attack).LowerBits,
            Loss.OfEach(panel, attack)[0].UpperBits + 1e-9
        );
    }

    [Fact]
    public void Noise_on_each_count_protects_a_small_tally()
    {
        var loss = Loss.From(Output.Histogram.WithNoise(NoiseFamily.Normal, 10), Rating, 1);

        // A weak signal tells half its power over the noise's, in nats. The five counts' variances add up to 0.8.
        Assert.Equal(0.8 / 200 / Math.Log(2), loss.UpperBits, 1e-5);
    }

    [Fact]
    public void Each_coordinate_of_a_vector_costs_what_one_value_does()
    {
        var loss = Loss.Of(Bell.WithDimensions(10).WithResolution(0.5), 5);

        Assert.Equal(10 * 0.5 * Math.Log2(1.25), loss.Bits, 1e-9);
        Assert.Equal(10 * Bell.WithResolution(0.5).PriorBits(), loss.PriorBits, 1e-9);
    }

    [Fact]
    public void The_least_noise_is_the_normal_formula_rounded_up()
    {
        // 0.05 bits need 4 / (2^0.1 - 1) = 55.73 of variance, of which two spectators give 8.
        Assert.Equal(6.91, Planning.LeastNoise([new Cohort(Bell, 3)], Budget.Bits(0.05)));
        Assert.Equal(13.9, Planning.LeastNoise([new Cohort(Bell, 3)], Budget.Bits(0.05), draws: 4));
        Assert.Equal(0, Planning.LeastNoise([new Cohort(Bell, 300)], Budget.Bits(0.05)));
        Assert.Null(Planning.LeastNoise([new Cohort(Bell, 3)], Budget.Bits(0)));
    }

    [Fact]
    public void A_table_of_tallies_withholds_what_a_table_of_sums_may_keep()
    {
        Cohort[] cells = [new(Rating, 10, 1, 0), new(Rating, 100, 0, 1)];
        Output[] tallies = [Output.Histogram, Output.Histogram];

        Assert.Empty(Planning.ExecutionsToWithhold(cells, Budget.Bits(0.1)));
        Assert.Equal([0], Planning.ExecutionsToWithhold(cells, Budget.Bits(0.1), outputs: tallies));
    }

    [Fact]
    public void Invalid_combinations_are_refused()
    {
        Cohort[] unequalVectors = [new(Bell.WithDimensions(2), 5), new(Bell, 5)];

        Assert.Throws<ArgumentException>(() => Loss.From(Output.Histogram, Bell, 5));
        Assert.Throws<ArgumentException>(() =>
            Loss.From(Output.Sum.WithNoise(NoiseFamily.DiscreteLaplace, 1), Bell, 5)
        );
        Assert.Throws<ArgumentException>(() => Loss.OfEach(unequalVectors));
        Assert.Throws<ArgumentException>(() => Loss.OfEachFrom([Output.Sum], [new Cohort(Bell, 5, 1, 1)]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Output.Sum.WithNoise(NoiseFamily.Normal, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Output.Sum.WithNoise(NoiseFamily.Normal, 1, draws: 0));
    }

    private static ILookup<(int Sum, int Squares), double> Spread(Dictionary<(int Sum, int Squares), double> totals)
    {
        var ways = totals.SelectMany(_ => Enumerable.Range(1, 5), (total, rating) => (total, rating));
        return ways.ToLookup(
            way => (way.total.Key.Sum + way.rating, way.total.Key.Squares + way.rating * way.rating),
            way => way.total.Value / 5
        );
    }
}
