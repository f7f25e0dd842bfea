namespace Leakage.Engine.Tests;

public class WithholdingTests
{
    private static readonly Input Normal = Input.Normal(0, 1);

    // What a sum of 6 normal inputs costs.
    private static readonly Budget SumOfSix = Budget.Bits(Math.Log2(6.0 / 5) / 2);

    [Fact]
    public void A_table_that_passes_is_published_whole() =>
        Assert.Empty(
            Planning.ExecutionsToWithhold(
                TwoWayTable(
                    Normal,
                    [
                        [6, 7],
                        [8, 9],
                    ]
                ),
                SumOfSix
            )
        );

    [Fact]
    public void Of_unlinked_cells_just_the_small_ones_are_withheld()
    {
        Cohort[] cells = [new(Normal, 5, 1, 0, 0), new(Normal, 6, 0, 1, 0), new(Normal, 1, 0, 0, 1)];

        Assert.Equal([0, 2], Planning.ExecutionsToWithhold(cells, SumOfSix));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_small_table_keeps_as_many_cells_as_any_choice_that_passes(int seed)
    {
        var table = TwoWayTable(Normal, RandomSizes(seed, rows: 2, columns: 3, most: 10));
        int executions = table[0].Weights.Count;
        var everyChoice = Enumerable.Range(0, (1 << executions) - 1).Select(bits => Positions(bits, executions));
        int fewest = everyChoice.OrderBy(choice => choice.Count).First(choice => Passes(table, choice)).Count;

        var withheld = Planning.ExecutionsToWithhold(table, SumOfSix);

        Assert.True(Passes(table, withheld));
        Assert.Equal(fewest, withheld.Count);
    }

    [Theory]
    [InlineData("votes", 1, 0)]
    [InlineData("salaries", 1, 0)]
    [InlineData("normal", 2, 0)]
    [InlineData("normal", 1, 2)]
    public void A_plan_is_proven_for_the_declared_input_and_attack(string kind, int targets, int colluders)
    {
        var input = kind switch
        {
            "votes" => Input.Bernoulli(0.2),
            "salaries" => Input.LogNormal(1.67, 0.146),
            _ => Normal,
        };
        var attack = new Attack(targets: targets, colluders: colluders);
        var table = TwoWayTable(
            input,
            [
                [1, 30, 4],
                [25, 2, 40],
                [3, 20, 35],
            ]
        );

        var withheld = Planning.ExecutionsToWithhold(table, SumOfSix, attack);

        Assert.True(Passes(table, withheld, attack));

        // The three rows and the grand total would pass.
        Assert.InRange(withheld.Count, 4, 12);
    }

    [Fact]
    public void A_weight_that_shows_through_a_discrete_sum_is_found_by_the_proof()
    {
        // The one odd weight gives a vote away as the remainder of the second sum.
        var vote = Input.Bernoulli(0.5);
        Cohort[] voters = [new(vote, 40, 1, 2), new(vote, 40, 0, 2), new(vote, 1, 1, 1)];

        Assert.Equal([1], Planning.ExecutionsToWithhold(voters, SumOfSix));
    }

    [Fact]
    public void What_is_published_stays_and_limits_the_rest()
    {
        // Last year, this year with one more person, and another group.
        Cohort[] people = [new(Normal, 20, 1, 1, 0), new(Normal, 1, 0, 1, 0), new(Normal, 9, 0, 0, 1)];

        Assert.Equal([1], Planning.ExecutionsToWithhold(people, SumOfSix, published: [0]));
        Assert.Equal([0], Planning.ExecutionsToWithhold(people, SumOfSix, published: [1]));
        Assert.Null(Planning.ExecutionsToWithhold(people, SumOfSix, published: [0, 1]));
    }

    [Fact]
    public void The_plan_is_the_same_every_time()
    {
        var table = TwoWayTable(Normal, RandomSizes(seed: 5, rows: 4, columns: 5, most: 12));

        Assert.Equal(Planning.ExecutionsToWithhold(table, SumOfSix), Planning.ExecutionsToWithhold(table, SumOfSix));
    }

    [Fact]
    public void A_published_execution_must_exist()
    {
        Cohort[] people = [new(Normal, 9)];

        Assert.Throws<ArgumentException>("published", () =>
            Planning.ExecutionsToWithhold(people, SumOfSix, published: [1])
        );
    }

    private static List<int> Positions(int bits, int count) =>
        [.. Enumerable.Range(0, count).Where(position => (bits & (1 << position)) != 0)];

    private static int[][] RandomSizes(int seed, int rows, int columns, int most)
    {
        var random = new Random(seed);
        int[] Row() => [.. Enumerable.Range(0, columns).Select(_ => random.Next(1, most + 1))];

        return [.. Enumerable.Range(0, rows).Select(_ => Row())];
    }

    /// <summary>The executions are the cells, then the rows, the columns and the grand total.</summary>
    private static List<Cohort> TwoWayTable(Input input, int[][] sizes)
    {
        int rows = sizes.Length;
        int columns = sizes[0].Length;
        int cells = rows * columns;
        var cohorts = new List<Cohort>();
        for (int cell = 0; cell < cells; cell++)
        {
            (int row, int column) = Math.DivRem(cell, columns);
            var weights = new double[cells + rows + columns + 1];
            weights[cell] = 1;
            weights[cells + row] = 1;
            weights[cells + rows + column] = 1;
            weights[^1] = 1;
            cohorts.Add(new Cohort(input, sizes[row][column], weights));
        }

        return cohorts;
    }

    private static bool Passes(List<Cohort> table, IReadOnlyList<int> withheld, Attack attack = null)
    {
        Cohort Remaining(Cohort cohort) =>
            new(cohort.Input, cohort.Size, [.. cohort.Weights.Where((_, execution) => !withheld.Contains(execution))]);

        return Loss.OfEach(table.Select(Remaining), attack).All(SumOfSix.Allows);
    }
}
