using System.Numerics;
using CsCheck;
using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Laws;
using MathNet.Numerics.Distributions;

namespace Leakage.Engine.Tests;

public class RelayTests
{
    private static WorkMeter NewMeter() => new(CancellationToken.None);

    [Fact]
    public void Relays_hold_against_enumeration()
    {
        int[][] columns =
        [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
            [1, 1, 0],
            [1, 0, 1],
            [0, 1, 1],
        ];
        var tables = Gen.Int[1, 9].Array[2, 4].Select(odds => odds.Select(odd => odd / (double)odds.Sum()).ToArray());
        int belowHalfOfPrior = 0;
        Gen.Select(tables, Gen.OneOf(1, 1, 2, 3, 4).Array[columns.Length], Gen.OneOf(1, 1, 2))
            .ForAll(25, sample =>
            {
                var (masses, sizes, targets) = sample;
                long[] values = [.. masses.Select((_, value) => (long)value)];
                Plain[] cohorts = [.. columns.Select((column, i) => new Plain(values, masses, sizes[i], column))];
                var relays = RelaysOf(cohorts.Select(cohort => cohort.ToCohort()));
                for (int own = 0; own < cohorts.Length; own++)
                {
                    double upper = LeastUpper(relays, own, Math.Min(targets, sizes[own]));
                    Assert.True(upper >= BruteForce.Loss(cohorts, own, LossMetric.Shannon, targets) - 1e-9);
                    belowHalfOfPrior += upper < BruteForce.Entropy(masses) / 2 ? 1 : 0;
                }
            });
        Assert.True(belowHalfOfPrior > 20, $"Only {belowHalfOfPrior} bounds said anything.");
    }

    /// <summary>With one relay and one execution of the target's, only the runs and heads stand between bound and truth.</summary>
    [Theory]
    [InlineData(1, 20)]
    [InlineData(6, 9)]
    [InlineData(12, 3)]
    public void One_relay_holds_around_the_joint_grid(int inside, int outside)
    {
        var bumps = Input.Mixture((2, Input.Normal(0, 0.3)), (1, Input.Normal(1, 0.4)));
        foreach (var input in new[] { Input.LogNormal(0, 0.3), bumps, Input.Poisson(4) })
        {
            Cohort[] cohorts = [new(input, 4, 1, 0), new(input, inside, 1, 1), new(input, outside, 0, 1)];
            var truth = Loss.OfEach(cohorts)[0];

            Assert.Equal(LossMethod.Grid, truth.Method);
            Assert.InRange(LeastUpper(RelaysOf(cohorts), 0, 1), truth.UpperBits, 1.01 * Loss.Of(input, 4).Bits);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Floors_lie_just_below_the_density_of_a_normal_sum(int people)
    {
        var floors = new BlockFloors(NormalLaw.Standard, NewMeter());
        double[] cells = floors.Of(people);
        var sum = new Normal(people * floors.CellOfMean, Math.Sqrt(people) / floors.CellWidth);

        Assert.All(cells, (mass, cell) =>
            Assert.InRange(mass, 0, Math.Min(sum.Density(cell), sum.Density(cell + 1)) * (1 + 1e-9))
        );
        Assert.InRange(cells.Sum(), 0.94, 1);
    }

    /// <summary>Beside a single value, the line is the other histogram: 1 2 3 2 1 is three runs of three.</summary>
    [Fact]
    public void Overlapping_runs_fill_a_triangle()
    {
        double[] triangle = [1 / 9.0, 2 / 9.0, 3 / 9.0, 2 / 9.0, 1 / 9.0];
        double[] flat = [.. Enumerable.Repeat(1e-3, 1000)];

        double[] chances = new RunPacking([3, 2], NewMeter()).Chances(triangle, flat);

        // All but 8 of the totals leave the whole triangle possible.
        Assert.InRange(chances[0], 0.996, 1);
        Assert.InRange(chances.Sum(), 0.996, 1);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(-1.3)]
    [InlineData(6.28)]
    [InlineData(20)]
    public void A_histogram_has_the_transform_of_its_cells(double frequency)
    {
        double[] masses = [0.5, 0, 0.3, 0.2];
        var law = new HistogramLaw(masses, NewMeter());
        Complex expected = 0;
        for (int cell = 0; cell < masses.Length; cell++)
        {
            var low = Complex.FromPolarCoordinates(1, frequency * (cell - 1.7));
            var high = Complex.FromPolarCoordinates(1, frequency * (cell + 1 - 1.7));
            expected += masses[cell] * (high - low) / new Complex(0, frequency);
        }

        Assert.InRange((Complex.Exp(law.LogTransform(frequency)) - expected).Magnitude, 0, 1e-8);
    }

    /// <summary>Eight teams in two years. Of each, 15 stay, 7 are there for one year, and one moves to each of five others.</summary>
    [Fact]
    public void Heavy_tailed_salaries_by_team_and_year_are_proven()
    {
        const int Teams = 8;
        var salary = Input.LogNormalFromMoments(2_000_000, 3_200_000);
        var cohorts = new List<Cohort>();
        for (int team = 0; team < Teams; team++)
        {
            cohorts.Add(InSums(7, team));
            cohorts.Add(InSums(7, Teams + team));
            cohorts.Add(InSums(15, team, Teams + team));
            cohorts.AddRange(Enumerable.Range(team + 1, 5).Select(next => InSums(1, team, Teams + next % Teams)));
        }

        var budget = Budget.Bits(0.2);
        Assert.All(Loss.OfEachAgainst(cohorts, budget), loss => Assert.True(budget.Allows(loss), loss.ToString()));

        Cohort InSums(int people, params int[] sums) =>
            new(salary, people, [.. Enumerable.Range(0, 2 * Teams).Select(sum => sums.Contains(sum) ? 1.0 : 0)]);
    }

    private static RelayBound RelaysOf(IEnumerable<Cohort> cohorts)
    {
        var (design, _) = DesignBuilder.Build([.. cohorts.Select(cohort => cohort.ToSparse())], NewMeter());
        return new RelayBound(design, NewMeter());
    }

    /// <summary>The bound stops at its goal, and does not try one that is too low.</summary>
    private static double LeastUpper(RelayBound relays, int group, int targets) =>
        Enumerable.Range(0, 20).Min(step => relays.Upper(group, targets, 2 / Math.Pow(1.2, step), triesHard: true));
}
