using System.Numerics;

namespace Leakage.Engine;

/// <summary>A combination of outputs that gives an input away, up to known constants.</summary>
/// <param name="Terms">The whole multiple of each execution's output to add up, by ascending execution.</param>
/// <param name="Modulus">If this is not 0, the input shows in the combination's remainder after division by it.</param>
/// <param name="NeedsDecoding">Whether the input is read off a value that no two inputs share, like a digit.</param>
internal sealed record DisclosureRecipe(
    IReadOnlyList<(int Execution, BigInteger Coefficient)> Terms,
    double Modulus,
    bool NeedsDecoding
);
