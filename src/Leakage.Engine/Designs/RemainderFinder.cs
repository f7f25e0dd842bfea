using System.Numerics;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Designs;

/// <summary>The modulus of a remainder that the outputs reveal, and how to read it off them.</summary>
internal sealed record RevealedRemainder(BigInteger Modulus, Func<Recipe> Recipe);

/// <summary>
/// Finds the integer inputs whose remainder the outputs reveal: if a target's column has order k modulo the lattice of
/// the spectators' columns, its value modulo k follows. Past the work limit the rest go unfound, which only weakens lower bounds.
/// </summary>
internal sealed class RemainderFinder
{
    private const double MaxWork = 3e7;

    private readonly Factorisation factors;
    private readonly WorkMeter meter;
    private readonly long commonGain;
    private readonly Dictionary<int, RevealedRemainder> found = [];

    public RemainderFinder(Factorisation factors, long targets, CancellationToken cancellation)
    {
        this.factors = factors;
        meter = new WorkMeter(cancellation, MaxWork);
        var groups = factors.Design.Groups;
        commonGain = (long)Elementary.Gcd(groups.Select(group => group.Gain));

        // A group that keeps a spectator has its own column in the lattice.
        var exposed = Enumerable.Range(0, groups.Length).ToLookup(index => groups[index].Size <= targets);
        if (exposed[true].Any())
        {
            Search(new IntegerLattice(factors.Rank), exposed[false], [.. exposed[true]]);
        }
    }

    public double Work => meter.Spent;

    public RevealedRemainder? Of(int group) => found.TryGetValue(group, out var remainder) ? remainder : null;

    /// <summary>Halving gives every candidate the lattice of all the others in n log n additions.</summary>
    private void Search(IntegerLattice known, IEnumerable<int> additions, int[] candidates)
    {
        var lattice = known.Copy();
        foreach (int group in additions)
        {
            lattice.Add(Vector(group), meter);
            if (lattice.IsEverything || meter.IsExhausted)
            {
                return;
            }
        }

        if (candidates is not [var target])
        {
            int[] first = [.. candidates.Take(candidates.Length / 2)];
            int[] second = [.. candidates.Skip(first.Length)];
            Search(lattice, second, first);
            Search(lattice, first, second);
        }
        else if (lattice.HasFullRank)
        {
            var coordinates = lattice.Coordinates(Vector(target), meter);
            var order = Rational.CommonDenominator(coordinates);
            if (!order.IsOne)
            {
                found[target] = new RevealedRemainder(order, () => RecipeFor(lattice, coordinates));
            }
        }
    }

    private BigInteger[] Vector(int group)
    {
        long gain = (long)factors.Design.Groups[group].Gain / commonGain;
        return [.. factors.Design.ColumnOf(group).Dense(factors.Slots, factors.Rank).Select(entry => entry * gain)];
    }

    /// <summary>Coordinates are whole for every spectator, so any whole combination of them shows only the target modulo 1.</summary>
    private Recipe RecipeFor(IntegerLattice lattice, Rational[] target)
    {
        var multiples = new BigInteger[target.Length];
        var shown = Rational.Zero;
        for (int i = 0; i < target.Length; i++)
        {
            var wanted = Rational.Lcm(shown.Denominator, target[i].Denominator);
            for (; shown.Denominator != wanted; multiples[i]++)
            {
                shown += target[i];
            }
        }

        var terms = factors.Basis.Select(row => (row, CoefficientOf(row, lattice, multiples)));
        return Recipe.Of(terms) with { Modulus = commonGain * factors.Design.Unit };
    }

    /// <summary>What one output contributes to so many multiples of each coordinate.</summary>
    private Rational CoefficientOf(int row, IntegerLattice lattice, BigInteger[] multiples)
    {
        var unit = new BigInteger[multiples.Length];
        unit[factors.Slots[row]] = 1;
        var parts = lattice.Coordinates(unit, meter).Select((coordinate, i) => coordinate * multiples[i]);
        var sum = parts.Aggregate((a, b) => a + b);

        // The outputs are whole, so a coefficient counts only modulo 1; the nearest to 0 reads best.
        var rest = (sum.Numerator % sum.Denominator + sum.Denominator) % sum.Denominator;
        return new Rational(2 * rest > sum.Denominator ? rest - sum.Denominator : rest, sum.Denominator);
    }
}
