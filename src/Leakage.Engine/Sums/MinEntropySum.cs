using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>log2 of the factor by which the outputs raise the chance of guessing the targets at once. Null where no method fits.</summary>
internal sealed class MinEntropySum(double maxCells, WorkMeter meter)
{
    private const double CheapLattice = 2e7;
    private const double CostlyLattice = 1e9;

    public LossEstimate? Solve(SumProblem problem)
    {
        var target = problem.Target;
        var profile = Profile.Of(target.Law, target.Count, meter);
        if (profile is null)
        {
            return null;
        }

        if (!problem.IsDiscrete)
        {
            return Sampled(problem, profile);
        }

        var (sizes, cells) = LatticeGrid.Measure(problem.Everyone, problem.Dimensions);
        double values = target.Law.IsSmooth
            ? profile.Knots[profile.Knots.Length - 1] - profile.Knots[0] + 1
            : profile.Knots.Length;
        double cost =
            cells > maxCells
                ? double.PositiveInfinity
                : cells * (8 * problem.Spectators.Length + (target.Law is UniformLaw ? 0 : values));
        var sampled = cost > CheapLattice ? Sampled(problem, profile) : null;
        if (sampled is { Method: not LossMethod.Bounds })
        {
            return sampled;
        }

        var accuracy = new Accuracy(true, problem.Dimensions);
        return cost <= CostlyLattice
                ? accuracy.Exact(
                    Math.Log(
                        OnLattice(
                            LatticeGrid.Convolve(problem.Spectators, null, sizes, meter),
                            profile,
                            (long)target.X
                        ),
                        2
                    )
                )
            : Sparse(problem) is { } factor ? accuracy.Exact(Math.Log(factor, 2))
            : sampled;
    }

    private double OnLattice(MassGrid grid, Profile profile, long weight)
    {
        double[] masses = grid.Masses,
            best = new double[masses.Length];
        long first = (long)profile.Knots[0],
            last = (long)profile.Knots[profile.Knots.Length - 1];
        if (profile.Law is UniformLaw)
        {
            // A flat profile asks for a sliding maximum, whose window doubles with each pass.
            Array.Copy(masses, best, masses.Length);
            for (long covered = 1; covered <= last; covered *= 2)
            {
                Array.Copy(best, masses, masses.Length);
                Offer(Math.Min(covered, last + 1 - covered), 1);
            }
        }
        else
        {
            foreach (
                double x in profile.Law.IsSmooth
                    ? Enumerable.Range(0, (int)(last - first + 1)).Select(i => (double)(first + i))
                    : profile.Knots
            )
            {
                Offer((long)x, Math.Exp(profile.LogAt(x)));
            }
        }

        return best.Sum();

        void Offer(long x, double likelihood)
        {
            meter.Spend(masses.Length / 8.0);
            int mask = grid.Sizes[0] - 1,
                shift = (int)(unchecked(x * weight) & mask);
            for (int cell = 0; cell < masses.Length; cell++)
            {
                double offer = likelihood * masses[(cell & ~mask) | ((cell - shift) & mask)];
                best[cell] = offer > best[cell] ? offer : best[cell];
            }
        }
    }

    private LossEstimate? Sampled(SumProblem problem, Profile profile)
    {
        if (problem.Spectators.Length == 0 || profile.Knots.Length > 2000)
        {
            return null;
        }

        var accuracy = new Accuracy(problem.IsDiscrete, problem.Dimensions);
        var gain = new GuessingGain(profile, problem.Target.X, meter);
        double relative =
            problem.IsDiscrete ? 1e-7
            : problem.Dimensions == 1 ? 3e-5
            : 3e-4;
        if (
            problem is { Dimensions: 1, Spectators: [{ Count: 1, Law.IsSmooth: true } lone] }
            && (!problem.IsDiscrete || IsWide(lone))
        )
        {
            double logScale = Math.Log(Math.Abs(lone.X)),
                edge = problem.IsDiscrete ? 1 : 0;
            double[] knots = lone.Law.Knots();
            knots = Calculus.Ascending(
                knots.Concat([knots[0] - edge, knots[knots.Length - 1] + edge]).Select(y => y * lone.X)
            );
            double bits = Bits(gain.Of(y => lone.Law.LogDensity(y / lone.X) - logScale, knots, relative, 1e-14));
            return accuracy.Sampled(
                bits,
                3 * relative * bits + (problem.IsDiscrete && lone.Law is UniformLaw ? 0.5 / lone.Law.SupportSize : 0)
            );
        }

        return OnGrid(problem, gain, accuracy, relative);
    }

    private LossEstimate? OnGrid(SumProblem problem, GuessingGain gain, Accuracy accuracy, double relative)
    {
        if (problem.Dimensions == 1 && HeavySum.Fits(problem.Spectators))
        {
            double[] bits =
            [
                .. Enumerable
                    .Range(2, 2)
                    .Select(level => HeavySum.Of(problem.Spectators, 8 * level, meter))
                    .Select(sum => Bits(gain.Of(sum.LogDensity, sum.Knots(), relative, 1e-14))),
            ];
            return accuracy.Sampled(bits[1], Math.Abs(bits[1] - bits[0]) + relative * bits[1]);
        }

        if (
            SmoothGrid.Plan(
                problem.Spectators,
                null,
                problem.Dimensions,
                pointwise: true,
                problem.Dimensions == 1 ? maxCells : maxCells / 8,
                meter
            )
            is not { } plan
        )
        {
            return null;
        }

        var (value, change) = plan.Converge(Measure, accuracy.Goal);
        return accuracy.Sampled(value, change + relative * value);

        double Measure(MassGrid grid)
        {
            // Heavy lines go first, so that the light ones need only be accurate beside what is already there.
            int size = grid.Sizes[0],
                lines = grid.Masses.Length / size;
            double sum = 0;
            foreach (
                int line in Enumerable
                    .Range(0, lines)
                    .OrderByDescending(line => new ArraySegment<double>(grid.Masses, line * size, size).Sum())
            )
            {
                sum += gain.OfSamples(
                    grid.Masses,
                    line * size,
                    size,
                    plan.Windows[0].Width / size,
                    relative,
                    Math.Max(1e-14, relative * sum / lines)
                );
            }

            return Bits(sum);
        }
    }

    private static double Bits(double growth) => Elementary.Log1p(growth) / Elementary.Ln2;

    private static bool IsWide(Term term) => Math.Abs(term.X) == 1 && term.Law.Variance > 1e5;

    private double? Sparse(SumProblem problem)
    {
        var sparse = new SparseSum(meter);
        return
            SparseSum.Flatten(problem.Everyone, problem.Dimensions) is { } flat
            && sparse.Convolve(flat.Take(flat.Length - 1).OrderBy(term => term.Count)) is { } masses
            && sparse.Power(flat[flat.Length - 1], greatest: true) is { } profile
            ? sparse.Combine(masses, profile, greatest: true)?.Values.Sum()
            : null;
    }
}
