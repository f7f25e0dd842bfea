using Leakage.Engine.Laws;

namespace Leakage.Engine.Sums;

/// <summary>
/// <c>Count</c> independent draws from one law, each entering up to three outputs with the given weights. The weights of
/// a discrete law are integers.
/// </summary>
internal readonly record struct Term(Law Law, long Count, double X, double Y = 0, double Z = 0)
{
    /// <summary>
    /// The variance of the normal that has the entropy of one draw along axis 0, times the count. For independent
    /// continuous inputs, the entropy power of a sum is at least the sum of theirs.
    /// </summary>
    public double EntropyPower => Count * X * X * Math.Exp(2 * Law.Entropy - 1) / (2 * Math.PI);

    /// <summary>Whether the draws' sum is one hump, with no spike or comb that a coarse grid could miss.</summary>
    public bool IsPlain
    {
        get
        {
            if (!Law.IsDiscrete)
            {
                return Law is not MixtureLaw;
            }

            bool hasSmallWeights = Math.Abs(X) + Math.Abs(Y) + Math.Abs(Z) <= 3;
            return (Law.IsLogConcave || Law.SupportSize == 2) && (hasSmallWeights || Law.Variance > 100);
        }
    }

    /// <summary>The width of the narrowest feature that one draw can give to an output.</summary>
    public double FinestScale => Law.IsDiscrete ? 1 : Law.FinestScale * Math.Max(Math.Abs(X), Math.Abs(Y));

    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public double VarianceAlong(int axis) => Count * this[axis] * this[axis] * Law.Variance;

    public Term WithWeight(int axis, double weight) =>
        axis switch
        {
            0 => this with { X = weight },
            1 => this with { Y = weight },
            _ => this with { Z = weight },
        };

    /// <summary>Whether the other's draws have the same law and weights.</summary>
    public bool IsLike(Term other) => other with { Count = Count } == this;
}
