using Leakage.Engine;
using Leakage.Studies.Common;

namespace Leakage.Studies.Model;

/// <summary>The members of Leakage.Reveals, with its numbers. Each tells at least as much as those before it. Ledgers store the names.</summary>
internal enum Revealed
{
    Sum = 0,
    Variance = 1,
    Histogram = 2,
}

/// <summary>An [OutputNoise].</summary>
internal sealed record NoiseModel(NoiseFamily Family, double StdDev, int Draws)
{
    /// <summary>As it is written in the source.</summary>
    public string ToAttribute()
    {
        string draws = Draws == 1 ? "" : FormattableString.Invariant($", Draws = {Draws}");
        return $"[OutputNoise(Noise.{Family}, StdDev = {Words.Number(StdDev, 15)}{draws})]";
    }
}

/// <summary>What an execution opens.</summary>
/// <param name="Reveals">The statistic.</param>
/// <param name="Noise">What is added to it, in the result's unit.</param>
/// <param name="IsAverage">Whether the result is the sum over the number of people, which matters only to noise.</param>
internal sealed record OutputModel(Revealed Reveals, NoiseModel? Noise = null, bool IsAverage = false)
{
    public static OutputModel Sum { get; } = new(Revealed.Sum);

    /// <summary>Whether a histogram's result is shown to be the counts. Noise on a median or a maximum hides far less.</summary>
    public bool IsCounts { get; init; }

    /// <param name="resultScale">What one unit of the engine's weighted sum is worth in the result.</param>
    public Output ToOutput(double resultScale = 1)
    {
        var output = Reveals switch
        {
            Revealed.Sum => Output.Sum,
            Revealed.Variance => Output.Variance,
            _ => Output.Histogram,
        };
        if (Noise is null)
        {
            return output;
        }

        var noisy = output.WithNoise(Noise.Family, Noise.StdDev, Noise.Draws);
        if (Reveals == Revealed.Sum)
        {
            return noisy.InUnitOf(resultScale);
        }

        return IsCounts ? noisy : noisy.WithNoiseOnFunction();
    }
}

internal static class RevealedExtensions
{
    /// <summary>As reports and messages name it.</summary>
    public static string Label(this Revealed revealed) =>
        revealed switch
        {
            Revealed.Sum => "sum",
            Revealed.Variance => "variance",
            _ => "histogram",
        };

    public static Revealed OrMore(this Revealed one, Revealed other) => one > other ? one : other;
}
