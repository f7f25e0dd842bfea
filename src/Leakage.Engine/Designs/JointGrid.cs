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
        (design, rank) = (factors.Design, factors.Rank);
        var vectors = design
            .Groups.Select(
                (group, index) =>
                    design
                        .ColumnOf(index)
                        .Dense(factors.Slots, rank)
                        .Select(entry => design.IsDiscrete ? entry * new BigInteger(group.Gain) : entry)
                        .ToArray()
            )
            .ToList();
        var lattice = new IntegerLattice(rank);
        vectors.ForEach(vector => lattice.Add(vector, meter));
        terms =
        [
            .. design.Groups.Select(
                (group, index) =>
                {
                    // In the lattice's own basis no cell is wasted on outputs that cannot occur.
                    double[] weights = design.IsDiscrete
                        ? [.. lattice.Coordinates(vectors[index], meter).Select(coordinate => coordinate.ToDouble()), 0]
                        : [.. vectors[index].Select(entry => (double)entry * group.Gain), 0];
                    return new Term(group.Law, group.Size, weights[0], weights[1], weights[2]);
                }
            ),
        ];
    }

    /// <summary>Null where there are too many outputs for a grid.</summary>
    public static JointGrid? For(Factorisation factors, WorkMeter meter) =>
        factors.Design.Groups.Length <= 1000
        && (factors.Design.IsDiscrete ? factors.Rank <= 3 && factors.Design.HasExactWeights : factors.Rank == 2)
            ? new JointGrid(factors, meter)
            : null;

    /// <summary>Null where integer weights outgrow a double.</summary>
    public SumProblem? Problem(int group, long targets)
    {
        Term[] all =
        [
            .. terms
                .Select((term, index) => index == group ? term with { Count = term.Count - targets } : term)
                .Where(term => term.Count > 0),
            terms[group] with
            {
                Count = targets,
            },
        ];
        int last = all.Length - 1;
        for (int axis = 1; axis < rank; axis++)
        {
            // Euclid's algorithm moves the target's whole weight to axis 0.
            while (all[last][axis] != 0)
            {
                if (all[last].X == 0 || Math.Abs(all[last][axis]) < Math.Abs(all[last].X))
                {
                    all = [.. all.Select(term => term.With(0, term[axis]).With(axis, term.X))];
                    continue;
                }

                Subtract(
                    all,
                    axis,
                    0,
                    design.IsDiscrete ? Math.Truncate(all[last][axis] / all[last].X) : all[last][axis] / all[last].X
                );
                all[last] = design.IsDiscrete ? all[last] : all[last].With(axis, 0);
            }
        }

        Decorrelate(all);
        bool isExact =
            !design.IsDiscrete || all.All(term => Math.Abs(term.X) + Math.Abs(term.Y) + Math.Abs(term.Z) < 1e12);
        return isExact ? new SumProblem(all[last], [.. all.Take(last)], rank) : null;
    }

    private static void Subtract(Term[] all, int axis, int other, double times)
    {
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = all[i].With(axis, all[i][axis] - times * all[i][other]);
        }
    }

    /// <summary>Two outputs that share most people fill only a thin diagonal of their grid; their difference does not.</summary>
    private void Decorrelate(Term[] all)
    {
        bool changed = true;
        for (int round = 0; changed && round < 20; round++)
        {
            changed = false;
            foreach (
                var (axis, other) in Enumerable
                    .Range(0, rank)
                    .SelectMany(axis =>
                        Enumerable.Range(1, rank - 1).Where(other => other != axis).Select(other => (axis, other))
                    )
            )
            {
                double shared = Covariance(axis, other),
                    times = shared / Covariance(other, other);
                if (design.IsDiscrete ? Math.Abs(times) > 0.501 : times * shared > 0.6 * Covariance(axis, axis))
                {
                    Subtract(all, axis, other, design.IsDiscrete ? Math.Round(times) : times);
                    changed = true;
                }
            }
        }

        double Covariance(int a, int b) => all.Sum(term => term.Count * term[a] * term[b] * term.Law.Variance);
    }
}
