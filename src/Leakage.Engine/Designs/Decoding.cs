using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>
/// Decides whether the outputs give an integer input away because no two of its values can lead to the same outputs.
/// It lists the outputs that can occur, so no probability and no rounding enters the answer.
/// </summary>
internal static class Decoding
{
    /// <summary>Null if the input is not given away, or if listing takes more than <paramref name="maxWork"/> operations.</summary>
    public static Recipe? FindRecipe(Design design, int target, double maxWork, WorkMeter meter)
    {
        // Two like people could swap their inputs, and a count can take any value.
        bool canBeListed = Array.TrueForAll(design.Groups, group =>
            group.Law is not PoissonLaw && group.Size * group.Law.SupportSize <= maxWork
        );
        if (design.Groups[target].Size > 1 || !canBeListed || PlaceValues(design) is not { } places)
        {
            return null;
        }

        var outputs = new HashSet<long> { 0 };
        double work = 0;
        foreach (int index in Enumerable.Range(0, design.Groups.Length).OrderBy(index => index == target))
        {
            var group = design.Groups[index];
            long weight = (long)(group.Gain * design.ColumnOf(index).Dot(places));
            long[] steps = [.. group.Law.Masses().Select(point => weight * point.Value)];
            for (long person = 0; person < group.Size; person++)
            {
                double pairs = (double)outputs.Count * steps.Length;
                work += pairs;
                if (work > maxWork)
                {
                    return null;
                }

                meter.Spend(pairs);
                outputs = [.. outputs.SelectMany(output => steps.Select(step => output + step))];
                if (index == target && outputs.Count < pairs)
                {
                    return null;
                }
            }
        }

        var terms = places.Select((place, row) => (row, new Rational((long)place, 1)));
        return Recipe.Of(terms) with { Decoding = true };
    }

    /// <summary>What packs all outputs into one integer, as its digits. Null if that overflows.</summary>
    private static double[]? PlaceValues(Design design)
    {
        double[] spans = new double[design.Rows];
        foreach (var group in design.Groups)
        {
            var column = design.Columns[group.Column];
            double reach = group.Size * Math.Abs(group.Gain) * group.Law.Range(Law.NegligibleTail).High;
            for (int entry = 0; entry < column.Rows.Length; entry++)
            {
                spans[column.Rows[entry]] += reach * Math.Abs(column.Values[entry]);
            }
        }

        double[] places = new double[design.Rows];
        double place = 1;
        for (int row = 0; row < places.Length; row++)
        {
            places[row] = place;
            place *= spans[row] + 1;
        }

        return place < Elementary.MaxExactInteger ? places : null;
    }
}
