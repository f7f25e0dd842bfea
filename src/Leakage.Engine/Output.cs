using Leakage.Engine.Outputs;

namespace Leakage.Engine;

/// <summary>What one execution opens.</summary>
/// <example><code>double bits = Loss.From(Output.Variance, Input.Uniform(1, 5), participants: 10).Bits;</code></example>
public sealed class Output
{
    private const int MaxDraws = 1_000_000_000;

    private Output(Statistic statistic, AddedNoise? noise)
    {
        Statistic = statistic;
        Noise = noise;
    }

    /// <summary>The weighted sum, and so the average.</summary>
    public static Output Sum { get; } = new(Statistic.Sum, noise: null);

    /// <summary>The sum and the sum of squares, and so any mean, variance or standard deviation.</summary>
    public static Output Variance { get; } = new(Statistic.Variance, noise: null);

    /// <summary>How many gave each value of a discrete input, and so anything that ignores who gave what.</summary>
    public static Output Histogram { get; } = new(Statistic.Histogram, noise: null);

    internal Statistic Statistic { get; }

    internal AddedNoise? Noise { get; }

    /// <summary>The result, to which the noise is added, is the weighted sum times this.</summary>
    internal double ResultScale { get; private init; } = 1;

    /// <summary>Whether the noise is on something computed from the statistic, such as a median, and not on each count.</summary>
    internal bool HasNoiseOnFunction { get; private init; }

    internal bool IsPlainSum => Statistic == Statistic.Sum && Noise is null;

    internal bool IsSum => Statistic == Statistic.Sum;

    internal bool HasNoise => Noise is not null;

    internal bool IsHistogram => Statistic == Statistic.Histogram;

    internal bool HasIntegerNoise => Noise?.Family == NoiseFamily.DiscreteLaplace;

    /// <summary>The same output with fresh noise added to it, or to each count of a histogram.</summary>
    /// <param name="family">The distribution of the noise.</param>
    /// <param name="stdDev">Its standard deviation, in the unit of the weighted sum. For an average of n, that is n times the average's.</param>
    /// <param name="draws">How many times the result is opened, each time with new noise.</param>
    public Output WithNoise(NoiseFamily family, double stdDev, int draws = 1)
    {
        bool isKnown = family is NoiseFamily.Normal or NoiseFamily.Laplace or NoiseFamily.DiscreteLaplace;
        Guard.InRange(family, isKnown, "Normal, Laplace or DiscreteLaplace");
        Guard.InRange(stdDev, stdDev is >= 1e-30 and <= 1e30, "a positive number, from 1e-30 to 1e30");
        Guard.InRange(draws, draws is >= 1 and <= MaxDraws, "from 1 to 1,000,000,000");
        return new Output(Statistic, new AddedNoise(family, stdDev, draws));
    }

    internal Output WithNoiseOnFunction() => new(Statistic, Noise) { HasNoiseOnFunction = true };

    internal Output InUnitOf(double resultScale) => new(Statistic, Noise) { ResultScale = resultScale };

    /// <summary>The output without noise that tells at least what each of these does.</summary>
    internal static Output MostTelling(IEnumerable<Output> outputs) =>
        outputs.Select(output => output.Statistic).DefaultIfEmpty().Max() switch
        {
            Statistic.Sum => Sum,
            Statistic.Variance => Variance,
            _ => Histogram,
        };
}
