using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using MathNet.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// A sum of normal mixtures is itself one, with a bell for each count of people in each part. Listing the bells needs
/// no grid, and so stays exact for spikes, gaps and distant parts.
/// </summary>
internal static class NormalMixtureSum
{
    private const double NegligibleMass = 1e-18;

    /// <summary>Twice the precision keeps the bells' means apart up to this ratio of the sum's width to the narrowest bell.</summary>
    private const double MaxSpan = 1e22;

    /// <summary>The entropy of one output. Null for other laws, and past <paramref name="maxWork"/> operations.</summary>
    public static Measurement? Entropy(Term[] terms, double maxWork, WorkMeter meter)
    {
        if (!Array.TrueForAll(terms, term => Array.TrueForAll(term.Law.Parts, part => part.Law is NormalLaw)))
        {
            return null;
        }

        // Every pair of bells is looked at, which limits their number.
        int maxBells = (int)Math.Sqrt(maxWork);
        List<Bell> bells = [new Bell(1, 0, 0)];
        foreach (var term in terms)
        {
            var own = Bells(term, term.Count, 0, new Bell(1, 0, 0)).Take(maxBells + 1).ToList();
            var pairs = bells.SelectMany(known => own.Select(known.Plus));
            bells = [.. pairs.Where(bell => bell.Mass > NegligibleMass).Take(maxBells + 1)];
            meter.Spend(10 * (own.Count + bells.Count));
            if (Math.Max(own.Count, bells.Count) > maxBells)
            {
                return null;
            }
        }

        // With two parts in all, no two means are near each other unless the parts are.
        bool hasOneGap =
            terms
                .Where(term => term.Law is MixtureLaw)
                .Select(term => (term.Law, term.X))
                .Distinct()
                .Sum(kind => kind.Law.Parts.Length) <= 2;
        double span = bells.Max(bell => Math.Abs(bell.Mean.High)) / Math.Sqrt(bells.Min(bell => bell.Variance));
        if (span > MaxSpan && !hasOneGap)
        {
            return null;
        }

        double total = bells.Sum(bell => bell.Mass);
        MixturePart[] parts =
        [
            .. bells.Select(bell => new MixturePart(
                bell.Mass / total,
                NormalLaw.Standard,
                bell.Mean.High,
                Math.Sqrt(bell.Variance)
            )),
        ];
        var density = MixtureDensity.Create(parts, [.. bells.Select(bell => bell.Mean)], maxWork, meter);
        return density is null ? null : new Measurement(density.Entropy() / Elementary.Ln2, 1e-9 + Math.Abs(total - 1));
    }

    /// <summary>Adds to a bell every likely way to put so many people into the parts from <paramref name="index"/> on.</summary>
    private static IEnumerable<Bell> Bells(Term term, long people, int index, Bell known)
    {
        var parts = term.Law.Parts;
        var part = parts[index];
        double later = parts.Skip(index + 1).Sum(other => other.Weight);
        if (later == 0)
        {
            yield return known.Plus(BellOf(people, mass: 1));
            yield break;
        }

        double share = part.Weight / (part.Weight + later);
        double rest = later / (part.Weight + later);
        double reach = 10 * Math.Sqrt(people * share * rest) + 30;
        long most = (long)Math.Min(people, people * share + reach);
        for (long count = (long)Math.Max(0, people * share - reach); count <= most; count++)
        {
            double logWays =
                SpecialFunctions.GammaLn(people + 1.0)
                - SpecialFunctions.GammaLn(count + 1.0)
                - SpecialFunctions.GammaLn(people - count + 1.0);
            double mass = Math.Exp(logWays + count * Math.Log(share) + (people - count) * Math.Log(rest));
            if (known.Mass * mass > NegligibleMass)
            {
                foreach (var bell in Bells(term, people - count, index + 1, known.Plus(BellOf(count, mass))))
                {
                    yield return bell;
                }
            }
        }

        Bell BellOf(long count, double mass) =>
            new(mass, (DoubleDouble)part.Offset * term.X * count, count * Math.Pow(term.X * part.Scale, 2));
    }

    private readonly record struct Bell(double Mass, DoubleDouble Mean, double Variance)
    {
        public Bell Plus(Bell other) => new(Mass * other.Mass, Mean + other.Mean, Variance + other.Variance);
    }
}
