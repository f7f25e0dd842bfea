namespace Leakage.Engine.Numerics;

/// <summary>Integrals and maxima of functions with kinks and jumps, whose features the caller marks by knots.</summary>
internal static class Calculus
{
    /// <summary>Adaptive Simpson between ascending knots, to the greater of the two tolerances. NaN if it does not settle.</summary>
    public static double Integrate(
        Func<double, double> f,
        IReadOnlyList<double> knots,
        double relative,
        double absolute
    )
    {
        double[] ends = [.. knots.Select(f)];
        double[] middles = new double[knots.Count - 1];
        double rough = 0;
        for (int i = 0; i < middles.Length; i++)
        {
            middles[i] = f(0.5 * (knots[i] + knots[i + 1]));
            rough += (knots[i + 1] - knots[i]) * (ends[i] + 4 * middles[i] + ends[i + 1]) / 6;
        }

        double tolerance = Math.Max(absolute, relative * Math.Abs(rough)) / knots.Count,
            sum = 0;
        int splitsLeft = 20_000 + 20 * knots.Count;
        for (int i = 0; i < middles.Length; i++)
        {
            sum += Refine(knots[i], knots[i + 1], ends[i], middles[i], ends[i + 1], 0);
        }

        return sum;

        double Refine(double from, double to, double first, double middle, double last, int depth)
        {
            double centre = 0.5 * (from + to),
                left = f(0.5 * (from + centre)),
                right = f(0.5 * (centre + to));
            double coarse = (to - from) * (first + 4 * middle + last) / 6;
            double fine = (to - from) * (first + 4 * left + 2 * middle + 4 * right + last) / 12;
            return depth >= 30 || !(Math.Abs(fine - coarse) > tolerance) ? fine
                : splitsLeft-- <= 0 ? double.NaN
                : Refine(from, centre, first, left, middle, depth + 1)
                    + Refine(centre, to, middle, right, last, depth + 1);
        }
    }

    /// <summary>Golden-section search inside a bracket whose middle is no lower than its ends.</summary>
    public static (double At, double Value) Climb(
        Func<double, double> f,
        double low,
        double middle,
        double high,
        double value,
        int steps
    )
    {
        const double Golden = 0.3819660112501051;
        for (int i = 0; i < steps; i++)
        {
            bool above = high - middle > middle - low;
            double probe = above ? middle + Golden * (high - middle) : middle - Golden * (middle - low),
                found = f(probe);
            if (found > value)
            {
                (low, high) = above ? (middle, high) : (low, middle);
                (middle, value) = (probe, found);
            }
            else
            {
                (low, high) = above ? (low, probe) : (probe, high);
            }
        }

        return (middle, value);
    }

    /// <summary>The highest of the local maxima among ascending knots, each refined unless it is <paramref name="reach"/> below the best knot.</summary>
    public static (double At, double Value) Maximise(Func<double, double> f, double[] knots, double reach, int steps)
    {
        double[] values = new double[knots.Length];
        (double At, double Value) best = (knots[0], double.NegativeInfinity);
        for (int i = 0; i < knots.Length; i++)
        {
            values[i] = f(knots[i]);
            best = values[i] > best.Value ? (knots[i], values[i]) : best;
        }

        double floor = best.Value - reach;
        for (int i = 0; i < knots.Length && steps > 0; i++)
        {
            int before = Math.Max(i - 1, 0),
                after = Math.Min(i + 1, knots.Length - 1);
            if (values[i] > floor && (i == 0 || values[i] > values[before]) && values[i] >= values[after])
            {
                var peak = Climb(f, knots[before], knots[i], knots[after], values[i], steps);
                best = peak.Value > best.Value ? peak : best;
            }
        }

        return best;
    }

    /// <summary>The cubic through the four samples around <paramref name="index"/> + <paramref name="t"/>.</summary>
    public static double Cubic(double[] samples, int index, double t)
    {
        double a = samples[index - 1],
            b = samples[index],
            c = samples[index + 1],
            d = samples[index + 2];
        return b + t * (c - b + (t - 1) * ((2 - t) * (a - 2 * b + c) + (1 + t) * (b - 2 * c + d)) / 6);
    }

    public static double[] Ascending(IEnumerable<double> knots)
    {
        var sorted = knots.Where(Elementary.IsFinite).ToList();
        sorted.Sort();
        return [.. sorted.Where((x, i) => i == 0 || x - sorted[i - 1] > 1e-13 * Math.Abs(x))];
    }

    public static IEnumerable<double> Evenly(double from, double to, int intervals) =>
        Enumerable.Range(0, intervals + 1).Select(i => from + (to - from) * i / intervals);
}
