using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>The min-entropy loss where the spectators' sum has a smooth density, by integrating the <see cref="GuessingGain"/>.</summary>
internal sealed class SampledGuessing(SumProblem problem, GuessProfile profile, double maxCells, WorkMeter meter)
{
    private const int MaxProfileKnots = 2000;
    private const double LeastTolerance = 1e-14;

    private readonly GuessingGain gain = new(profile, problem.Target.X, meter);

    private double RelativeTolerance =>
        problem switch
        {
            { IsDiscrete: true } => 1e-7,
            { IsLine: true } => 3e-5,
            _ => 3e-4,
        };

    /// <summary>Null where no grid fits.</summary>
    public LossEstimate? Solve()
    {
        if (problem.Spectators.Length == 0 || profile.Knots.Length > MaxProfileKnots || !DoublesResolveEveryPart())
        {
            return null;
        }

        if (problem is { IsLine: true, Spectators: [{ Count: 1 } lone] } && HasSmoothDensity(lone))
        {
            return BehindOneSpectator(lone);
        }

        return problem.IsLine && HeavyTailedSum.Fits(problem.Spectators) ? BehindHeavyTails() : OnSmoothGrid();
    }

    private static double ToBits(double gain) => Elementary.Log1p(gain) / Elementary.Ln2;

    /// <summary>An integral stands for the sum over integer outputs only if the masses change little from one to the next.</summary>
    private static bool HasSmoothDensity(Term term)
    {
        bool isWide = Math.Abs(term.X) == 1 && term.Law.Variance > 1e5;
        return term.Law.IsSmooth && (!term.Law.IsDiscrete || isWide);
    }

    /// <summary>Guesses and outputs are plain doubles here, in which a narrow part far from 0 has no shape.</summary>
    private bool DoublesResolveEveryPart()
    {
        var everyone = problem.Everyone;
        if (problem.IsDiscrete || Array.TrueForAll(everyone, term => term.IsPlain))
        {
            return true;
        }

        double farthest = everyone.Max(term =>
            Math.Abs(term.X) * term.Law.Parts.Max(part => Math.Abs(part.Mean) + part.Scale)
        );
        return farthest < 1e10 * everyone.Min(term => term.FinestScale);
    }

    private LossEstimate BehindOneSpectator(Term lone)
    {
        double[] own = lone.Law.Knots();
        double edge = problem.IsDiscrete ? 1 : 0;
        double[] withEdges = [.. own, own[0] - edge, own[own.Length - 1] + edge];
        double[] knots = Points.Ascending(withEdges.Select(y => y * lone.X));
        double logScale = Math.Log(Math.Abs(lone.X));
        double bits = BitsBehind(y => lone.Law.LogDensity(y / lone.X) - logScale, knots);

        // At the edges of a uniform law the integral and the sum differ by half a value.
        double edgeError = lone.Law is UniformLaw ? 0.5 / lone.Law.SupportSize : 0;
        return problem.Accuracy.Sampled(bits, 3 * RelativeTolerance * bits + edgeError);
    }

    private LossEstimate BehindHeavyTails()
    {
        var coarseSum = HeavyTailedSum.Of(problem.Spectators, 16, meter);
        var fineSum = HeavyTailedSum.Of(problem.Spectators, 24, meter);
        double coarse = BitsBehind(coarseSum.LogDensity, coarseSum.Knots());
        double fine = BitsBehind(fineSum.LogDensity, fineSum.Knots());
        return problem.Accuracy.Sampled(fine, Math.Abs(fine - coarse) + RelativeTolerance * fine);
    }

    private double BitsBehind(Func<double, double> logDensity, double[] knots) =>
        ToBits(gain.OfDensity(logDensity, knots, RelativeTolerance, LeastTolerance));

    private LossEstimate? OnSmoothGrid()
    {
        double cells = problem.IsLine ? maxCells : maxCells / 8;
        var grid = SmoothGrid.Plan(problem, GridUse.Maxima, cells, meter);
        if (grid is null)
        {
            return null;
        }

        var (bits, change) = grid.Converge(masses => BitsOn(masses, grid.Windows[0]), problem.Accuracy.Goal);
        return problem.Accuracy.Sampled(bits, change + RelativeTolerance * bits);
    }

    /// <summary>The targets move the outputs along axis 0 only, so each line of the grid has a gain of its own.</summary>
    private double BitsOn(MassGrid grid, Window window)
    {
        int size = grid.Sizes[0];
        int lineCount = grid.Masses.Length / size;
        var lines = Enumerable
            .Range(0, lineCount)
            .Select(line => new ArraySegment<double>(grid.Masses, line * size, size));

        // Heavy lines go first, so that the light ones need only be accurate beside what is already there.
        double total = 0;
        foreach (var line in lines.OrderByDescending(line => line.Sum()))
        {
            double tolerance = Math.Max(LeastTolerance, RelativeTolerance * total / lineCount);
            total += gain.OfMasses([.. line], window.Width / size, RelativeTolerance, tolerance);
        }

        return ToBits(total);
    }
}
