using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Laws;

/// <summary>With probability <c>Weight</c>, the value is Offset + Scale * (a draw from Law).</summary>
internal readonly record struct MixturePart(double Weight, Law Law, double Offset, double Scale)
{
    public double Mean => ValueOf(Law.Mean);

    /// <summary>Of a continuous mixture.</summary>
    public static double Density(MixturePart[] parts, double x)
    {
        double density = 0;
        foreach (var part in parts)
        {
            density += part.Weight / part.Scale * Math.Exp(part.Law.LogDensity((x - part.Offset) / part.Scale));
        }

        return density;
    }

    public double ValueOf(double draw) => Offset + Scale * draw;

    /// <summary>A part of this part's law, as a part of the whole.</summary>
    public MixturePart Containing(MixturePart inner) =>
        new(Weight * inner.Weight, inner.Law, ValueOf(inner.Offset), Scale * inner.Scale);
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
        this.parts = parts;
        this.table = table;
        Mean = parts.Sum(part => part.Weight * part.Mean);
        Variance = parts.Sum(part =>
            part.Weight * (part.Scale * part.Scale * part.Law.Variance + (part.Mean - Mean) * (part.Mean - Mean))
        );
        TransformCost = parts.Sum(part => part.Law.TransformCost + 3) + 2;
        if (table is not null)
        {
            Mode = table.Mode;
            LogPeak = table.LogPeak;
            Entropy = table.Entropy;
            return;
        }

        var offsets = Array.ConvertAll(parts, part => (DoubleDouble)part.Offset);
        var density = MixtureDensity.Create(
            parts,
            offsets,
            double.PositiveInfinity,
            new WorkMeter(CancellationToken.None)
        )!;
        (Mode, LogPeak) = density.FindPeak();
        Entropy = density.Entropy();
    }

    public override bool IsDiscrete => table is not null;

    public override double Mean { get; }

    public override double Variance { get; }

    public override double Entropy { get; }

    public override double Mode { get; }

    public override double LogPeak { get; }

    public override MixturePart[] Parts => parts;

    public override double FinestScale => IsDiscrete ? 1 : parts.Min(part => part.Scale * part.Law.FinestScale);

    /// <summary>Fisher information is convex, so a mixture has at most the mean of its parts'.</summary>
    public override Sensitivity Sensitivity =>
        Sensitivity.ShiftOnly(
            Variance
                * parts.Sum(part =>
                    part.Weight * part.Law.Sensitivity.Shift / (part.Scale * part.Scale * part.Law.Variance)
                )
        );

    public override int TransformCost { get; }

    public override bool IsSmooth => table is null;

    public override double SupportSize => table?.SupportSize ?? base.SupportSize;

    /// <summary>A rare wide part acts like a bounded variable of three of its deviations, and beyond that as a jump.</summary>
    public override double TailScale(bool upper)
    {
        return table?.TailScale(upper) ?? Math.Max(0, parts.Max(part => Distance(part) + Width(part)));

        double Distance(MixturePart part) => upper ? part.Mean - Mean : Mean - part.Mean;

        static double Width(MixturePart part) => part.Law is NormalLaw ? 3 * part.Scale : part.Scale;
    }

    public override double LongestJump(bool upper, double tail)
    {
        if (table is not null)
        {
            return 0;
        }

        var (low, high) = Range(tail);
        return Math.Max(0, upper ? high - Mean : Mean - low);
    }

    public override (double Low, double High) Range(double tail)
    {
        if (table is not null)
        {
            return table.Range(tail);
        }

        double low = parts.Min(part => part.ValueOf(part.Law.Range(tail).Low));
        double high = parts.Max(part => part.ValueOf(part.Law.Range(tail).High));
        return (low, high);
    }

    public override Complex LogTransform(double frequency)
    {
        Complex excess = 0;
        foreach (var part in parts)
        {
            var shift = new Complex(0, frequency * (part.Mean - Mean));
            excess += part.Weight * Elementary.Expm1(part.Law.LogTransform(frequency * part.Scale) + shift);
        }

        return Elementary.Log1p(excess);
    }

    /// <summary>The parts' own ceilings hold far out. Near zero only the slope bound sees that the parts cancel.</summary>
    public override double LogTransformCeiling(double from, double to)
    {
        double byParts = parts.Sum(part =>
            part.Weight * Math.Exp(part.Law.LogTransformCeiling(from * part.Scale, to * part.Scale))
        );
        return Math.Log(Math.Min(byParts, ModulusCeilingBySlope(from, to)));
    }

    public override double LogDensity(double x) => table?.LogDensity(x) ?? Math.Log(MixturePart.Density(parts, x));

    public override double[] Knots() => table?.Knots() ?? Points.Ascending(PartKnots().Append(Mode));

    public override IEnumerable<(long Value, double Mass)> Masses() => table?.Masses() ?? [];

    private double[] PartKnots() => Points.Ascending(parts.SelectMany(part => part.Law.Knots().Select(part.ValueOf)));
}
