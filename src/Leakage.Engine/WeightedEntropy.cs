using Leakage.Engine.Sums;

namespace Leakage.Engine;

/// <summary>
/// The entropy that a discrete target keeps after one sum, in bits, as Ah-Fat and Huth (2017) define it. The attacker's own
/// input subtracts out of a sum, so none of the three depends on it, and none takes it.
/// </summary>
public static class WeightedEntropy
{
    /// <summary>The joint weighted average entropy: what is kept on average by a target whose input is <paramref name="value"/>.</summary>
    /// <param name="input">The distribution of the target's input and of each spectator's.</param>
    /// <param name="spectators">The other participants, less the attacker's.</param>
    /// <param name="value">The target's input.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <exception cref="NotSupportedException">The sum has more than two million likely values.</exception>
    public static double Jwae(
        Input input,
        long spectators,
        long value,
        CancellationToken cancellationToken = default
    ) => Twae(input, spectators, value, cancellationToken);

    /// <summary>The target's weighted average entropy: the average of <see cref="Jwae"/> over the attacker's inputs, and so equal to it.</summary>
    /// <inheritdoc cref="Jwae"/>
    public static double Twae(Input input, long spectators, long value, CancellationToken cancellationToken = default)
    {
        Check(input, spectators);
        Guard.That(input.Dimensions == 1, "Must be a single value.", nameof(input));
        double position = (value - input.Offset) / input.Scale;
        bool hasMass = input.Law is null ? position == 0 : input.Law.LogDensity(position) > -40;
        Guard.InRange(value, position == Math.Floor(position) && hasMass, "a value that the input can take");
        return input.Law is null
            ? 0
            : new KeptEntropy(input.Law, spectators, new WorkMeter(cancellationToken)).BitsAt((long)position);
    }

    /// <summary>The attacker's weighted average entropy: what the target keeps on average over all its inputs, the prior less the loss.</summary>
    /// <param name="input">The distribution of the target's input and of each spectator's.</param>
    /// <param name="spectators">The other participants, less the attacker's.</param>
    /// <param name="metric">Shannon entropy or min-entropy.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    public static double Awae(
        Input input,
        long spectators,
        LossMetric metric = LossMetric.Shannon,
        CancellationToken cancellationToken = default
    )
    {
        Check(input, spectators);
        var loss = Loss.Of(input, spectators + 1, new Attack(metric), cancellationToken);
        return Math.Max(0, loss.PriorBits - loss.Bits);
    }

    /// <summary>
    /// <see cref="Twae"/> for every likely value of an input, in ascending order. Null if the input has more than
    /// <paramref name="maxValues"/> values, or if the sum is too wide for this to be quick.
    /// </summary>
    internal static List<(double Value, double KeptBits)>? ForEachValue(
        Input input,
        long spectators,
        int maxValues,
        WorkMeter meter
    )
    {
        if (input.Law is not { } law || law.SupportSize > maxValues || law.Variance * (spectators + 1) > 1e7)
        {
            return null;
        }

        var kept = new KeptEntropy(law, spectators, meter);
        var likely = law.Masses().Where(point => point.Mass > 1e-6);
        return [.. likely.Select(point => (input.Offset + input.Scale * point.Value, kept.BitsAt(point.Value)))];
    }

    private static void Check(Input input, long spectators)
    {
        Guard.That(Guard.NotNull(input).IsDiscrete, "Must be discrete.", nameof(input));
        Guard.InRange(spectators, spectators is >= 0 and < Guard.MaxPeople, "from 0 to 9,999,999,999");
    }
}
