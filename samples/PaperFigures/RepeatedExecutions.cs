using Leakage.Engine;

namespace PaperFigures;

/// <summary>The figures and the table of the paper's sections on two and more executions. Counts are of spectators, with the target on top.</summary>
internal static class RepeatedExecutions
{
    private static readonly Input Normal = Input.Normal(0, 2);
    private static readonly int[] Sizes = [6, 10, 24];

    public static IEnumerable<Chart> Charts() =>
        [
            .. Sizes.Select(size => new Chart(
                $"Two executions of {size} spectators",
                "shared spectators",
                "entropy kept (bits)",
                [
                    Line.Over("one execution", Enumerable.Range(0, size + 1), _ =>
                        Normal.PriorBits() - Loss.Of(Normal, size + 1).Bits
                    ),
                    Line.Over("in both", Enumerable.Range(0, size + 1), shared =>
                        Normal.PriorBits() - Bits(size, shared, 1, 1)
                    ),
                    Line.Over("in one of the two", Enumerable.Range(0, size + 1), shared =>
                        Normal.PriorBits() - Bits(size, shared, 1, 0)
                    ),
                ]
            )),
            new(
                "In both of two executions, with a fixed number shared",
                "spectators in each",
                "loss (bits)",
                [
                    .. Enumerable
                        .Range(0, 4)
                        .Select(step => 4 * step)
                        .Select(shared =>
                            Line.Over($"{shared} shared", Enumerable.Range(shared + 1, 32 - shared), size =>
                                Bits(size, shared, 1, 1)
                            )
                        ),
                ]
            ),
            new(
                "Three executions of 24 spectators",
                "spectators shared by every two",
                "loss (bits)",
                [
                    .. Enumerable
                        .Range(1, 3)
                        .Select(joined =>
                            Line.Over($"in {joined} of them", Enumerable.Range(0, 17), shared =>
                                Bits(24, shared, [.. Enumerable.Range(0, 3).Select(i => i < joined ? 1.0 : 0)])
                            )
                        ),
                ]
            ),
            new(
                "The best pairwise overlap",
                "spectators in each",
                "shared (%)",
                [
                    .. Enumerable
                        .Range(2, 3)
                        .Select(executions =>
                            Line.Over($"{executions} executions", Enumerable.Range(4, 61), size =>
                                100.0 * Planning.BestOverlap(executions, size) / size
                            )
                        ),
                ]
            ),
        ];

    public static IEnumerable<string[]> Table()
    {
        string[] Row(string name, params double[] weights) =>
            [
                name,
                .. Enumerable
                    .Range(4, 3)
                    .Select(shared => $"{100 * (Bits(10, shared, weights) / Loss.Of(Normal, 11).Bits - 1):F1}%"),
            ];

        return
        [
            ["Overlap", "40%", "50%", "60%"],
            Row("In one", 1, 0),
            Row("In both", 1, 1),
        ];
    }

    private static double Bits(int size, int shared, params double[] target)
    {
        var own = target.Select(
            (_, execution) =>
                (Size: size - shared, Weights: target.Select((_, other) => other == execution ? 1.0 : 0).ToArray())
        );
        var spectators = own.Append((Size: shared, Weights: [.. target.Select(_ => 1.0)]))
            .Where(cohort => cohort.Size > 0);
        return Loss.OfEach([
            new(Normal, 1, target),
            .. spectators.Select(cohort => new Cohort(Normal, cohort.Size, cohort.Weights)),
        ])[0].Bits;
    }
}
