using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>Splits tables and mixtures into a law, a shift and a scale.</summary>
internal static class Shapes
{
    public const double MaxMixedValues = 2e6;

    /// <summary>A discrete mixture with no more values than this is cheaper as a plain table.</summary>
    private const int SmallTable = 64;

    /// <summary>From integer values with relative masses.</summary>
    public static Input Of(IEnumerable<(long Value, double Mass)> points)
    {
        var masses = new Dictionary<long, double>();
        foreach (var (value, mass) in points.Where(point => point.Mass > 0))
        {
            masses.TryGetValue(value, out double known);
            masses[value] = known + mass;
        }

        long[] values = [.. masses.Keys];
        Array.Sort(values);
        double spacing = values.Aggregate(0.0, (divisor, value) => Elementary.Gcd(divisor, value - values[0])),
            total = values.Sum(value => masses[value]);
        return values.Length == 1
            ? new Input(null, values[0], 1)
            : new Input(
                new CategoricalLaw(
                    [.. values.Select(value => (value - values[0]) / spacing)],
                    [.. values.Select(value => masses[value] / total)]
                ),
                values[0],
                spacing
            );
    }

    /// <summary>From inputs of one kind, with weights that add up to 1.</summary>
    public static Input Mix((double Weight, Input Input)[] parts)
    {
        var frame = parts[0].Input;
        if (frame.IsDiscrete)
        {
            frame = Of(
                parts.SelectMany(part => Values(part.Input).Select(point => (point.Value, part.Weight * point.Mass)))
            );
            if (frame.Law is not { SupportSize: > SmallTable })
            {
                return frame;
            }
        }

        // A constant is any law with no spread.
        MixturePart[] shapes =
        [
            .. parts.Select(part => new MixturePart(
                part.Weight,
                part.Input.Law ?? CategoricalLaw.Coin,
                (part.Input.Offset - frame.Offset) / frame.Scale,
                part.Input.Law is null ? 0 : part.Input.Scale / frame.Scale
            )),
        ];
        return new Input(
            new MixtureLaw(shapes, frame.IsDiscrete ? (CategoricalLaw?)frame.Law : null),
            frame.Offset,
            frame.Scale,
            frame.Resolution
        );
    }

    /// <summary>A discrete input's own values, in ascending order.</summary>
    public static IEnumerable<(long Value, double Mass)> Values(Input input) =>
        (input.Law?.Masses() ?? [(0, 1)]).Select(point =>
            ((long)input.Offset + (long)input.Scale * point.Value, point.Mass)
        );
}
