using Leakage.Engine.Designs;

namespace Leakage.Engine;

/// <summary>Participants with the same distribution and the same weight in every execution. They all lose the same.</summary>
public sealed class Cohort
{
    /// <summary>Describes a cohort.</summary>
    /// <param name="input">The distribution of each member's input.</param>
    /// <param name="size">The number of members, targets included.</param>
    /// <param name="weights">One for each execution: 1 for a member's plain input, 0 for absent. With none, one execution at weight 1.</param>
    public Cohort(Input input, long size, params double[] weights)
    {
        Input = Guard.NotNull(input);
        Size = Guard.People(size);
        Guard.That(
            Array.TrueForAll(Guard.NotNull(weights), IsWeight),
            "Each must be 0, or have a size from 1e-18 to 1e18.",
            nameof(weights)
        );
        Weights = Array.AsReadOnly<double>(weights.Length == 0 ? [1] : [.. weights]);
    }

    /// <summary>The distribution of each member's input.</summary>
    public Input Input { get; }

    /// <summary>The number of members.</summary>
    public long Size { get; }

    /// <summary>The weight in each execution.</summary>
    public IReadOnlyList<double> Weights { get; }

    internal static bool IsWeight(double weight) => Math.Abs(weight) is 0 or (>= 1e-18 and <= 1e18);

    internal SparseCohort ToSparse() =>
        new(
            Input,
            Size,
            [.. Enumerable.Range(0, Weights.Count).Where(execution => Weights[execution] != 0)],
            [.. Weights.Where(weight => weight != 0)]
        );
}
