using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine;

/// <summary>
/// The entropy that a discrete target keeps after one sum, in bits, as Ah-Fat and Huth (2017) define it. The attacker's own
/// input subtracts out of a sum, so none of the three depends on it, and none takes it.
/// </summary>
public static class WeightedEntropy
{
    private const double MaxCells = 1 << 21;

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
        double position = (value - input.Offset) / input.Scale;
        Guard.InRange(
            value,
            position == Math.Floor(position)
                && (input.Law is null ? position == 0 : input.Law.LogDensity(position) > -40),
            "a value that the input can take"
        );
        return input.Law is { } law
            ? ByValue(new Term(law, 1, 1), [new Term(law, spectators, 1)], new WorkMeter(cancellationToken))(
                (long)position
            )
            : 0;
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

        var keptBits = ByValue(new Term(law, 1, 1), [new Term(law, spectators, 1)], meter);
        var likely = law.Masses().Where(point => point.Mass > 1e-6);
        return [.. likely.Select(point => (input.Offset + input.Scale * point.Value, keptBits(point.Value)))];
    }

    /// <summary>twae against a draw from the target's law.</summary>
    private static Func<long, double> ByValue(Term target, Term[] spectators, WorkMeter meter)
    {
        var (sizes, cells) = LatticeGrid.Measure([.. spectators, target], 1);
        if (cells > MaxCells)
        {
            throw new NotSupportedException(
                FormattableString.Invariant($"The sum needs {cells:N0} cells; the limit is {MaxCells:N0}.")
            );
        }

        // H(X | o) P(o) = sum of surprises of p(x) q(o - x), less that of P(o). Both parts are convolutions.
        int mask = sizes[0] - 1;
        double[] noise = LatticeGrid.Convolve(spectators, null, sizes, meter).Masses,
            prior = new double[sizes[0]];
        foreach (var (value, mass) in target.Law.Masses())
        {
            prior[(long)target.X * value & mask] += mass;
        }

        double[] outputs = Convolve(prior, noise),
            first = Convolve([.. prior.Select(Elementary.Surprise)], noise),
            second = Convolve(prior, [.. noise.Select(Elementary.Surprise)]);
        double[] kept =
        [
            .. outputs.Select(
                (mass, o) =>
                    mass > 1e-15
                        ? Elementary.Clamp(
                            (first[o] + second[o]) / mass + Math.Log(mass),
                            0,
                            Math.Log(target.Law.SupportSize)
                        )
                        : 0
            ),
        ];
        return value =>
            noise.Select((mass, y) => mass * kept[(y + (long)target.X * value) & mask]).Sum() / Elementary.Ln2;

        double[] Convolve(double[] a, double[] b)
        {
            // The imaginary part of (a + ib)^2 is twice the convolution; conjugating turns the second transform back.
            double[] real = [.. a],
                imaginary = [.. b];
            Fft.Forward(ref real, ref imaginary, sizes, meter);
            for (int k = 0; k < real.Length; k++)
            {
                (real[k], imaginary[k]) = (
                    real[k] * real[k] - imaginary[k] * imaginary[k],
                    -2 * real[k] * imaginary[k]
                );
            }

            Fft.Forward(ref real, ref imaginary, sizes, meter);
            return [.. imaginary.Select(entry => -entry / (2 * real.Length))];
        }
    }

    private static void Check(Input input, long spectators)
    {
        Guard.That(Guard.NotNull(input).IsDiscrete, "Must be discrete.", nameof(input));
        Guard.InRange(spectators, spectators is >= 0 and < Guard.MaxPeople, "from 0 to 9,999,999,999");
    }
}
