using Leakage.Engine.Numerics;

namespace Leakage.Engine;

/// <summary>A loss in bits, and an interval that holds the truth.</summary>
internal readonly record struct LossEstimate(double Bits, double Lower, double Upper, LossMethod Method)
{
    public bool IsExact => Method != LossMethod.Bounds;

    public double Width => Upper - Lower;

    /// <summary>What can be held against a budget: the figure itself where it is exact to its tolerance.</summary>
    public double AtLeast => Method == LossMethod.Bounds ? Lower : Bits;

    /// <inheritdoc cref="AtLeast"/>
    public double AtMost => Method == LossMethod.Bounds ? Upper : Bits;

    public static LossEstimate Exactly(double bits, LossMethod method = LossMethod.ClosedForm) =>
        new(bits, bits, bits, method);

    public static LossEstimate Around(double bits, double error, LossMethod method) =>
        new(Math.Max(0, bits), Math.Max(0, bits - error), Math.Max(0, bits) + error, method);

    public static LossEstimate Between(double lower, double guess, double upper)
    {
        lower = Math.Min(lower, upper);
        return new(Elementary.Clamp(guess, lower, upper), lower, upper, LossMethod.Bounds);
    }

    /// <summary>The greater of two losses.</summary>
    public static LossEstimate Worse(LossEstimate a, LossEstimate b)
    {
        var (high, low) = a.Bits >= b.Bits ? (a, b) : (b, a);
        var method = low.AtMost > high.AtMost ? LossMethod.Bounds : high.Method;
        return new(high.Bits, Math.Max(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper), method);
    }

    /// <summary>The same bounds, narrowed by two more that are known to hold.</summary>
    public LossEstimate Within(double lower, double upper) =>
        Between(Math.Max(Lower, lower), Bits, Math.Min(Upper, upper));

    public LossEstimate CappedAt(double ceiling) =>
        new(Math.Min(Bits, ceiling), Math.Min(Lower, ceiling), Math.Min(Upper, ceiling), Method);
}
