using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>Splits tables and mixtures into a law, a shift and a scale.</summary>
internal static class Standardisation
{
    public const double MaxMixedValues = 2e6;

    /// <summary>A discrete mixture with no more values than this is cheaper as a plain table.</summary>
    private const int SmallTable = 64;

    /// <summary>From integer values with relative masses.</summary>
    public static Input OfTable(IEnumerable<(long Value, double Mass)> points)
    {
        var masses = new Dictionary<long, double>();
        foreach (var (value, mass) in points.Where(point => point.Mass > 0))
        {
            masses.TryGetValue(value, out double known);
            masses[value] = known + mass;
        }

        long[] values = [.. masses.Keys];
        Array.Sort(values);
        long least = values[0];
        if (values.Length == 1)
        {
            return new Input(null, least, 1);
        }

        double spacing = Elementary.Gcd(values.Select(value => (double)(value - least)));
        double total = values.Sum(value => masses[value]);
        double[] steps = Array.ConvertAll(values, value => (value - least) / spacing);
        return new Input(
            new CategoricalLaw(steps, Array.ConvertAll(values, value => masses[value] / total)),
            least,
            spacing
        );
    }

    /// <summary>From inputs of one kind, with weights that add up to 1.</summary>
    public static Input OfMixture((double Weight, Input Input)[] parts)
    {
        if (!parts[0].Input.IsDiscrete)
        {
            // Offsets from the part nearest to 0 lose no digits that they had.
            var frame = parts.OrderBy(part => Math.Abs(part.Input.Offset)).First().Input;
            return InFrameOf(frame, parts, table: null);
        }

        var merged = OfTable(parts.SelectMany(part => WeightedValues(part.Input, part.Weight)));
        return merged.Law is CategoricalLaw { SupportSize: > SmallTable } table
            ? InFrameOf(merged, parts, table)
            : merged;
    }

    /// <summary>The mixture with the shift and scale of <paramref name="frame"/>.</summary>
    private static Input InFrameOf(Input frame, (double Weight, Input Input)[] parts, CategoricalLaw? table)
    {
        var nested = parts.Select(part => ToPart(part.Weight, part.Input));
        var law = new MixtureLaw([.. nested.SelectMany(part => part.Law.Parts.Select(part.Containing))], table);
        return new Input(law, frame.Offset, frame.Scale, frame.Resolution);

        MixturePart ToPart(double weight, Input input)
        {
            double offset = (input.Offset - frame.Offset) / frame.Scale;

            // A constant is any law with no spread.
            return input.Law is null
                ? new MixturePart(weight, CategoricalLaw.Coin, offset, Scale: 0)
                : new MixturePart(weight, input.Law, offset, input.Scale / frame.Scale);
        }
    }

    private static IEnumerable<(long Value, double Mass)> WeightedValues(Input input, double weight)
    {
        var masses = input.Law?.Masses() ?? [(0, 1)];
        return masses.Select(point => ((long)input.Offset + (long)input.Scale * point.Value, weight * point.Mass));
    }
}
