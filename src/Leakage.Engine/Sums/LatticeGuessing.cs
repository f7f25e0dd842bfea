using Leakage.Engine.Laws;

namespace Leakage.Engine.Sums;

/// <summary>The min-entropy loss of integer inputs, by finding the best guess for every cell of an exact grid.</summary>
internal static class LatticeGuessing
{
    /// <summary>How often <see cref="Factor"/> passes over the grid, apart from the few passes of a flat profile.</summary>
    public static double Passes(GuessProfile profile)
    {
        if (profile.Law is UniformLaw)
        {
            return 0;
        }

        return profile.Law.IsSmooth ? profile.Last - profile.First + 1 : profile.Knots.Length;
    }

    /// <summary>The sum over outputs o of max over x of r(x) q(o - weight x), for the profile r and the spectators' masses q.</summary>
    public static double Factor(MassGrid spectators, GuessProfile profile, long weight, WorkMeter meter)
    {
        double[] masses = spectators.Masses;
        double[] best = new double[masses.Length];
        if (profile.Law is UniformLaw)
        {
            // A flat profile asks for a sliding maximum, whose window doubles with each pass.
            long values = (long)profile.Last + 1;
            Array.Copy(masses, best, masses.Length);
            for (long covered = 1; covered < values; covered *= 2)
            {
                Array.Copy(best, masses, masses.Length);
                TryGuess(Math.Min(covered, values - covered), likelihood: 1);
            }
        }
        else
        {
            foreach (double guess in Guesses(profile))
            {
                TryGuess((long)guess, Math.Exp(profile.LogAt(guess)));
            }
        }

        return best.Sum();

        void TryGuess(long guess, double likelihood)
        {
            meter.Spend(masses.Length / 8.0);
            int lineMask = spectators.Sizes[0] - 1;
            int shift = (int)(unchecked(guess * weight) & lineMask);
            for (int cell = 0; cell < masses.Length; cell++)
            {
                int shiftedInLine = (cell & ~lineMask) | ((cell - shift) & lineMask);
                double joint = likelihood * masses[shiftedInLine];
                best[cell] = joint > best[cell] ? joint : best[cell];
            }
        }
    }

    private static IEnumerable<double> Guesses(GuessProfile profile) =>
        profile.Law.IsSmooth ? Enumerable.Range(0, (int)Passes(profile)).Select(i => profile.First + i) : profile.Knots;
}
