using System.Numerics;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// Convolves one output person by person. For a few people with many different weights and few values, such as votes
/// with survey weights, that is far cheaper than a transform for each weight.
/// </summary>
internal static class DirectSum
{
    private const int MaxValues = 32;
    private const double MaxCost = 4e6;

    /// <summary>Less than it costs to set up a few transforms.</summary>
    private const double SmallCost = 4e3;
    private const int MaxPeoplePerTerm = 8;

    /// <summary>Whether this is cheaper than transforms.</summary>
    public static bool Suits(IReadOnlyList<Term> terms)
    {
        if (
            terms.Count <= 2
            || terms.Any(term => term.Law.SupportSize > MaxValues || term.Law.Range(Law.NegligibleTail).Low > 0)
        )
        {
            return false;
        }

        bool hasManyWeights = terms.Count > 4 && terms.Sum(term => term.Count) <= MaxPeoplePerTerm * terms.Count;
        return Cost(terms) <= (hasManyWeights ? MaxCost : SmallCost);
    }

    /// <summary>The number of integers from the least possible sum to the greatest.</summary>
    public static double Span(IEnumerable<Term> terms) =>
        1 + terms.Sum(term => term.Count * Math.Abs(term.X) * term.Law.Range(Law.NegligibleTail).High);

    /// <summary>The operations that <see cref="Convolve"/> takes; a vector instruction does many.</summary>
    private static double Cost(IReadOnlyList<Term> terms) =>
        Span(terms) * terms.Sum(term => term.Count * term.Law.SupportSize) / 128;

    /// <summary>On a grid of at least <see cref="Span"/> cells.</summary>
    public static MassGrid Convolve(IReadOnlyList<Term> spectators, Term? target, int cells, WorkMeter meter)
    {
        meter.Spend(cells / 4.0);
        double[] masses = new double[cells];
        masses[0] = 1;
        int used = 1;
        foreach (var term in spectators.OrderBy(term => Math.Abs(term.X)))
        {
            used = Add(masses, used, term, meter);
        }

        if (target is not { } own)
        {
            return new MassGrid([cells], masses, []);
        }

        double[] changes = [.. masses];
        Add(changes, used, own, meter);
        Kernels.AddScaled(changes, -1, masses, used);
        return new MassGrid([cells], masses, changes);
    }

    /// <summary>Adds a term's draws to a sum that fills the first <paramref name="used"/> cells. Returns how many it then fills.</summary>
    private static int Add(double[] sum, int used, Term term, WorkMeter meter)
    {
        // A negative weight mirrors the law; where the sum starts changes no loss.
        var points = term.Law.Masses().ToList();
        long origin = term.X > 0 ? 0 : points[points.Count - 1].Value;
        int[] shifts = [.. points.Select(point => (int)(term.X * (point.Value - origin)))];
        double[] masses = [.. points.Select(point => point.Mass)];
        for (long person = 0; person < term.Count; person++)
        {
            used += shifts.Max();
            meter.Spend(used * (masses.Length / 64.0));
            AddOne(sum, used, shifts, masses);
        }

        return used;
    }

    /// <summary>From the top down, so that every cell is read before it is overwritten.</summary>
    private static void AddOne(double[] sum, int used, int[] shifts, double[] masses)
    {
        int width = Vector<double>.Count;
        int end = used;
        while (end > 0)
        {
            if (TryAddVector(sum, end - width, shifts, masses))
            {
                end -= width;
                continue;
            }

            end--;
            double total = 0;
            for (int k = 0; k < shifts.Length; k++)
            {
                total += end >= shifts[k] ? masses[k] * sum[end - shifts[k]] : 0;
            }

            sum[end] = total;
        }
    }

    /// <summary>False where a shift would read cells on both sides of the array's start.</summary>
    private static bool TryAddVector(double[] sum, int start, int[] shifts, double[] masses)
    {
        var total = Vector<double>.Zero;
        for (int k = 0; k < shifts.Length; k++)
        {
            int from = start - shifts[k];
            if (from >= 0)
            {
                total += new Vector<double>(masses[k]) * new Vector<double>(sum, from);
            }
            else if (from > -Vector<double>.Count || start < 0)
            {
                return false;
            }
        }

        total.CopyTo(sum, start);
        return true;
    }
}
