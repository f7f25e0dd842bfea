using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>H(spectators + targets) - H(spectators), by the cheapest method that fits. Null where none does.</summary>
internal sealed class ShannonSum(double maxCells, WorkMeter meter)
{
    /// <summary>Below this an exact grid costs less than finding out whether a sampled one would do.</summary>
    private const double SmallGrid = 256;

    public LossEstimate? Solve(SumProblem problem)
    {
        var accuracy = new Accuracy(problem.IsDiscrete, problem.Dimensions);
        var lattice = problem.IsDiscrete
            ? LatticeGrid.Measure(problem.Everyone, problem.Dimensions)
            : ([], double.PositiveInfinity);
        bool isLine = problem.Dimensions == 1;
        LossEstimate? best = null;

        // A large loss may be a plain difference, which lets each entropy have its own grid or closed form.
        bool isLarge =
            isLine && (problem.NormalBits > 0.2 || (problem.NormalBits > 0.05 && HeavySum.Fits(problem.Everyone)));
        if (
            lattice.Cells > (isLine && !isLarge ? 1 : 8) * SmallGrid
            && (
                (isLarge && Accept(Difference(problem)))
                || Accept(Sampled(problem, Math.Min(maxCells, lattice.Cells / 2)))
            )
        )
        {
            return best;
        }

        if (lattice.Cells <= (isLine ? 4 : 1) * maxCells && lattice.Cells * problem.Spectators.Length <= 16 * maxCells)
        {
            return accuracy.Exact(
                LatticeGrid.Convolve(problem.Spectators, problem.Target, lattice.Sizes, meter).EntropyRise(meter)
            );
        }

        _ = (isLine && !isLarge && Accept(Difference(problem))) || (problem.IsDiscrete && Accept(Sparse(problem)));
        return best;

        bool Accept(LossEstimate? found)
        {
            best =
                found is { } next && (best is not { } known || next.Upper - next.Lower < known.Upper - known.Lower)
                    ? next
                    : best;
            return best is { Method: not LossMethod.Bounds };
        }
    }

    /// <summary>The entropy of a one-dimensional sum in bits, and its error.</summary>
    public (double Bits, double Error)? Entropy(Term[] terms)
    {
        bool isDiscrete = terms[0].Law.IsDiscrete;
        if (terms is [var only] && (only.Count == 1 || only.Law is NormalLaw))
        {
            return (
                (only.Law.Entropy + (isDiscrete ? 0 : Math.Log(Math.Abs(only.X) * Math.Sqrt(only.Count))))
                    / Elementary.Ln2,
                1e-9
            );
        }

        if (HeavySum.Fits(terms))
        {
            double fine = HeavySum.Of(terms, 12, meter).EntropyBits();
            return (fine, Math.Abs(fine - HeavySum.Of(terms, 8, meter).EntropyBits()));
        }

        if (isDiscrete)
        {
            double unit = terms.Aggregate(0.0, (divisor, term) => Elementary.Gcd(divisor, term.X));
            terms = [.. terms.Select(term => term with { X = term.X / unit })];
        }

        var lattice = isDiscrete ? LatticeGrid.Measure(terms, 1) : ([], double.PositiveInfinity);
        (double Bits, double Error)? sampled = null;
        double goal = isDiscrete ? 3e-8 : 1e-5;
        if (
            lattice.Cells > 8 * SmallGrid
            && SmoothGrid.Plan(terms, null, 1, pointwise: false, Math.Min(maxCells, lattice.Cells / 2), meter)
                is { } plan
        )
        {
            sampled = plan.Converge(grid => grid.Entropy(meter) + plan.CellBits(grid), _ => goal);
        }

        return !(sampled?.Error <= goal) && lattice.Cells <= maxCells && lattice.Cells * terms.Length <= 16 * maxCells
            ? (LatticeGrid.Convolve(terms, null, lattice.Sizes, meter).Entropy(meter), 1e-10)
            : sampled;
    }

    private LossEstimate? Difference(SumProblem problem)
    {
        if (problem.Spectators.Length == 0)
        {
            return Entropy([problem.Target]) is { } alone
                ? new Accuracy(true, 1).Sampled(alone.Bits, alone.Error)
                : null;
        }

        Term[] everyone =
        [
            .. problem.Everyone.GroupBy(
                term => (term.Law, term.X),
                (key, terms) => new Term(key.Law, terms.Sum(term => term.Count), key.X)
            ),
        ];
        return Entropy(everyone) is { } after && Entropy(problem.Spectators) is { } before
            ? new Accuracy(problem.IsDiscrete, 1).Sampled(
                after.Bits - before.Bits,
                after.Error + before.Error + (problem.IsDiscrete ? 0 : 2e-5)
            )
            : null;
    }

    private LossEstimate? Sampled(SumProblem problem, double cells)
    {
        if (
            problem.Spectators.Length == 0
            || SmoothGrid.Plan(problem.Spectators, problem.Target, problem.Dimensions, pointwise: false, cells, meter)
                is not { } plan
        )
        {
            return null;
        }

        var accuracy = new Accuracy(problem.IsDiscrete, problem.Dimensions);
        var (bits, change) = plan.Converge(grid => grid.EntropyRise(meter), accuracy.Goal);
        return accuracy.Sampled(bits, change);
    }

    private LossEstimate? Sparse(SumProblem problem)
    {
        var sparse = new SparseSum(meter);
        return
            SparseSum.Flatten(problem.Everyone, problem.Dimensions) is { } flat
            && sparse.Convolve(flat.Take(flat.Length - 1).OrderBy(term => term.Count)) is { } before
            && sparse.Convolve([flat[flat.Length - 1]], before) is { } after
            ? LossEstimate.Around(
                SparseSum.EntropyBits(after) - SparseSum.EntropyBits(before),
                1e-8,
                new Accuracy(true, problem.Dimensions).Method
            )
            : null;
    }
}
