using System.Globalization;

namespace Leakage.Engine;

/// <summary>Searches the standard deviations of three significant digits for the least that passes.</summary>
internal static class NoiseSearch
{
    private const int PerDecade = 900;
    private const int LeastExponent = -22;
    private const int Decades = 46;

    /// <summary>Whatever it returns has passed the test. Null if no deviation does.</summary>
    /// <param name="guess">A deviation of about the right size.</param>
    /// <param name="passes">Tests a deviation.</param>
    public static double? Least(double guess, Func<double, bool> passes)
    {
        // Where far more than the guess is not enough, noise is no cure, and very wide noise is slow to judge.
        long start = IndexOf(guess);
        long least = Math.Max(0, start - 6 * PerDecade);
        long most = Math.Min(Decades * PerDecade, start + 4 * PerDecade);
        long? found = MonotoneSearch.Least(least, most, start, index => passes(DeviationAt(index)));
        return found is null ? null : DeviationAt(found.Value);
    }

    /// <summary>The deviation that hides the widest contribution by itself, if inputs are normal.</summary>
    public static double Guess(IEnumerable<SparseCohort> cohorts, double budgetBits, long targets)
    {
        double widest = cohorts
            .Where(cohort => !cohort.Input.IsConstant && cohort.Weights.Length > 0)
            .Select(cohort => cohort.Weights.Max(Math.Abs) * cohort.Input.Scale * Math.Sqrt(cohort.Input.Law!.Variance))
            .DefaultIfEmpty(1)
            .Max();
        return widest * Math.Sqrt(Planning.NormalSpectators(budgetBits, targets));
    }

    private static long IndexOf(double deviation)
    {
        double inRange = Numerics.Elementary.Clamp(deviation, 1e-19, 1e19);
        int exponent = (int)Math.Floor(Math.Log10(inRange)) - 2;
        return (exponent - LeastExponent) * PerDecade + (long)(inRange / Math.Pow(10, exponent)) - 100;
    }

    /// <summary>Parsed, so that it is the very number that a user gets by typing it.</summary>
    private static double DeviationAt(long index)
    {
        string text = FormattableString.Invariant($"{100 + index % PerDecade}e{LeastExponent + index / PerDecade}");
        return double.Parse(text, CultureInfo.InvariantCulture);
    }
}
