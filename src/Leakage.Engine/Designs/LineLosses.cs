using System.Numerics;
using Leakage.Engine.Bounds;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Designs;

/// <summary>The losses from a single revealed sum.</summary>
internal sealed class LineLosses(Design line, int targets, SumSolver solver)
{
    /// <summary>Each group's convolution takes every other group, so beyond this many only some are exact.</summary>
    private const int FewGroups = 64;

    private readonly Group[] groups = line.Groups;

    public CohortLoss[] Solve()
    {
        if (line.IsNormal)
        {
            var total = groups.Aggregate(default(DoubleDouble), (sum, group) =>
                sum + (DoubleDouble)group.Variance * group.Size
            );
            return
            [
                .. groups.Select(
                    (group, index) =>
                        Judge(
                            index,
                            LossEstimate.Exactly(
                                groups.Length == 1 && group.Size <= targets
                                    ? double.PositiveInfinity
                                    : Elementary.HalfLog2OnePlus(
                                        Targets(index)
                                            * group.Variance
                                            / Math.Max(0, (total - (DoubleDouble)group.Variance * Targets(index)).High)
                                    )
                            )
                        )
                ),
            ];
        }

        if (groups.Length <= FewGroups)
        {
            return [.. groups.Select((_, index) => Exact(index))];
        }

        var factors = new Factorisation(line, solver.Meter);
        var screen = new Screening(factors, targets, solver);
        var outcomes = new CohortLoss[groups.Length];
        foreach (var (index, isAmongWorst) in screen.WorstFirst())
        {
            var bounds = screen.Bounds(index, ownGroupOnly: true);
            outcomes[index] =
                !solver.Meter.IsExhausted && (isAmongWorst || screen.IsUndecided(index, bounds))
                    ? Exact(index)
                    : new CohortLoss(bounds, Targets(index));
        }

        return outcomes;
    }

    private long Targets(int group) => Math.Min(targets, groups[group].Size);

    private IEnumerable<Term> Spectators(int group) =>
        line.Spectators(Enumerable.Range(0, groups.Length), group, Targets(group), _ => 1)
            .Where(term => term.Count > 0);

    private CohortLoss Exact(int group) =>
        Judge(group, solver.Line(groups[group].AsTerm(Targets(group)), Spectators(group)));

    private CohortLoss Judge(int index, LossEstimate estimate)
    {
        var (group, sum) = (groups[index], new Recipe([(0, BigInteger.One)]));
        if (group.Size > 1)
        {
            return new CohortLoss(estimate, Targets(index));
        }

        var whole = LossEstimate.Exactly(SumProblem.Ceiling(group.Law, 1, solver.Metric));
        if (groups.Length == 1)
        {
            return new CohortLoss(whole, 1, () => sum);
        }

        if (!line.IsDiscrete || !line.HasExactWeights)
        {
            return new CohortLoss(estimate, 1);
        }

        var problem = SumProblem.Line(group.AsTerm(1), Spectators(index));
        var modulus = SumSolver.Modulus(problem);
        if (Remainder.Discloses(group.Law, modulus))
        {
            return new CohortLoss(whole, 1, () =>
                sum with
                {
                    Modulus = (double)modulus * Math.Abs(group.Gain / problem.Target.X) * line.Unit,
                }
            );
        }

        return SumSolver.Decodes(problem)
            ? new CohortLoss(whole, 1, () => sum with { Decoding = true })
            : new CohortLoss(estimate, 1);
    }
}
