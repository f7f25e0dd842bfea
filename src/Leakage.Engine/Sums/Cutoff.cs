namespace Leakage.Engine.Sums;

/// <summary>
/// The amplitudes below which a grid drops frequencies, and what that may cost. Where plain terms (see
/// <see cref="Term.IsPlain"/>) smooth the sum, a dropped frequency is a ripple: it changes an entropy by its square, and
/// a finer grid shows the rest. Otherwise it may belong to a spike that no affordable grid shows, and a spike of mass e
/// changes an entropy by e times the logarithm of a ratio of widths.
/// </summary>
/// <param name="Ripple">A frequency is dropped where the plain terms' transform is below this.</param>
/// <param name="Spike">It is also dropped where the whole transform is below this.</param>
/// <param name="ErrorBits">What the dropped frequencies may change, beyond what comparing two grids shows.</param>
internal readonly record struct Cutoff(double Ripple, double Spike, double ErrorBits)
{
    /// <summary>Cutoffs to try in turn: first one that costs less than <paramref name="goalBits"/>, then cheaper ones.</summary>
    public static IEnumerable<Cutoff> StrictestFirst(
        Term[] spectators,
        Term? target,
        Window[] windows,
        GridUse use,
        double goalBits
    )
    {
        bool isDiscrete = spectators[0].Law.IsDiscrete;
        double ripple = PlainAmplitude(isDiscrete, use);
        if (Array.TrueForAll(spectators, term => term.IsPlain))
        {
            yield return new Cutoff(ripple, ripple, 0);
            yield break;
        }

        // The number of the narrowest possible spikes that the window holds, and the cost of a spike's unit of mass.
        double finest = spectators.Min(term => term.FinestScale);
        double places = windows.Aggregate(1.0, (product, window) => product * Math.Max(2, window.Width / finest));
        double bitsPerMass = Math.Log(places, 2) + 2;
        if (use == GridUse.Maxima && target is { } own)
        {
            // A spike's height counts at every output from which a likely guess reaches it.
            bitsPerMass += 2 * own.Count * Math.Exp(-own.Law.LogPeak) * (isDiscrete ? 1 : Math.Abs(own.X) / finest);
        }

        // Integers can also be rough everywhere, and then the squares of all their frequencies add up.
        double bitsPerSquare = isDiscrete ? places : 0;
        double loosest = ripple;
        ripple = Math.Min(ripple, Math.Sqrt(goalBits / 16));
        double strictest = Math.Min(goalBits / 4 / bitsPerMass, Math.Sqrt(goalBits / 4 / bitsPerSquare));
        for (double spike = Math.Min(strictest, ripple); spike <= loosest; spike *= 16)
        {
            double error = 4 * ripple * ripple + spike * bitsPerMass + spike * spike * bitsPerSquare;
            if (error < 1)
            {
                yield return new Cutoff(ripple, spike, error);
            }
        }
    }

    /// <summary>A ripple changes an entropy by the square of its amplitude, but a maximum by the amplitude itself.</summary>
    private static double PlainAmplitude(bool isDiscrete, GridUse use)
    {
        if (use == GridUse.Maxima)
        {
            return isDiscrete ? 1e-7 : 1e-3;
        }

        return isDiscrete ? 1e-5 : 3e-3;
    }
}
