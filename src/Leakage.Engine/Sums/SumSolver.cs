using System.Numerics;
using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>Solves sum problems under one metric, each of them once.</summary>
internal sealed class SumSolver(LossMetric metric, WorkMeter meter, double maxCells = SumSolver.DefaultMaxCells)
{
    public const double DefaultMaxCells = 1 << 21;

    private readonly Dictionary<SumProblem, LossEstimate?> solved = [];

    public LossMetric Metric => metric;

    public WorkMeter Meter => meter;

    /// <summary>One output. Always answers, if only with bounds.</summary>
    public LossEstimate Line(Term target, IEnumerable<Term> spectators)
    {
        var problem = SumProblem.Line(target, spectators);
        meter.Spend(50 + 10 * problem.Spectators.Length);
        if (!solved.TryGetValue(problem, out var estimate))
        {
            solved[problem] = estimate = SolveLine(problem)
                .CappedAt(SumProblem.Ceiling(target.Law, target.Count, metric));
        }

        return estimate.GetValueOrDefault();
    }

    /// <summary>Two or three outputs. Null where the grid does not fit.</summary>
    public LossEstimate? Grid(SumProblem problem)
    {
        if (!solved.TryGetValue(problem, out var estimate))
        {
            solved[problem] = estimate = Compute(problem)
                ?.CappedAt(SumProblem.Ceiling(problem.Target.Law, problem.Target.Count, metric));
        }

        return estimate;
    }

    /// <summary>The modulus of the remainder that one integer output reveals of the target: 1 for none.</summary>
    public static BigInteger Modulus(SumProblem problem) =>
        new(problem.Spectators.Aggregate(0.0, (divisor, term) => Elementary.Gcd(divisor, term.X)));

    /// <summary>Whether an integer target is a digit of the output, with nobody else on its side.</summary>
    public static bool Decodes(SumProblem problem) =>
        OnTargetsSide(problem) is var side
        && (
            side.Length == 0
            || (side.Length < problem.Spectators.Length && Decodes(SumProblem.Line(problem.Target, side)))
        );

    /// <summary>
    /// Where the small weights cannot add up to one step of the large ones, the output shows both sums like digits, and
    /// only those on the target's side protect it.
    /// </summary>
    private static Term[] OnTargetsSide(SumProblem problem)
    {
        Term[] terms = [.. problem.Everyone.OrderBy(term => Math.Abs(term.X))];
        double step = 0;
        for (int split = terms.Length - 1; split > 0 && step != 1; split--)
        {
            step = Elementary.Gcd(step, terms[split].X);
            double limit = Math.Abs(terms[split].X);
            if (
                Math.Abs(terms[split - 1].X) < step
                && Window.Of(new ArraySegment<Term>(terms, 0, split), 0, 1).Width < step - 0.5
            )
            {
                return [.. problem.Spectators.Where(term => Math.Abs(term.X) < limit == problem.Target.X < limit)];
            }
        }

        return problem.Spectators;
    }

    private LossEstimate? Compute(SumProblem problem)
    {
        var estimate =
            metric == LossMetric.Shannon
                ? new ShannonSum(maxCells, meter).Solve(problem)
                : new MinEntropySum(maxCells, meter).Solve(problem);
        return estimate is { } found && Elementary.IsFinite(found.Upper) ? found : null;
    }

    private LossEstimate SolveLine(SumProblem problem)
    {
        var target = problem.Target;
        if (problem.Spectators.Length == 0 && (target.Count == 1 || !problem.IsDiscrete))
        {
            return LossEstimate.Exactly(SumProblem.Ceiling(target.Law, target.Count, metric));
        }

        if (problem is { Target.Law: NormalLaw, Spectators: [{ Law: NormalLaw }] })
        {
            return LossEstimate.Exactly(problem.NormalBits);
        }

        bool isExact = !problem.IsDiscrete || problem.Everyone.All(term => Elementary.IsExactInteger(term.X));
        if (
            problem.IsDiscrete
            && isExact
            && OnTargetsSide(problem) is var side
            && side.Length < problem.Spectators.Length
        )
        {
            return Line(target, side);
        }

        var computed = isExact && !meter.IsOverdrawn ? Compute(problem) : null;
        if (computed is { Method: not LossMethod.Bounds } exact)
        {
            return exact;
        }

        return LossEstimate.Between(
            Math.Max(computed?.Lower ?? 0, isExact ? Floor(problem) : 0),
            computed?.Bits ?? problem.NormalBits,
            Math.Min(computed?.Upper ?? double.PositiveInfinity, Roof(problem, isExact))
        );
    }

    /// <summary>The revealed remainder; for continuous inputs the entropy power inequality, or its sharper form for equal laws.</summary>
    private double Floor(SumProblem problem)
    {
        var target = problem.Target;
        if (problem.IsDiscrete)
        {
            return problem.Spectators.Length == 0
                ? SumProblem.Ceiling(target.Law, 1, metric)
                : Remainder.Bits(target.Law, Modulus(problem), metric);
        }

        return metric != LossMetric.Shannon ? 0
            : problem.Spectators is [var peers] && peers with { Count = target.Count } == target ? problem.NormalBits
            : Elementary.HalfLog2OnePlus(
                EntropyPower.Of(target) / problem.Spectators.Sum(term => term.VarianceAlong(0))
            );
    }

    private double Roof(SumProblem problem, bool isExact)
    {
        var target = problem.Target;
        if (problem.Spectators.Length > 1)
        {
            // Fewer spectators never protect better.
            var kept = problem.IsDiscrete
                ? problem
                    .Spectators.Where(term => isExact && target.X % term.X == 0)
                    .Take(Math.Min(4, problem.Spectators.Length - 1))
                : problem.Spectators.Take(Math.Min(problem.Spectators.Length / 2, 64));
            return Line(target, kept).Upper;
        }

        return problem.Spectators is [var only] && isExact
            ? Math.Min(
                ByFormula(target, only),
                only.Count > 1
                    ? Line(target, [only with { Count = only.Count / (only.Count > 64 ? 32 : 4) }]).Upper
                    : double.PositiveInfinity
            )
            : double.PositiveInfinity;
    }

    private double ByFormula(Term target, Term only)
    {
        if (metric != LossMetric.Shannon)
        {
            return double.PositiveInfinity;
        }

        if (!target.Law.IsDiscrete)
        {
            // The normal has the greatest entropy for its variance, and entropy powers add up at least.
            return 0.5 * Math.Log((target.VarianceAlong(0) + only.VarianceAlong(0)) / EntropyPower.Of(only), 2);
        }

        // The sum tells no more than the count of each value does, and by Jensen's inequality that tells at most this.
        return only with { Count = target.Count } == target
            ? target.Count * Math.Log(1 + (target.Law.SupportSize - 1) / (only.Count + 1), 2)
            : double.PositiveInfinity;
    }
}
