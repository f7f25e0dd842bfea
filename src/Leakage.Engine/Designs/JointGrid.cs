using System.Numerics;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Designs;

/// <summary>
/// Restates a design of rank two or three on axes that suit a grid. Any invertible change of outputs keeps the loss;
/// for integers it must also map their lattice onto itself.
/// </summary>
internal sealed class JointGrid
{
    private readonly Design design;
    private readonly int rank;
    private readonly Term[] terms;

    private JointGrid(Factorisation factors, WorkMeter meter)
    {
        design = factors.Design;
        rank = factors.Rank;
        var weights = design.IsDiscrete ? IntegerWeights(factors, meter) : ContinuousWeights(factors);
        terms =
        [
            .. design.Groups.Zip(weights, (group, own) =>
                new Term(group.Law, group.Size, own[0], own[1], own.ElementAtOrDefault(2))
            ),
        ];
    }

    /// <summary>Null where there are too many outputs for a grid.</summary>
    public static JointGrid? For(Factorisation factors, WorkMeter meter)
    {
        var design = factors.Design;
        bool fits = design.IsDiscrete ? factors.Rank <= 3 && design.HasExactWeights : factors.Rank == 2;
        return fits && design.Groups.Length <= 1000 ? new JointGrid(factors, meter) : null;
    }

    /// <summary>Null where integer weights outgrow a double.</summary>
    public SumProblem? Problem(int group, long targets)
    {
        var spectators = terms.Select(
            (term, index) => index == group ? term with { Count = term.Count - targets } : term
        );
        Term[] all = [.. spectators.Where(term => term.Count > 0), terms[group] with { Count = targets }];
        int target = all.Length - 1;
        for (int axis = 1; axis < rank; axis++)
        {
            MoveToAxisZero(all, target, axis);
        }

        Decorrelate(all);
        bool isExact =
            !design.IsDiscrete || all.All(term => Math.Abs(term.X) + Math.Abs(term.Y) + Math.Abs(term.Z) < 1e12);
        return isExact ? new SumProblem(all[target], [.. all.Take(target)], rank) : null;
    }

    private static IEnumerable<double[]> ContinuousWeights(Factorisation factors) =>
        factors.Design.Groups.Select(
            (group, index) => Array.ConvertAll(factors.DenseColumnOf(index), entry => (double)entry * group.Gain)
        );

    /// <summary>In the lattice's own basis no cell is wasted on outputs that cannot occur.</summary>
    private static IEnumerable<double[]> IntegerWeights(Factorisation factors, WorkMeter meter)
    {
        var lattice = new IntegerLattice(factors.Rank);
        var vectors = new List<BigInteger[]>();
        for (int group = 0; group < factors.Design.Groups.Length; group++)
        {
            var gain = new BigInteger(factors.Design.Groups[group].Gain);
            vectors.Add(Array.ConvertAll(factors.DenseColumnOf(group), entry => entry * gain));
            lattice.Add(vectors[group], meter);
        }

        return vectors.Select(vector =>
            Array.ConvertAll(lattice.Coordinates(vector, meter), coordinate => coordinate.ToDouble())
        );
    }

    /// <summary>Takes a multiple of the <paramref name="other"/> output from the one on <paramref name="axis"/>.</summary>
    private static void Subtract(Term[] all, int axis, int other, double times)
    {
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = all[i].WithWeight(axis, all[i][axis] - times * all[i][other]);
        }
    }

    private static double CovarianceOf(Term[] all, int a, int b) =>
        all.Sum(term => term.Count * term[a] * term[b] * term.Law.Variance);

    /// <summary>Euclid's algorithm on two outputs, until the target has no weight on <paramref name="axis"/>.</summary>
    private void MoveToAxisZero(Term[] all, int target, int axis)
    {
        while (all[target][axis] != 0)
        {
            if (all[target].X == 0 || Math.Abs(all[target][axis]) < Math.Abs(all[target].X))
            {
                for (int i = 0; i < all.Length; i++)
                {
                    all[i] = all[i].WithWeight(0, all[i][axis]).WithWeight(axis, all[i].X);
                }
            }
            else if (design.IsDiscrete)
            {
                Subtract(all, axis, 0, Math.Truncate(all[target][axis] / all[target].X));
            }
            else
            {
                Subtract(all, axis, 0, all[target][axis] / all[target].X);
                all[target] = all[target].WithWeight(axis, 0);
            }
        }
    }

    /// <summary>Two outputs that share most people fill only a thin diagonal of their grid; their difference does not.</summary>
    private void Decorrelate(Term[] all)
    {
        bool changed = true;
        for (int round = 0; changed && round < 20; round++)
        {
            changed = false;
            for (int axis = 0; axis < rank; axis++)
            {
                // Output 0 is never subtracted, since that would put the target back into another.
                for (int other = 1; other < rank; other++)
                {
                    changed |= other != axis && TryDecorrelate(all, axis, other);
                }
            }
        }
    }

    private bool TryDecorrelate(Term[] all, int axis, int other)
    {
        double shared = CovarianceOf(all, axis, other);
        double times = shared / CovarianceOf(all, other, other);
        bool helps = design.IsDiscrete ? Math.Abs(times) > 0.501 : times * shared > 0.6 * CovarianceOf(all, axis, axis);
        if (helps)
        {
            Subtract(all, axis, other, design.IsDiscrete ? Math.Round(times) : times);
        }

        return helps;
    }
}
