using System.Globalization;
using CsCheck;
using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;
using Xunit.Abstractions;

namespace Leakage.Engine.Tests;

public class BoundWidthTests(ITestOutputHelper output)
{
    /// <summary>Prints the table in docs/bounds.md. The worst-off cohort decides a verdict, so its bounds are the ones compared.</summary>
    [Theory]
    [InlineData("salary", 1.25)]
    [InlineData("vote", 2)]
    public void A_study_at_half_its_budget_is_proven(string kind, double widest)
    {
        var input = kind == "salary" ? Input.LogNormal(1.6702, 0.145542) : Input.Bernoulli(0.5);
        foreach (int executions in new[] { 4, 10, 50 })
        {
            var all = Enumerable.Range(0, executions).ToList();
            Cohort Joining(int size, Func<int, bool> joins) =>
                new(input, size, [.. all.Select(execution => joins(execution) ? 1.0 : 0)]);
            IEnumerable<Cohort> Panel(int size, int stay) =>
                Enumerable
                    .Range(0, executions + stay - 1)
                    .Select(last => Joining(size, execution => execution <= last && execution > last - stay));
            (string, IEnumerable<Cohort>)[] designs =
            [
                ("half replaced", Panel(12, 2)),
                ("quarter replaced", Panel(12, 4)),
                (
                    "fixed core",
                    all.Select(own => Joining(16, execution => execution == own)).Append(Joining(8, _ => true))
                ),
            ];
            foreach (var (name, cohorts) in designs)
            {
                var losses = Loss.OfEach(cohorts);
                double lower = losses.Max(loss => loss.LowerBits);
                double upper = losses.Max(loss => loss.UpperBits);
                output.WriteLine(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{kind}, {name}, {executions}: {lower:F4} to {upper:F4}, {upper / lower:F2}"
                    )
                );
                Assert.InRange(upper / lower, 1, widest);
            }
        }
    }

    /// <summary>Two executions are exact on the joint grid, which the reference losses check and which shares no step with the bounds.</summary>
    [Fact]
    public void Continuous_bounds_hold_around_the_joint_grid() =>
        Gen.Select(Gen.Double[0.02, 0.5], Gen.Int[2, 12].Array[4], Gen.OneOf(2, -1, 0.5), Gen.Int[1, 2])
            .ForAll(25, sample =>
            {
                var (variance, sizes, weight, targets) = sample;
                Input first = Input.LogNormal(0, variance);
                Input second = Input.Mixture((2, Input.Normal(0, 0.3)), (1, Input.Normal(1, 0.4)));
                Cohort[] cohorts =
                [
                    new(first, sizes[0], 1, 0),
                    new(first, sizes[1], 1, 1),
                    new(second, sizes[2], 0, 1),
                    new(first, sizes[3], 1, weight),
                ];
                var truths = Loss.OfEach(cohorts, new Attack(targets: targets));
                var solver = new SumSolver(LossMetric.Shannon, new WorkMeter(CancellationToken.None));
                var factors = new Factorisation(
                    DesignBuilder.Build([.. cohorts.Select(cohort => cohort.ToSparse())], solver.Meter).Design,
                    solver.Meter
                );
                var screen = new Screening(factors, targets, solver);
                for (int group = 0; group < cohorts.Length; group++)
                {
                    var bounds = screen.Bounds(group, ownGroupOnly: false);
                    Assert.Equal(LossMethod.Grid, truths[group].Method);
                    Assert.InRange(
                        Math.Max(bounds.Lower, new CombinationBound(factors, solver).Lower(group, targets)),
                        0,
                        truths[group].UpperBits
                    );
                    Assert.InRange(
                        Math.Min(bounds.Upper, screen.Shares.UpperByConvolution(group, targets)),
                        truths[group].LowerBits,
                        10
                    );
                }
            });

    /// <summary>A rare, far value makes the information per unit of signal peak between the points of a coarse scan.</summary>
    [Theory]
    [InlineData(0.145, 4)]
    [InlineData(0.5, 1)]
    [InlineData(0.5, 4)]
    public void Protection_holds_at_every_strength_of_a_signal_with_rare_extremes(double sigmaSquared, int spectators)
    {
        var target = Input.Mixture((99, Input.Normal(0, 0.1)), (1, Input.Normal(10, 0.1))).Law;
        var noise = new Term(Input.LogNormal(0, sigmaSquared).Law, spectators, 1);
        double variance = Protection.Of(target, 1, noise.Law, spectators, CancellationToken.None) * noise.Law.Variance;
        Assert.True(variance > 0);
        Assert.All(
            Enumerable.Range(-16, 80).SelectMany(step => new[] { Math.Pow(2, -step / 8.0), -Math.Pow(2, -step / 8.0) }),
            weight =>
            {
                var loss = new ShannonSum(1 << 15, new WorkMeter(CancellationToken.None))
                    .Solve(new SumProblem(new Term(target, 1, weight), [noise], 1))
                    .Value;
                Assert.InRange(loss.Lower * Math.Log(2), 0, weight * weight * target.Variance / (2 * variance));
            }
        );
    }

    /// <summary>The joint grid also checks integer cohorts too large for plain enumeration, where the routes matter most.</summary>
    [Fact]
    public void Route_bounds_hold_around_the_joint_grid() =>
        Gen.Select(
                Seeded.Designs(Seeded.Votes, Gen.Int[2, 3], Gen.Int[6, 12], Gen.Int[1, 14], Gen.Int[0, 1]),
                Gen.OneOf(Input.Bernoulli(0.5), Input.Bernoulli(0.2), Input.Uniform(0, 3), Input.Poisson(1)),
                Seeded.Metrics
            )
            .ForAll(30, sample =>
            {
                Cohort[] cohorts =
                [
                    .. sample.Item1.Select(cohort => new Cohort(
                        sample.Item2,
                        cohort.Size,
                        [.. cohort.Weights.Select(weight => (double)weight)]
                    )),
                ];
                var truths = Loss.OfEach(cohorts, new Attack(sample.Item3));
                var solver = new SumSolver(sample.Item3, new WorkMeter(CancellationToken.None));
                var routes = new RouteBound(
                    DesignBuilder.Build([.. cohorts.Select(cohort => cohort.ToSparse())], solver.Meter).Design,
                    solver
                );
                Assert.All(Enumerable.Range(0, cohorts.Length), group =>
                    Assert.True(routes.Upper(group, 1) >= truths[group].LowerBits)
                );
            });
}
