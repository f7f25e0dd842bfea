using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using MassTable = System.Collections.Generic.Dictionary<long, double>;

namespace Leakage.Engine.Sums;

/// <summary>Exact convolution over only the values that occur, for integer sums that leave most of a grid empty. Every method gives null past the work limit.</summary>
internal sealed class SparseSum(WorkMeter meter)
{
    private const double MaxWork = 1.2e7;
    private const double Negligible = 1e-17;

    private double work;

    /// <summary>What becomes of the several ways to reach one sum.</summary>
    private enum Merge
    {
        Add,
        KeepGreatest,
    }

    /// <summary>H(spectators + targets) - H(spectators).</summary>
    public double? EntropyRiseBits(SumProblem problem)
    {
        if (OnOneAxis(problem) is not { } line || Convolve(line.Spectators) is not { } before)
        {
            return null;
        }

        var after = Combine(before, Power(line.Target, Merge.Add), Merge.Add);
        return after is null ? null : EntropyBits(after) - EntropyBits(before);
    }

    /// <summary>The factor by which the outputs raise the chance of guessing the targets at once.</summary>
    public double? GuessingFactor(SumProblem problem)
    {
        if (OnOneAxis(problem) is not { } line || Convolve(line.Spectators) is not { } masses)
        {
            return null;
        }

        return Combine(masses, Likeliest(line.Target), Merge.KeepGreatest)?.Values.Sum();
    }

    /// <summary>For each sum of a term's draws, the mass of the likeliest draws that give it, relative to the likeliest of all.</summary>
    public MassTable? Likeliest(Term term) => Power(term, Merge.KeepGreatest);

    private static double EntropyBits(MassTable masses) => masses.Values.Sum(Elementary.EntropyTerm) / Elementary.Ln2;

    /// <summary>Packs several outputs into one integer, as digits; null if that overflows.</summary>
    private static SumProblem? OnOneAxis(SumProblem problem)
    {
        var terms = problem.Everyone;
        double[] weights = new double[terms.Length];
        double placeValue = 1;
        for (int axis = 0; axis < problem.Dimensions; axis++)
        {
            double span = 1;
            for (int i = 0; i < terms.Length; i++)
            {
                weights[i] += placeValue * terms[i][axis];
                span += Math.Abs(terms[i][axis]) * terms[i].Count * terms[i].Law.Range(Law.NegligibleTail).High;
            }

            placeValue *= span;
        }

        Term[] packed = [.. terms.Select((term, i) => new Term(term.Law, term.Count, weights[i]))];
        int last = packed.Length - 1;
        return placeValue < Elementary.MaxExactInteger ? new SumProblem(packed[last], [.. packed.Take(last)], 1) : null;
    }

    private MassTable? Convolve(Term[] terms)
    {
        // Each weight of its own multiplies the sums that occur, until they fill the whole range.
        double distinctSums = terms.Aggregate(1.0, (product, term) => product * Math.Min(term.Law.SupportSize, 8));
        if (Math.Min(distinctSums, Window.Of(terms, 0, 1).Width) * terms.Length > MaxWork)
        {
            return null;
        }

        var sum = new MassTable { [0] = 1 };
        foreach (var term in terms.OrderBy(term => term.Count))
        {
            sum = Combine(sum, Power(term, Merge.Add), Merge.Add);
            if (sum is null)
            {
                return null;
            }
        }

        return sum;
    }

    private MassTable? Power(Term term, Merge merge)
    {
        if (term.Law.SupportSize > MaxWork / 8)
        {
            return null;
        }

        meter.Spend(term.Law.SupportSize * 4);
        double unit = merge == Merge.KeepGreatest ? Math.Exp(term.Law.LogPeak) : 1;
        var one = term.Law.Masses().ToDictionary(point => (long)term.X * point.Value, point => point.Mass / unit);
        return Repeat(one, term.Count, merge);
    }

    private MassTable? Repeat(MassTable one, long count, Merge merge)
    {
        if (count == 1)
        {
            return one;
        }

        var half = Repeat(one, count / 2, merge);
        var even = Combine(half, half, merge);
        return count % 2 == 0 ? even : Combine(even, one, merge);
    }

    private MassTable? Combine(MassTable? first, MassTable? second, Merge merge)
    {
        if (first is null || second is null)
        {
            return null;
        }

        work += (double)first.Count * second.Count;
        if (work > MaxWork)
        {
            return null;
        }

        var (outer, inner) = first.Count >= second.Count ? (first, second.ToArray()) : (second, first.ToArray());
        var result = new MassTable(outer.Count);
        foreach (var a in outer)
        {
            meter.Spend(2 * inner.Length);
            foreach (var b in inner)
            {
                double mass = a.Value * b.Value;
                if (mass > Negligible)
                {
                    result.TryGetValue(a.Key + b.Key, out double known);
                    result[a.Key + b.Key] = merge == Merge.KeepGreatest ? Math.Max(known, mass) : known + mass;
                }
            }
        }

        return result;
    }
}
