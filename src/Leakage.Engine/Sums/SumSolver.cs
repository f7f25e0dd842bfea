using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>Solves sum problems under one metric, each of them once.</summary>
internal sealed class SumSolver(LossMetric metric, WorkMeter meter)
{
    private const double MaxCells = 1 << 21;

    private readonly Dictionary<SumProblem, LossEstimate?> solved = [];

    public LossMetric Metric => metric;

    public WorkMeter Meter => meter;

    /// <summary>One output. Always answers, if only with bounds.</summary>
    public LossEstimate SolveLine(Term target, IEnumerable<Term> spectators)
    {
        var problem = SumProblem.Line(target, spectators);
        meter.Spend(50 + 10 * problem.Spectators.Length);
        if (!solved.TryGetValue(problem, out var estimate))
        {
            estimate = SolveNewLine(problem).CappedAt(GreatestLossBits(problem));
            solved[problem] = estimate;
        }

        return estimate.GetValueOrDefault();
    }

    /// <summary>Two or three outputs. Null where the grid does not fit.</summary>
    public LossEstimate? SolveGrid(SumProblem problem)
    {
        if (!solved.TryGetValue(problem, out var estimate))
        {
            estimate = Convolve(problem)?.CappedAt(GreatestLossBits(problem));
            solved[problem] = estimate;
        }

        return estimate;
    }

    private double GreatestLossBits(SumProblem problem) =>
        problem.Target.Law.GreatestLossBits(problem.Target.Count, metric);

    private LossEstimate? Convolve(SumProblem problem)
    {
        var estimate =
            metric == LossMetric.Shannon
                ? new ShannonSum(MaxCells, meter).Solve(problem)
                : new MinEntropySum(MaxCells, meter).Solve(problem);
        return estimate is { } found && Elementary.IsFinite(found.Upper) ? found : null;
    }

    private LossEstimate SolveNewLine(SumProblem problem)
    {
        if (problem.Spectators.Length == 0 && (problem.Target.Count == 1 || !problem.IsDiscrete))
        {
            return LossEstimate.Exactly(GreatestLossBits(problem));
        }

        if (problem is { Target.Law: NormalLaw, Spectators: [{ Law: NormalLaw }] })
        {
            return LossEstimate.Exactly(problem.NormalBits);
        }

        if (problem.IsDiscrete && problem.HasExactWeights)
        {
            var protectors = Digits.SpectatorsInTargetsDigit(problem);
            if (protectors.Length < problem.Spectators.Length)
            {
                return SolveLine(problem.Target, protectors);
            }
        }

        var convolved = problem.HasExactWeights && !meter.IsOverdrawn ? Convolve(problem) : null;
        if (convolved is { IsExact: true } exact)
        {
            return exact;
        }

        double lower = Math.Max(convolved?.Lower ?? 0, SumFormulas.LowerBits(problem, metric));
        double upper = Math.Min(convolved?.Upper ?? double.PositiveInfinity, UpperBitsWithFewerSpectators(problem));
        return LossEstimate.Between(lower, convolved?.Bits ?? problem.NormalBits, upper);
    }

    /// <summary>Fewer spectators never protect better, and may fit a grid.</summary>
    private double UpperBitsWithFewerSpectators(SumProblem problem)
    {
        if (problem.Spectators.Length > 1)
        {
            return SolveLine(problem.Target, FewerKinds(problem)).Upper;
        }

        if (problem.Spectators is not [var only] || !problem.HasExactWeights)
        {
            return double.PositiveInfinity;
        }

        double byFormula = SumFormulas.UpperBits(problem.Target, only, metric);
        if (only.Count == 1)
        {
            return byFormula;
        }

        long fewer = only.Count / (only.Count > 64 ? 32 : 4);
        return Math.Min(byFormula, SolveLine(problem.Target, [only with { Count = fewer }]).Upper);
    }

    /// <summary>The widest kinds of spectator; of integers, only those who can hide every step of the target.</summary>
    private static IEnumerable<Term> FewerKinds(SumProblem problem)
    {
        var spectators = problem.Spectators;
        if (!problem.IsDiscrete)
        {
            return spectators.Take(Math.Min(spectators.Length / 2, 64));
        }

        var dividing = spectators.Where(term => problem.Target.X % term.X == 0);
        return problem.HasExactWeights ? dividing.Take(Math.Min(4, spectators.Length - 1)) : [];
    }
}
