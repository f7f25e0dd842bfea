using CsCheck;
using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Tests;

/// <summary>Each bound by itself, so that a tighter one cannot hide a fault in it.</summary>
public class UpperBoundTests
{
    private static readonly Gen<(long[] Values, double[] Masses)> ConsecutiveValues = Gen.Int[1, 9]
        .Array[2, 5]
        .Select(odds =>
            (odds.Select((_, value) => (long)value).ToArray(), odds.Select(odd => odd / (double)odds.Sum()).ToArray())
        );

    [Fact]
    public void Teams_hold_against_enumeration()
    {
        var designs = Seeded.Designs(
            ConsecutiveValues,
            Gen.Int[2, 3],
            Gen.Int[4, 9],
            Gen.Int[1, 3],
            Gen.OneOf(0, 0, 1, 1, 1, -1)
        );
        int belowPrior = 0;
        Gen.Select(designs, Seeded.Metrics, Gen.OneOf(1, 1, 2))
            .ForAll(60, sample =>
            {
                var (cohorts, metric, targets) = sample;
                var (factors, solver) = Factorise(cohorts.Select(cohort => cohort.ToCohort()), metric);
                var teams = new TeamBound(factors, new RouteFinder(factors.Design, solver.Meter), solver);
                for (int own = 0; own < cohorts.Length; own++)
                {
                    int count = Math.Min(targets, cohorts[own].Size);
                    double upper = teams.Upper(own, count, triesHard: true);
                    Assert.True(upper >= BruteForce.Loss(cohorts, own, metric, targets) - 1e-9);
                    belowPrior += upper < 0.5 * factors.Design.Groups[own].Law.GreatestLossBits(count, metric) ? 1 : 0;
                }
            });
        Assert.True(belowPrior > 50, $"Only {belowPrior} bounds said anything.");
    }

    /// <summary>Wide laws are cut at a stride. Two executions are exact on the joint grid, which shares no step with the bound.</summary>
    [Fact]
    public void Teams_of_wide_inputs_hold_around_the_joint_grid()
    {
        foreach (var input in new[] { Input.Uniform(0, 999), Input.Poisson(900), Input.Poisson(4) })
        {
            Cohort[] cohorts = [new(input, 4, 1, 0), new(input, 6, 1, 1), new(input, 5, 0, 1)];
            var truths = Loss.OfEach(cohorts);
            var (factors, solver) = Factorise(cohorts, LossMetric.Shannon);
            var teams = new TeamBound(factors, new RouteFinder(factors.Design, solver.Meter), solver);

            Assert.All(truths, (truth, own) =>
                Assert.InRange(teams.Upper(own, 1, triesHard: true), truth.UpperBits, 5 * truth.Bits)
            );
        }
    }

    /// <summary>Two coins can stand as (0, 1) or (1, 0) when their sum is 1, which is half the time.</summary>
    [Fact]
    public void Two_opposed_coins_can_move_half_the_time()
    {
        var coin = Input.Bernoulli(0.5).Law;
        var runs = TeamRuns.For(coin, new WorkMeter(CancellationToken.None));

        double[] overlaps = runs.Overlaps([new Member(coin, IsReversed: false), new Member(coin, IsReversed: true)]);

        Assert.Equal(0.5, new RunLadder([2], runs.Stride).Chances(overlaps)[0], 1e-12);
    }

    [Theory]
    [InlineData(LossMetric.Shannon, 2, 25)]
    [InlineData(LossMetric.MinEntropy, 1, 25)]
    public void Flows_hold_around_the_exact_loss(LossMetric metric, int executions, int cases)
    {
        var bumps = Input.Mixture((2, Input.Normal(0, 0.3)), (1, Input.Normal(1, 0.4)));
        var inputs = Gen.OneOf(
            Input.LogNormal(0, 0.02),
            Input.LogNormal(0, 0.15),
            Input.LogNormal(0, 0.5),
            Input.Normal(0, 1),
            bumps
        );
        Gen.Select(inputs.Array[2], Gen.Int[2, 20].Array[3], Gen.OneOf(2, -1, 0.5), Gen.Int[1, 2])
            .ForAll(cases, sample =>
            {
                var (laws, sizes, weight, targets) = sample;
                Cohort[] cohorts =
                    executions == 1
                        ? [new(laws[0], sizes[0], 1), new(laws[1], sizes[1], weight)]
                        :
                        [
                            new(laws[0], sizes[0], 1, 0),
                            new(laws[1], sizes[1], 1, weight),
                            new(laws[0], sizes[2], 0, 1),
                        ];
                var truths = Loss.OfEach(cohorts, new Attack(metric, targets));
                var (factors, solver) = Factorise(cohorts, metric);
                var flows = new FlowBound(factors, solver);
                for (int own = 0; own < cohorts.Length; own++)
                {
                    Assert.NotEqual(LossMethod.Bounds, truths[own].Method);
                    Assert.True(flows.Upper(own, targets) >= truths[own].LowerBits - 1e-9);
                    Assert.True(flows.QuickUpper(own, targets) >= truths[own].LowerBits - 1e-9);
                }
            });
    }

    /// <summary>280 people whose membership of 8 yearly sums mostly carries over, so that most cohorts are one or two people.</summary>
    [Fact]
    public void A_panel_of_small_cohorts_is_proven_at_three_times_its_normal_loss()
    {
        var years = Gen.Int[0, 99].Array[8].Select(ToMembership);
        var people = years.Array[280].Generate(new PCG(1, 7), min: null, out _);
        var budget = Budget.Bits(3 * Loss.OfEach(Panel(Input.Normal(0, 1))).Max(loss => loss.Bits));

        foreach (
            var input in new[]
            {
                Input.LogNormal(0, 0.5),
                Input.Poisson(4),
                Input.Uniform(1, 5),
                Input.Uniform(0, 200_000),
            }
        )
        {
            Assert.All(Loss.OfEachAgainst(Panel(input), budget), loss =>
                Assert.True(budget.Allows(loss), loss.ToString())
            );
        }

        var guessed = Loss.OfEach(Panel(Input.LogNormal(0, 0.5)), new Attack(LossMetric.MinEntropy));
        Assert.All(guessed, loss => Assert.InRange(loss.UpperBits, loss.LowerBits, 0.2));

        IEnumerable<Cohort> Panel(Input input) => people.Select(weights => new Cohort(input, 1, weights));

        static double[] ToMembership(int[] draws)
        {
            double[] weights = new double[draws.Length];
            bool isMember = draws[0] % 2 == 0;
            for (int year = 0; year < draws.Length; year++)
            {
                isMember ^= draws[year] < 25;
                weights[year] = isMember ? 1 : 0;
            }

            return weights;
        }
    }

    private static (Factorisation Factors, SumSolver Solver) Factorise(IEnumerable<Cohort> cohorts, LossMetric metric)
    {
        var meter = new WorkMeter(CancellationToken.None);
        var (design, _) = DesignBuilder.Build([.. cohorts.Select(cohort => cohort.ToSparse())], meter);
        return (new Factorisation(design, meter), new SumSolver(metric, meter));
    }
}
