using Leakage.Engine.Laws;

namespace Leakage.Engine.Sums;

/// <summary>
/// <c>Count</c> independent draws from one law, each entering up to three outputs with the given weights. The weights of
/// a discrete law are integers.
/// </summary>
internal readonly record struct Term(Law Law, long Count, double X, double Y = 0, double Z = 0)
{
    public double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public double VarianceAlong(int axis) => Count * this[axis] * this[axis] * Law.Variance;

    public Term With(int axis, double weight) =>
        axis == 0 ? this with { X = weight }
        : axis == 1 ? this with { Y = weight }
        : this with { Z = weight };
}
