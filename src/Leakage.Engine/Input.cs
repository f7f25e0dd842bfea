using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine;

/// <summary>The distribution of one person's private input, as the attacker knows it before anything is revealed.</summary>
public sealed class Input
{
    private const long MaxValue = 1_000_000_000_000_000;

    internal Input(Law? law, double offset, double scale, double resolution = 1)
    {
        Law = law;
        Offset = offset;
        Scale = scale;
        Resolution = resolution;
    }

    /// <summary>Whether the values are integers. One sum cannot mix discrete and continuous inputs.</summary>
    public bool IsDiscrete => Law?.IsDiscrete ?? true;

    /// <summary>The value is Offset + Scale * (a draw from Law), or just Offset where there is no law.</summary>
    internal Law? Law { get; }

    /// <summary>Whether there is only one value, and so nothing to lose.</summary>
    internal bool IsConstant => Law is null;

    /// <summary>How many values are not negligible; infinite for a continuous input.</summary>
    internal double ValueCount => Law?.SupportSize ?? 1;

    internal double Offset { get; }

    internal double Scale { get; }

    internal double Resolution { get; }

    /// <summary>How many independent values each person gives, each with this distribution.</summary>
    internal int Dimensions { get; private init; } = 1;

    /// <summary>How it was made: one term, or several for a mixture.</summary>
    internal IReadOnlyList<InputTerm> Definition { get; private init; } = [];

    /// <summary>Every integer from <paramref name="min"/> to <paramref name="max"/>, both included, is equally likely.</summary>
    public static Input Uniform(long min, long max)
    {
        Guard.InRange(min, min is >= -MaxValue and <= MaxValue, "from -1e15 to 1e15");
        Guard.InRange(max, max >= min && max <= MaxValue, "no less than the minimum, and at most 1e15");
        Law? law = (max - min) switch
        {
            0 => null,
            1 => CategoricalLaw.Coin,
            _ => new UniformLaw(max - min + 1),
        };
        return new Input(law, min, 1).MadeBy(nameof(Uniform), min, max);
    }

    /// <summary>A count with mean <paramref name="lambda"/>.</summary>
    public static Input Poisson(double lambda)
    {
        Guard.InRange(lambda, lambda is >= 1e-12 and <= 1e12, "a positive number, from 1e-12 to 1e12");
        return new Input(new PoissonLaw(lambda), 0, 1).MadeBy(nameof(Poisson), lambda);
    }

    /// <summary>A vote: 1 with probability <paramref name="p"/>, otherwise 0.</summary>
    public static Input Bernoulli(double p)
    {
        Guard.InRange(p, p is >= 0 and <= 1, "a probability, from 0 to 1");
        return Standardisation.OfTable([(0, 1 - p), (1, p)]).MadeBy(nameof(Bernoulli), p);
    }

    /// <summary>One of <paramref name="values"/>, with the matching entry of <paramref name="probabilities"/>.</summary>
    public static Input Categorical(IReadOnlyList<long> values, IReadOnlyList<double> probabilities)
    {
        Guard.That(
            Guard.NotNull(values).Count > 0 && values.All(value => value is >= -MaxValue and <= MaxValue),
            "Must hold at least one value, each from -1e15 to 1e15.",
            nameof(values)
        );
        Guard.That(values.Distinct().Count() == values.Count, "Must not hold a value twice.", nameof(values));
        Guard.That(
            Guard.NotNull(probabilities).Count == values.Count,
            "Must have one entry for each value.",
            nameof(probabilities)
        );
        Guard.That(
            probabilities.All(p => p >= 0) && Math.Abs(probabilities.Sum() - 1) <= 1e-6,
            "Must not be negative, and must add up to 1.",
            nameof(probabilities)
        );
        var table = Standardisation.OfTable(values.Select((value, i) => (value, probabilities[i])));
        return table.MadeBy(nameof(Categorical), [.. values.Select(value => (double)value), .. probabilities]);
    }

    /// <summary>A bell curve. The mean matters only in a mixture.</summary>
    public static Input Normal(double mean, double stdDev) =>
        new Input(NormalLaw.Standard, Guard.Finite(mean), Guard.Positive(stdDev)).MadeBy(nameof(Normal), mean, stdDev);

    /// <summary>A value whose natural logarithm is normal with mean <paramref name="mu"/> and variance <paramref name="sigmaSquared"/>.</summary>
    public static Input LogNormal(double mu, double sigmaSquared)
    {
        Guard.InRange(
            sigmaSquared,
            sigmaSquared is >= 1e-8 and <= 25,
            "positive, and give the logarithm a variance from 1e-8 to 25"
        );
        Guard.InRange(mu, Math.Abs(mu) <= 200, "a number from -200 to 200");
        return new Input(new LogNormalLaw(sigmaSquared), 0, Math.Exp(mu)).MadeBy(nameof(LogNormal), mu, sigmaSquared);
    }

