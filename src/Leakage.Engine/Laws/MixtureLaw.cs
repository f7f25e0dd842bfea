using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>With probability <c>Weight</c>, the value is Offset + Scale * (a draw from Law).</summary>
internal readonly record struct MixturePart(double Weight, Law Law, double Offset, double Scale)
{
    public double Mean => Offset + Scale * Law.Mean;
}

/// <summary>
/// A mixture is one law like any other, so the identities of its members are never enumerated. A discrete one brings
/// a table of its masses; its transform still comes from the parts, which is far cheaper.
/// </summary>
internal sealed class MixtureLaw : Law
{
    private readonly MixturePart[] parts;
    private readonly CategoricalLaw? table;

    public MixtureLaw(MixturePart[] parts, CategoricalLaw? table)
        : base(
            string.Concat(parts.Select(part => $"{KeyOf('M', part.Weight, part.Offset, part.Scale)}({part.Law.Key})"))
        )
    {
        (this.parts, this.table) = (parts, table);
        Mean = parts.Sum(part => part.Weight * part.Mean);
        Variance = parts.Sum(part =>
            part.Weight * (part.Scale * part.Scale * part.Law.Variance + (part.Mean - Mean) * (part.Mean - Mean))
        );
        Cost = parts.Sum(part => part.Law.Cost + 3) + 2;
        Mode = table?.Mode ?? Calculus.Maximise(LogDensity, PartKnots(), 1, 60).At;
        Entropy = table?.Entropy
            ?? Calculus.Integrate(x => Elementary.Surprise(Math.Exp(LogDensity(x))), PartKnots(), 1e-9, 1e-9);
    }

    public override bool IsDiscrete => table is not null;

    public override double Mean { get; }

    public override double Variance { get; }

    public override double Entropy { get; }

    public override double Mode { get; }

    public override int Cost { get; }

    public override bool IsSmooth => table is null;

    public override double SupportSize => table?.SupportSize ?? base.SupportSize;

    /// <summary>A rare wide part acts like a bounded variable of three of its deviations, and beyond that as a jump.</summary>
    public override double TailScale(bool upper) =>
        table?.TailScale(upper)
        ?? parts.Max(part =>
            Math.Max(
                0,
                (upper ? part.Mean - Mean : Mean - part.Mean) + (part.Law is NormalLaw ? 3 * part.Scale : part.Scale)
            )
        );

    public override double Jump(bool upper, double tail) =>
        table is not null ? 0 : Math.Max(0, upper ? Range(tail).High - Mean : Mean - Range(tail).Low);

    public override (double Low, double High) Range(double tail) =>
        table?.Range(tail)
        ?? (
            parts.Min(part => part.Offset + part.Scale * part.Law.Range(tail).Low),
            parts.Max(part => part.Offset + part.Scale * part.Law.Range(tail).High)
        );

    public override Complex LogTransform(double frequency)
    {
        Complex excess = 0;
        foreach (var part in parts)
        {
            excess +=
                part.Weight
                * Elementary.Expm1(
                    part.Law.LogTransform(frequency * part.Scale) + new Complex(0, frequency * (part.Mean - Mean))
                );
        }

        return Elementary.Log1p(excess);
    }

    /// <summary>The parts' own ceilings hold far out. Near zero only the slope bound sees that the parts cancel.</summary>
    public override double LogTransformCeiling(double from, double to)
    {
        double byParts = parts.Sum(part =>
            part.Weight * Math.Exp(part.Law.LogTransformCeiling(from * part.Scale, to * part.Scale))
        );
        double slack = (to - from) / 2 * Math.Sqrt(Variance);
        return Math.Log(slack >= 1 ? byParts : Math.Min(byParts, Math.Exp(LogTransform((from + to) / 2).Real) + slack));
    }

    public override double LogDensity(double x)
    {
        if (table is not null)
        {
            return table.LogDensity(x);
        }

        double density = 0;
        foreach (var part in parts)
        {
            density += part.Weight / part.Scale * Math.Exp(part.Law.LogDensity((x - part.Offset) / part.Scale));
        }

        return Math.Log(density);
    }

    public override double[] Knots() => table?.Knots() ?? Calculus.Ascending(PartKnots().Append(Mode));

    public override IEnumerable<(long Value, double Mass)> Masses() => table?.Masses() ?? [];

    private double[] PartKnots() =>
        Calculus.Ascending(parts.SelectMany(part => part.Law.Knots().Select(x => part.Offset + part.Scale * x)));
}
