using CsCheck;

namespace Leakage.Engine.Tests;

/// <summary>Generators, and sampling that gives the same cases on every run.</summary>
internal static class Seeded
{
    public static Gen<LossMetric> Metrics { get; } = Gen.Enum<LossMetric>();

    public static Gen<(long[] Values, double[] Masses)> Votes { get; } =
        Gen.OneOf(0.5, 0.5, 0.3, 0.1).Select(yes => (new long[] { 0, 1 }, new[] { 1 - yes, yes }));

    public static Gen<(long[] Values, double[] Masses)> Tables { get; } =
        Gen.Int[2, 4]
            .SelectMany(count =>
                Gen.Select(Gen.Long[-3, 8].ArrayUnique[count], Gen.Int[1, 9].Array[count], (values, odds) =>
                    (values, odds.Select(odd => odd / (double)odds.Sum()).ToArray())
                )
            );

    public static Gen<Input> Inputs { get; } =
        Gen.OneOf(
            Gen.Double[0, 6].Select(digits => Input.Uniform(0, (long)Math.Pow(10, digits))),
            Gen.Double[-3, 6].Select(digits => Input.Poisson(Math.Pow(10, digits))),
            Gen.Double[-4, -0.1].Select(digits => Input.Bernoulli(Math.Pow(10, digits))),
            Tables.Select(table => Input.Categorical(table.Values, table.Masses)),
            Gen.Double[0.1, 1e4].Select(deviation => Input.Normal(0, deviation)),
            Gen.Double[0.01, 1.5].Select(variance => Input.LogNormal(11, variance)),
            Gen.Double[0, 20].Select(gap => Input.Mixture((3, Input.Normal(0, 1)), (1, Input.Normal(gap, 2))))
        );

    /// <summary>Cohorts whose columns all differ, so that none merge, drawing on one or two tables.</summary>
    public static Gen<Plain[]> Designs(
        Gen<(long[] Values, double[] Masses)> tables,
        Gen<int> executions,
        Gen<int> cohorts,
        Gen<int> sizes,
        Gen<int> weights
    ) =>
        Gen.Select(executions, cohorts, tables.Array[1, 2])
            .SelectMany(
                (rows, count, laws) =>
                    Gen.Select(Gen.OneOf(laws), sizes, weights.Array[rows], (law, size, column) =>
                            new Plain(law.Values, law.Masses, size, column)
                        )
                        .Array[count]
                        .Select(all =>
                            all.Where(cohort => cohort.Weights.Any(weight => weight != 0))
                                .DistinctBy(cohort => string.Join(',', cohort.Weights.Select(weight => weight != 0)))
                                .ToArray()
                        )
            )
            .Where(all => all.Length > 0);

    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> assert)
    {
        var random = new PCG(1, 20240619);
        for (int i = 0; i < cases; i++)
        {
            var value = generator.Generate(random, min: null, out _);
            if (Record.Exception(() => assert(value)) is { } failure)
            {
                throw new InvalidOperationException($"Case {i}: {Check.Print(value)}", failure);
            }
        }
    }
}
