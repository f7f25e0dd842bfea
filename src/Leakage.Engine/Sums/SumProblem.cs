using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>Targets among spectators in one, two or three outputs. The targets enter the first output only.</summary>
internal sealed class SumProblem(Term target, Term[] spectators, int dimensions) : IEquatable<SumProblem>
{
    public Term Target => target;

    public Term[] Spectators => spectators;

    public int Dimensions => dimensions;

    public Term[] Everyone => [.. spectators, target];

    public bool IsDiscrete => target.Law.IsDiscrete;

    public bool IsLine => dimensions == 1;

    /// <summary>False where an integer weight is too large for a double. The solver then keeps to what it can prove.</summary>
    public bool HasExactWeights => !IsDiscrete || AreExactIntegers(Everyone);

    public Accuracy Accuracy => new(IsDiscrete, dimensions);

    /// <summary>The variance of the spectators' sum in the first output.</summary>
    public double SpectatorVariance => spectators.Sum(term => term.VarianceAlong(0));

    /// <summary>The loss if the inputs were normal, for one output.</summary>
    public double NormalBits => Elementary.HalfLog2OnePlus(target.VarianceAlong(0) / SpectatorVariance);

    /// <summary>One output in a canonical form, so that equal problems are solved once.</summary>
    public static SumProblem Line(Term target, IEnumerable<Term> spectators)
    {
        var counts = new Dictionary<Term, long>();
        double normalVariance = 0;
        foreach (var term in spectators.Where(term => term.Count > 0 && term.X != 0))
        {
            if (term.Law is NormalLaw)
            {
                // Normal spectators add up to one, here in units of the target's weight.
                normalVariance += term.Count * (term.X / target.X) * (term.X / target.X);
                continue;
            }

            var oneDraw = new Term(term.Law, 1, term.X);
            counts.TryGetValue(oneDraw, out long count);
            counts[oneDraw] = count + term.Count;
        }

        double unit = target.Law.IsDiscrete ? Math.Sign(target.X) * CommonDivisor([target, .. counts.Keys]) : target.X;
        var merged = counts.Select(pair => new Term(pair.Key.Law, pair.Value, pair.Key.X / unit)).ToList();
        if (normalVariance > 0)
        {
            merged.Add(new Term(NormalLaw.Standard, 1, Math.Sqrt(normalVariance)));
        }

        var widestFirst = merged
            .OrderByDescending(term => term.VarianceAlong(0))
            .ThenBy(term => term.X)
            .ThenBy(term => term.Law.Key, StringComparer.Ordinal);
        return new SumProblem(target with { X = target.X / unit }, [.. widestFirst], 1);
    }

    public bool Equals(SumProblem? other) =>
        other is not null
        && Target == other.Target
        && Dimensions == other.Dimensions
        && Spectators.SequenceEqual(other.Spectators);

    public override bool Equals(object? obj) => Equals(obj as SumProblem);

    public override int GetHashCode() =>
        spectators.Aggregate(target.GetHashCode(), (hash, term) => unchecked(hash * 31 + term.GetHashCode()));

    private static bool AreExactIntegers(Term[] terms) =>
        Array.TrueForAll(terms, term => Elementary.IsExactInteger(term.X));

    private static double CommonDivisor(Term[] terms) =>
        AreExactIntegers(terms) ? Elementary.Gcd(terms.Select(term => term.X)) : 1;
}
