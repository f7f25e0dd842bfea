namespace Leakage.Engine.Numerics;

/// <summary>
/// Where a function is highest, and its value there. The search is our own because the functions are log densities,
/// with several peaks and with stretches of minus infinity; MathNet's minimisers expect one finite valley.
/// </summary>
internal readonly record struct Peak(double At, double Value)
{
    private const double GoldenSection = 0.3819660112501051;

    /// <summary>
    /// The highest local maximum among ascending knots. Each is refined in so many <paramref name="steps"/>, unless it
    /// is more than <paramref name="reach"/> below the best knot.
    /// </summary>
    public static Peak Highest(Func<double, double> function, double[] knots, double reach, int steps)
    {
        double[] values = new double[knots.Length];
        var best = new Peak(knots[0], double.NegativeInfinity);
        for (int i = 0; i < knots.Length; i++)
        {
            values[i] = function(knots[i]);
            best = Higher(best, new Peak(knots[i], values[i]));
        }

        double floor = best.Value - reach;
        for (int i = 0; i < knots.Length && steps > 0; i++)
        {
            int before = Math.Max(i - 1, 0);
            int after = Math.Min(i + 1, knots.Length - 1);
            bool isLocalMaximum = (i == 0 || values[i] > values[before]) && values[i] >= values[after];
            if (isLocalMaximum && values[i] > floor)
            {
                best = Higher(best, Climb(function, new Peak(knots[i], values[i]), knots[before], knots[after], steps));
            }
        }

        return best;
    }

    private static Peak Higher(Peak known, Peak other) => other.Value > known.Value ? other : known;

    /// <summary>Golden-section search between two points that are no higher than <paramref name="best"/>.</summary>
    private static Peak Climb(Func<double, double> function, Peak best, double low, double high, int steps)
    {
        for (int i = 0; i < steps; i++)
        {
            double fartherEnd = high - best.At > best.At - low ? high : low;
            double at = best.At + GoldenSection * (fartherEnd - best.At);
            var worse = new Peak(at, function(at));
            if (worse.Value > best.Value)
            {
                (best, worse) = (worse, best);
            }

            if (worse.At > best.At)
            {
                high = worse.At;
            }
            else
            {
                low = worse.At;
            }
        }

        return best;
    }
}
