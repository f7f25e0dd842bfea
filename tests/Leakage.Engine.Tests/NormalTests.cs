using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Leakage.Engine.Tests;

public class NormalTests
{
    private static readonly Input Unit = Input.Normal(0, 1);

    [Fact]
    public void Random_designs_match_a_singular_value_decomposition() =>
        Gen.Select(
                Seeded.Designs(Seeded.Votes, Gen.Int[2, 6], Gen.Int[2, 8], Gen.Int[1, 4], Gen.OneOf(0, 0, 1, 1, 2)),
                Gen.Int[1, 2],
                Gen.Int[0, 2]
            )
            .ForAll(200, sample =>
            {
                var (cohorts, targets, colluders) = sample;
                var losses = Loss.OfEach(cohorts.Select(ToCohort), new Attack(LossMetric.Shannon, targets, colluders));
                for (int own = 0; own < cohorts.Length; own++)
                {
                    double truth = Worst(cohorts, own, Math.Min(targets, cohorts[own].Size), colluders, 0);
                    Assert.Equal(LossMethod.ClosedForm, losses[own].Method);
                    Assert.Equal(truth, losses[own].Bits, 1e-9);
                    Assert.Equal(
                        double.IsInfinity(truth) && Math.Min(targets, cohorts[own].Size) == 1,
                        losses[own].IsDisclosed
                    );
                }
            });

    [Fact]
    public void Bounds_hold_where_colluders_are_too_many_to_enumerate() =>
        Seeded
            .Designs(Seeded.Votes, Gen.Const(4), Gen.Const(9), Gen.Int[4, 9], Gen.Int[0, 1])
            .ForAll(3, cohorts =>
            {
                // Bystanders of negligible weight multiply the choices, and change the truth by less than 1e-7.
                var bystanders = Enumerable
                    .Range(1, 60)
                    .Select(i => new Cohort(Input.Normal(0, 1e-6 * i), 1, 1, 0, 0, 0));
                var losses = Loss.OfEach(cohorts.Select(ToCohort).Concat(bystanders), new Attack(colluders: 3));
                Assert.Contains(losses, loss => loss.Method == LossMethod.Bounds);
                Assert.All(Enumerable.Range(0, cohorts.Length), own =>
                    Assert.InRange(
                        Worst(cohorts, own, 1, 3, 0),
                        losses[own].LowerBits - 1e-7,
                        losses[own].UpperBits + 1e-7
                    )
                );
            });

    [Theory]
    [InlineData(4e6)]
    [InlineData(1e10)]
    public void A_huge_weight_is_a_large_loss_and_no_disclosure(double weight)
    {
        var once = Loss.OfEach([new(Unit, 1, weight), new(Unit, 7, 1)])[0];

        // Given the second sum, the 7 shared spectators keep a variance of 7 * 7 / 14.
        var twice = Loss.OfEach([new(Unit, 1, weight, 0), new(Unit, 7, 1, 1), new(Unit, 7, 0, 1)])[0];

        // In both sums, the target is hidden by two independent noises of variance 7.
        var inBoth = Loss.OfEach([new(Unit, 1, weight, weight), new(Unit, 7, 1, 0), new(Unit, 7, 0, 1)])[0];

        Assert.Equal(0.5 * Math.Log2(1 + weight * weight / 7), once.Bits, 1e-9);
        Assert.Equal(0.5 * Math.Log2(1 + weight * weight / 3.5), twice.Bits, 1e-9);
        Assert.Equal(0.5 * Math.Log2(1 + weight * weight / 3.5), inBoth.Bits, 1e-9);
        Assert.False(once.IsDisclosed || twice.IsDisclosed || inBoth.IsDisclosed);
    }

    [Fact]
    public void A_weight_that_differs_in_the_twelfth_digit_discloses() =>
        Assert.True(Loss.OfEach([new(Unit, 1, 1, 1.000000000001), new(Unit, 30, 1, 1)])[0].IsDisclosed);

    [Fact]
    public void Rounding_error_in_a_weight_is_not_information()
    {
        var losses = Loss.OfEach([new(Unit, 1, 1, 0.1 * 3, 1.0 / 3), new(Unit, 5, 1, 0.3, 1 - 2.0 / 3)]);
        Assert.Equal(0.13151720292, losses[0].Bits, 1e-9);
    }

    [Fact]
    public void A_sum_that_looks_dependent_modulo_the_first_prime_is_not_dropped() =>
        Assert.True(Loss.OfEach([new(Unit, 1, 1, 1048574, 1), new(Unit, 30, 1, 1, 1)])[0].IsDisclosed);

    private static Cohort ToCohort(Plain cohort) =>
        new(Input.Normal(0, cohort.Masses[0]), cohort.Size, [.. cohort.Weights.Select(weight => (double)weight)]);

    private static double Worst(Plain[] cohorts, int own, int targets, int colluders, int from)
    {
        var people = cohorts.SelectMany(cohort =>
            Enumerable.Repeat(cohort.Weights.Select(weight => weight * cohort.Masses[0]).ToArray(), cohort.Size)
        );
        var svd = Matrix<double>.Build.DenseOfColumnArrays(people).Svd();
        int person = cohorts.Take(own).Sum(cohort => cohort.Size);
        int rank = svd.S.Count(value => value > 1e-9);
        double leverage = Enumerable.Range(0, rank).Sum(k => svd.VT[k, person] * svd.VT[k, person]);
        double left = 1 - targets * leverage;
        double worst = left < 1e-10 ? double.PositiveInfinity : -0.5 * Math.Log2(left);
        for (int i = from; i < cohorts.Length && colluders > 0; i++)
        {
            if (cohorts[i].Size > (i == own ? targets : 0))
            {
                Plain[] fewer = [.. cohorts];
                fewer[i] = cohorts[i] with { Size = cohorts[i].Size - 1 };
                worst = Math.Max(worst, Worst(fewer, own, targets, colluders - 1, i));
            }
        }

        return worst;
    }
}
