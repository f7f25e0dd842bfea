using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>A figure in bits, and how far it may be from the truth.</summary>
internal readonly record struct Measurement(double Bits, double Error);

/// <summary>The Shannon entropy of one output.</summary>
internal sealed class SumEntropy(double maxCells, WorkMeter meter)
{
    /// <summary>Below this an exact grid costs less than finding out whether a sampled one would do.</summary>
    private const double SmallLattice = 2048;

    /// <summary>Null where no method fits.</summary>
    public Measurement? Of(Term[] terms)
    {
        bool isDiscrete = terms[0].Law.IsDiscrete;
        if (terms is [var only] && (only.Count == 1 || only.Law is NormalLaw))
        {
            double logScale = isDiscrete ? 0 : Math.Log(Math.Abs(only.X) * Math.Sqrt(only.Count));
            return new Measurement((only.Law.Entropy + logScale) / Elementary.Ln2, 1e-9);
        }

        if (HeavyTailedSum.Fits(terms))
        {
            double fine = HeavyTailedSum.Of(terms, 12, meter).EntropyBits();
            double coarse = HeavyTailedSum.Of(terms, 8, meter).EntropyBits();
            return new Measurement(fine, Math.Abs(fine - coarse));
        }

        if (!isDiscrete)
        {
            return OnSmoothGrid(terms, maxCells, goal: 1e-5);
        }

        double unit = Elementary.Gcd(terms.Select(term => term.X));
        return OfIntegers(Array.ConvertAll(terms, term => term with { X = term.X / unit }));
    }

    private Measurement? OfIntegers(Term[] terms)
    {
        const double Goal = 3e-8;
        var lattice = LatticeGrid.For(terms, 1);
        var sampled =
            lattice.Cells > SmallLattice ? OnSmoothGrid(terms, Math.Min(maxCells, lattice.Cells / 2), Goal) : null;
        bool latticeFits = lattice.Cells <= maxCells && lattice.Cells * terms.Length <= 16 * maxCells;
        if (sampled?.Error <= Goal || !latticeFits)
        {
            return sampled;
        }

        return new Measurement(lattice.Convolve(terms, null, meter).EntropyBits(meter), 1e-10);
    }

    private Measurement? OnSmoothGrid(Term[] terms, double cells, double goal)
    {
        var grid = SmoothGrid.Plan(terms, goal, cells, meter);
        return grid?.Converge(masses => masses.EntropyBits(meter) + grid.CellBits(masses), _ => goal);
    }
}
