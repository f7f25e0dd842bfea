using Leakage.Engine;

namespace PaperFigures;

/// <summary>The figures of the paper's sections on one execution.</summary>
internal static class SingleExecution
{
    private const string Spectators = "spectators";
    private const string LossAxis = "loss (bits)";

    private static readonly int[] Counts = [.. Enumerable.Range(1, 32)];
    private static readonly int[] Parameters = [4, 8, 16, 32, 64, 128];
    private static readonly Input Salary = Input.LogNormal(1.6702, 0.145542);
    private static readonly Input Sixteen = Input.Uniform(0, 15);

    public static IEnumerable<Chart> Charts() =>
        [
            ByValue(
                "twae and awae for U(0, 15)",
                (count, value) => WeightedEntropy.Twae(Sixteen, count, value),
                LossMetric.Shannon
            ),
            .. Family("Poisson", Parameters.Select(rate => ($"λ = {rate}", Input.Poisson(rate)))),
            .. Family("Uniform", Parameters.Select(half => ($"N = {2 * half}", Input.Uniform(0, 2 * half - 1)))),
            .. Family(
                "Normal",
                Parameters.Select(variance => ($"σ² = {variance}", Input.Normal(0, Math.Sqrt(variance))))
            ),
            .. Family("Log-normal salaries", [("μ = 1.6702, σ² = 0.145542", Salary)]),
            new(
                "Discrete and continuous inputs lose alike",
                Spectators,
                LossAxis,
                [
                    Bits("Poisson(4)", Input.Poisson(4)),
                    Bits("U(0, 7)", Input.Uniform(0, 7)),
                    Bits("N(0, 4)", Input.Normal(0, 2)),
                    Bits("salaries", Salary),
                    Line.Over("salaries, Fenton-Wilkinson", Counts, count => FentonWilkinson.LossBits(0.145542, count)),
                ]
            ),
            ByValue("Min-entropy awae for U(0, 15)", null, LossMetric.MinEntropy),
            new(
                "Min-entropy and Shannon loss for Poisson inputs",
                Spectators,
                LossAxis,
                [
                    Bits("Shannon, λ = 4", Input.Poisson(4)),
                    .. Parameters
                        .Skip(1)
                        .Select(rate => Bits($"min-entropy, λ = {rate}", Input.Poisson(rate), LossMetric.MinEntropy)),
                ]
            ),
            KnownGroups("loss (bits)", loss => loss.Bits),
            KnownGroups("loss (%)", loss => loss.Percent!.Value),
            new(
                "Groups ±10% apart, identities unknown",
                Spectators,
                LossAxis,
                [
                    Bits(
                        "mixture",
                        Input.Mixture((1, Input.Normal(0, 2)), (1, Input.Normal(0, 2.2)), (1, Input.Normal(0, 1.8)))
                    ),
                    Bits("one group", Input.Normal(0, 2)),
                ]
            ),
        ];

    private static Line Bits(string name, Input input, LossMetric metric = LossMetric.Shannon) =>
        Line.Over(name, Counts, count => Loss.Of(input, count + 1, new Attack(metric)).Bits);

    private static Chart ByValue(string title, Func<int, int, double>? twae, LossMetric metric) =>
        new(
            title,
            "the target's input for twae, the attacker's for awae",
            "entropy kept (bits)",
            [
                .. Enumerable
                    .Range(1, twae is null ? 0 : 3)
                    .Select(count =>
                        Line.Over($"twae, {count} spectators", Enumerable.Range(0, 16), value => twae!(count, value))
                    ),
                .. Enumerable
                    .Range(1, twae is null ? 5 : 3)
                    .Select(count =>
                        Line.Over($"awae, {count} spectators", Enumerable.Range(0, 16), _ =>
                            WeightedEntropy.Awae(Sixteen, count, metric)
                        )
                    ),
            ]
        );

    private static Chart[] Family(string family, IEnumerable<(string Name, Input Input)> inputs)
    {
        Chart Of(string what, string axis, Func<Loss, double> figure) =>
            new(
                $"{family}: {what}",
                Spectators,
                axis,
                [.. inputs.Select(one => Line.Over(one.Name, Counts, count => figure(Loss.Of(one.Input, count + 1))))]
            );

        return
        [
            Of("entropy afterwards", "entropy kept (bits)", loss => loss.PriorBits - loss.Bits),
            Of("absolute loss", LossAxis, loss => loss.Bits),
            Of("relative loss", "loss (%)", loss => loss.Percent!.Value),
        ];
    }

    private static Chart KnownGroups(string axis, Func<Loss, double> figure)
    {
        double[] deviations = [2, 2.2, 1.8];
        return new(
            "Three equal groups ±10% apart, identities known",
            Spectators,
            axis,
            [
                .. deviations.Select(own =>
                    Line.Over($"target's σ = {own}", Counts.Where(count => count % 3 == 0), count =>
                        figure(
                            Loss.OfEach([
                                new(Input.Normal(0, own), 1),
                                .. deviations.Select(other => new Cohort(Input.Normal(0, other), count / 3)),
                            ])[0]
                        )
                    )
                ),
            ]
        );
    }
}
