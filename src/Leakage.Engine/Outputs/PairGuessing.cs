using System.Numerics;
using Leakage.Engine.Laws;

namespace Leakage.Engine.Outputs;

/// <summary>
/// The min-entropy loss on a grid of sums and squares, in nats: the logarithm of the total, over the cells, of the best
/// p(x) / max p * g(cell - x), where g holds the spectators' masses.
/// </summary>
internal static class PairGuessing
{
    private const double Spacing = 0.25;

    /// <summary>For a grid with a cell for every integer. The best of several targets' values is found one target at a time.</summary>
    public static double OnLattice(
        PairGrid grid,
        double[] spectators,
        PairPoint[] values,
        long targets,
        WorkMeter meter
    )
    {
        int width = grid.Sizes[0];
        int height = grid.Sizes[1];
        double greatest = values.Max(value => value.Mass);
        double[] best = spectators;
        for (long target = 0; target < targets; target++)
        {
            double[] next = new double[best.Length];
            foreach (var value in values)
            {
                meter.Spend(best.Length / 4.0);
                int right = (int)((long)value.Sum & (width - 1));
                int down = (int)((long)value.Square & (height - 1));
                double share = value.Mass / greatest;
                for (int cell = 0; cell < best.Length; cell++)
                {
                    int moved = ((cell / width + down) & (height - 1)) * width + ((cell + right) & (width - 1));
                    next[moved] = Math.Max(next[moved], share * best[cell]);
                }
            }

            best = next;
        }

        return Math.Log(best.Sum());
    }

    /// <summary>Guesses for a density with one hump. They crowd about the mode, where a large crowd leaves the best guess.</summary>
    public static PairPoint[] GuessesFor(Variable variable, long spectators, PairFrame frame)
    {
        var law = variable.Law;
        double step = Math.Sqrt(law.Variance) * Math.Min(0.4, 2 / Math.Sqrt(spectators));
        var (low, high) = law.Range(Math.Min(1e-5, 1.0 / spectators));
        var draws = Enumerable.Range(-60, 121).Select(k => law.Mode + step * Math.Sinh(k * Spacing));
        return [.. draws.Where(draw => draw > low && draw < high).Select(draw => At(law, draw))];

        PairPoint At(Law own, double draw) =>
            frame.PointAt(variable, draw, Math.Exp(own.LogDensity(draw) - own.LogPeak));
    }

    /// <summary>For one target on a sampled grid. A continuous input's best guess lies on a parabola through three tried ones.</summary>
    public static double Sampled(PairGrid grid, Complex[] spectators, PairPoint[] guesses, bool interpolates)
    {
        double greatest = guesses.Max(guess => guess.Mass);
        double[] best = new double[grid.Cells];
        var recent = new List<double[]>();
        double[] next = [];
        for (int i = 0; i < guesses.Length; i++)
        {
            double share = guesses[i].Mass / greatest;
            double[] masses = next;
            if (i % 2 == 0)
            {
                var following = guesses[Math.Min(i + 1, guesses.Length - 1)];
                (masses, next) = grid.MassesOf(
                    grid.Shifted(spectators, guesses[i]),
                    grid.Shifted(spectators, following)
                );
            }

            for (int cell = 0; cell < best.Length; cell++)
            {
                masses[cell] *= share;
                best[cell] = i == 0 ? masses[cell] : Math.Max(best[cell], masses[cell]);
            }

            recent.Add(masses);
            if (recent.Count == 3)
            {
                if (interpolates)
                {
                    RaiseToPeaks(
                        best,
                        recent,
                        guesses[i - 1].Sum - guesses[i - 2].Sum,
                        guesses[i].Sum - guesses[i - 1].Sum
                    );
                }

                recent.RemoveAt(0);
            }
        }

        return Math.Log(best.Sum());
    }

    /// <summary>Where the middle of three guesses is the best, the top of the parabola through their logarithms.</summary>
    private static void RaiseToPeaks(double[] best, List<double[]> three, double before, double after)
    {
        for (int cell = 0; cell < best.Length; cell++)
        {
            double middle = three[1][cell];
            double lowest = Math.Min(three[0][cell], three[2][cell]);
            if (middle < best[cell] || lowest <= middle / 100)
            {
                continue;
            }

            double rise = Math.Log(middle / three[0][cell]) / before;
            double fall = Math.Log(middle / three[2][cell]) / after;
            double curvature = (rise + fall) / (before + after);
            double slope = rise - curvature * before;
            if (curvature > 0)
            {
                best[cell] = middle * Math.Exp(slope * slope / (4 * curvature));
            }
        }
    }
}
