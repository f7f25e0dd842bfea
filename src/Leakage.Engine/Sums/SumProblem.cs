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

    /// <summary>The loss if the inputs were normal, for one output.</summary>
    public double NormalBits =>
        Elementary.HalfLog2OnePlus(target.VarianceAlong(0) / spectators.Sum(term => term.VarianceAlong(0)));

    /// <summary>One output in a canonical form, so that equal problems are solved once.</summary>
    public static SumProblem Line(Term target, IEnumerable<Term> spectators)
    {
        var counts = new Dictionary<(Law Law, double Weight), long>();
        double normalVariance = 0,
            unit = Math.Abs(target.X);
        foreach (var term in spectators.Where(term => term.Count > 0 && term.X != 0))
        {
            if (term.Law is NormalLaw)
            {
                normalVariance += term.Count * (term.X / target.X) * (term.X / target.X);
                continue;
            }

            counts.TryGetValue((term.Law, term.X), out long count);
            counts[(term.Law, term.X)] = count + term.Count;
            unit =
                target.Law.IsDiscrete && Elementary.IsExactInteger(unit) && Elementary.IsExactInteger(term.X)
                    ? Elementary.Gcd(unit, term.X)
                    : unit;
        }

        // Integers too large for a double stay so, and the solver then keeps to what it can prove.
        bool inexact =
            target.Law.IsDiscrete
            && !(Elementary.IsExactInteger(target.X) && counts.Keys.All(key => Elementary.IsExactInteger(key.Weight)));
        unit = (inexact ? 1 : unit) * Math.Sign(target.X);
        var terms = counts
            .Select(pair => new Term(pair.Key.Law, pair.Value, pair.Key.Weight / unit))
            .Concat(normalVariance > 0 ? [new Term(NormalLaw.Standard, 1, Math.Sqrt(normalVariance))] : [])
            .OrderByDescending(term => term.VarianceAlong(0))
            .ThenBy(term => term.X)
            .ThenBy(term => term.Law.Key, StringComparer.Ordinal);
        return new SumProblem(target with { X = target.X / unit }, [.. terms], 1);
    }

    /// <summary>The most that <paramref name="targets"/> people can lose: their prior if discrete.</summary>
    public static double Ceiling(Law law, long targets, LossMetric metric) =>
        law.IsDiscrete
            ? targets * (metric == LossMetric.Shannon ? law.Entropy : -law.LogPeak) / Elementary.Ln2
            : double.PositiveInfinity;

    public bool Equals(SumProblem? other) =>
        other is not null
        && Target == other.Target
        && Dimensions == other.Dimensions
        && Spectators.SequenceEqual(other.Spectators);

    public override bool Equals(object? obj) => Equals(obj as SumProblem);

    public override int GetHashCode() =>
        spectators.Aggregate(target.GetHashCode(), (hash, term) => unchecked(hash * 31 + term.GetHashCode()));
}
