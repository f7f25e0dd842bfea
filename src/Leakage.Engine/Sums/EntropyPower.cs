namespace Leakage.Engine.Sums;

/// <summary>The variance of the normal that has the same entropy. For independent continuous inputs, that of a sum is at least the sum of theirs.</summary>
internal static class EntropyPower
{
    public static double Of(Term term) =>
        term.Count * term.X * term.X * Math.Exp(2 * term.Law.Entropy - 1) / (2 * Math.PI);
}
