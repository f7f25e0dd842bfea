using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>Exact convolution over only the values that occur, for integer sums that leave most of a grid empty.</summary>
internal sealed class SparseSum(WorkMeter meter)
{
    private const double MaxWork = 1.2e7;
    private const double Negligible = 1e-17;

    private double work;

    public static double EntropyBits(Dictionary<long, double> masses) =>
        masses.Values.Sum(Elementary.Surprise) / Elementary.Ln2;

    /// <summary>Packs several outputs into one integer, as digits; null if that overflows.</summary>
    public static Term[]? Flatten(IReadOnlyList<Term> terms, int dimensions)
    {
        double[] weights = new double[terms.Count];
        double place = 1;
        for (int axis = 0; axis < dimensions; axis++)
        {
            double span = 1;
            for (int i = 0; i < terms.Count; i++)
            {
                weights[i] += place * terms[i][axis];
                span += Math.Abs(terms[i][axis]) * terms[i].Count * terms[i].Law.Range(1e-18).High;
            }

            place *= span;
        }

        return place < Elementary.MaxExactInteger
            ? [.. terms.Select((term, i) => new Term(term.Law, term.Count, weights[i]))]
            : null;
    }

    /// <summary>The masses of a one-dimensional sum; null past the work limit.</summary>
    public Dictionary<long, double>? Convolve(IEnumerable<Term> terms, Dictionary<long, double>? start = null)
    {
        var sum = start ?? new Dictionary<long, double> { [0] = 1 };
        foreach (var term in terms)
        {
            if (Power(term, greatest: false) is not { } power || Combine(sum, power, greatest: false) is not { } next)
            {
                return null;
            }

            sum = next;
        }

        return sum;
    }

    /// <summary>
    /// The masses of one term's sum. With <paramref name="greatest"/>: for each sum, the mass of the likeliest values
    /// that give it, relative to the likeliest of all.
    /// </summary>
    public Dictionary<long, double>? Power(Term term, bool greatest)
    {
        if (term.Law.SupportSize > MaxWork / 8)
        {
            return null;
        }

        meter.Spend(term.Law.SupportSize * 4);
        double unit = greatest ? Math.Exp(term.Law.LogPeak) : 1;
        var one = term.Law.Masses().ToDictionary(point => (long)term.X * point.Value, point => point.Mass / unit);
        var power = one;
        for (
            int bit = (int)Math.Log(Elementary.NextPowerOfTwo(term.Count + 1.0) * 0.75, 2) - 1;
            bit >= 0 && power is not null;
            bit--
        )
        {
            power = Combine(power, power, greatest);
            power = power is not null && (term.Count >> bit & 1) == 1 ? Combine(power, one, greatest) : power;
        }

        return power;
    }

    /// <summary>Convolution, or with <paramref name="greatest"/> the same with a maximum in place of the sum.</summary>
    public Dictionary<long, double>? Combine(
        Dictionary<long, double> first,
        Dictionary<long, double> second,
        bool greatest
    )
    {
        work += (double)first.Count * second.Count;
        if (work > MaxWork)
        {
            return null;
        }

        var (outer, inner) = first.Count >= second.Count ? (first, second.ToArray()) : (second, first.ToArray());
        var result = new Dictionary<long, double>(outer.Count);
        foreach (var a in outer)
        {
            meter.Spend(2 * inner.Length);
            foreach (var b in inner)
            {
                double mass = a.Value * b.Value;
                if (mass > Negligible)
                {
                    result.TryGetValue(a.Key + b.Key, out double known);
                    result[a.Key + b.Key] = greatest ? Math.Max(known, mass) : known + mass;
                }
            }
        }

        return result;
    }
}
