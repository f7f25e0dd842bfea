using Leakage.Engine.Laws;

namespace Leakage.Engine;

/// <summary>The chance that one sum of discrete inputs takes a value which leaves only one possibility for a target's input.</summary>
internal static class DisclosureChance
{
    private const int MostValues = 1_000;
    private const double LargestExactSum = 1e15;

    /// <summary>Null where it would take too long to find, or the weights are not whole numbers.</summary>
    /// <param name="parts">The people in the sum, each part with one weight.</param>
    /// <param name="target">The part that the target is in.</param>
    /// <param name="meter">No sum is listed once it is exhausted.</param>
    public static double? InOneSum(IReadOnlyList<SparseCohort> parts, int target, WorkMeter meter)
    {
        if (parts is [var only] && AmongAlike(only.Input.Law!, only.Size) is { } chance)
        {
            return chance;
        }

        bool canBeListed = parts.All(part => part.Input.Law!.SupportSize <= MostValues && IsWhole(StepOf(part)));
        return canBeListed && !meter.IsExhausted ? ByListing(parts, target, meter) : null;
    }

    /// <summary>
    /// Like people can swap values, so the sum gives one away only if all have the same. That value must be the least or
    /// the greatest, unless its neighbours are so unevenly far that too few people can trade them off.
    /// </summary>
    private static double? AmongAlike(Law law, long people)
    {
        if (people == 1)
        {
            return 1;
        }

        if (law is PoissonLaw)
        {
            return Math.Exp(-law.Mean * people);
        }

        if (law is UniformLaw)
        {
            return 2 * Math.Pow(law.SupportSize, -people);
        }

        if (law.SupportSize > 1e6)
        {
            return null;
        }

        var masses = law.Masses().Where(entry => entry.Mass > 0).ToList();
        for (int i = 1; i + 1 < masses.Count; i++)
        {
            // With gaps a and b in lowest terms, b people can step down and a people up, and the sum stays the same.
            long below = masses[i].Value - masses[i - 1].Value;
            long above = masses[i + 1].Value - masses[i].Value;
            if ((below + above) / MathNet.Numerics.Euclid.GreatestCommonDivisor(below, above) > people)
            {
                return null;
            }
        }

        return Math.Pow(masses[0].Mass, people) + Math.Pow(masses[masses.Count - 1].Mass, people);
    }

    private static double? ByListing(IReadOnlyList<SparseCohort> parts, int target, WorkMeter meter)
    {
        var others = new Dictionary<double, double> { [0] = 1 };
        for (int part = 0; part < parts.Count; part++)
        {
            var terms = TermsOf(parts[part]);
            for (long person = part == target ? 1 : 0; person < parts[part].Size; person++)
            {
                meter.Spend((double)others.Count * terms.Count);
                if (meter.IsExhausted || others.Keys.Max(Math.Abs) > LargestExactSum)
                {
                    return null;
                }

                others = Totals(others, terms).ToDictionary(ways => ways.Key, ways => ways.Sum());
            }
        }

        // Each way to reach a total has another value for the target.
        return Totals(others, TermsOf(parts[target])).Where(ways => ways.Count() == 1).Sum(ways => ways.Single());
    }

    /// <summary>For each total of a sum and one more term, the chance of each way to reach it.</summary>
    private static ILookup<double, double> Totals(
        Dictionary<double, double> sums,
        List<(double Value, double Mass)> terms
    )
    {
        var pairs = sums.SelectMany(sum =>
            terms.Select(term => (Total: sum.Key + term.Value, Mass: sum.Value * term.Mass))
        );
        return pairs.ToLookup(pair => pair.Total, pair => pair.Mass);
    }

    private static List<(double Value, double Mass)> TermsOf(SparseCohort part) =>
        [
            .. part
                .Input.Law!.Masses()
                .Where(entry => entry.Mass > 0)
                .Select(entry => (entry.Value * StepOf(part), entry.Mass)),
        ];

    private static double StepOf(SparseCohort part) => part.Input.Scale * part.Weights[0];

    private static bool IsWhole(double step) =>
        step == Math.Floor(step) && Math.Abs(step) <= LargestExactSum / MostValues;
}