    /// <summary>The log-normal whose values have this mean and standard deviation.</summary>
    public static Input LogNormalFromMoments(double mean, double stdDev)
    {
        var (mu, sigmaSquared) = LogMoments(mean, stdDev);
        return LogNormal(mu, sigmaSquared);
    }

    /// <summary>Each person draws from one of <paramref name="parts"/>, chosen by relative weight; the attacker does not know which.</summary>
    public static Input Mixture(params (double Weight, Input Input)[] parts)
    {
        Guard.That(
            Guard.NotNull(parts).Length > 0
                && parts.All(part => part.Input is not null && part.Weight is >= 1e-100 and <= 1e100),
            "Must hold at least one input, each with a positive weight.",
            nameof(parts)
        );
        Guard.That(
            parts.All(part => part.Input.IsDiscrete == parts[0].Input.IsDiscrete),
            "Must be all discrete or all continuous.",
            nameof(parts)
        );
        Guard.That(
            parts.All(part => part.Input.Dimensions == 1),
            "Must be single values; give the mixture its dimensions afterwards.",
            nameof(parts)
        );
        Guard.That(
            parts.All(part => part.Input.Resolution == parts[0].Input.Resolution),
            "Must all have the same resolution.",
            nameof(parts)
        );
        Guard.That(
            !parts[0].Input.IsDiscrete
                || parts.Sum(part => part.Input.Law?.SupportSize ?? 1) <= Standardisation.MaxMixedValues,
            "Must have at most 2,000,000 discrete values between them.",
            nameof(parts)
        );
        if (parts.Length == 1)
        {
            return parts[0].Input;
        }

        double total = parts.Sum(part => part.Weight);
        var mixture = Standardisation.OfMixture([.. parts.Select(part => (part.Weight / total, part.Input))]);
        var terms = parts.SelectMany(part =>
            part.Input.Definition.Select(term => term with { Weight = term.Weight * part.Weight / total })
        );
        return mixture.DefinedAs([.. terms]);
    }

    /// <summary>
    /// The same input with the smallest difference that matters, in its own unit; 1 by default. This fixes the prior of a
    /// continuous input, and so what a percentage means. It changes no loss in bits, and nothing about a discrete input.
    /// </summary>
    public Input WithResolution(double resolution)
    {
        Guard.Positive(resolution);
        return IsDiscrete ? this : With(resolution, Dimensions);
    }

    /// <summary>
    /// A vector of independent coordinates with this distribution, which executions sum one by one. The prior and every
    /// loss are those of the whole vector.
    /// </summary>
    public Input WithDimensions(int dimensions)
    {
        Guard.InRange(dimensions, dimensions is >= 1 and <= 1_000_000_000, "from 1 to 1,000,000,000");
        return With(Resolution, dimensions);
    }

    /// <summary>The entropy of one input before anything is revealed. A coarse resolution can make it negative.</summary>
    public double PriorBits(LossMetric metric = LossMetric.Shannon)
    {
        Attack.Checked(metric);
        double logScale = IsDiscrete ? 0 : Math.Log(Scale / Resolution);
        return Law is null ? 0 : Dimensions * (Law.PriorNats(metric) + logScale) / Elementary.Ln2;
    }

    internal static (double Mu, double SigmaSquared) LogMoments(double mean, double stdDev)
    {
        Guard.InRange(mean, mean is >= 1e-60 and <= 1e60, "a positive number, from 1e-60 to 1e60");
        double spread = stdDev / mean;
        Guard.InRange(
            stdDev,
            spread is >= 2e-4 and <= 2e5,
            "positive, and give a deviation of 0.0002 to 200,000 times the mean"
        );
        double sigmaSquared = Elementary.Log1p(spread * spread);
        return (Math.Log(mean) - sigmaSquared / 2, sigmaSquared);
    }

    private Input With(double resolution, int dimensions) =>
        new(Law, Offset, Scale, resolution) { Definition = Definition, Dimensions = dimensions };

    private Input MadeBy(string factory, params double[] arguments) =>
        DefinedAs([new InputTerm(factory, arguments, Weight: 1)]);

    private Input DefinedAs(IReadOnlyList<InputTerm> terms) =>
        new(Law, Offset, Scale, Resolution) { Definition = terms };
}
