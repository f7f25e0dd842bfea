using System.Numerics;
using Leakage.Engine.Bounds;
using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Solvers;

/// <summary>The losses from a single revealed sum.</summary>
internal sealed class LineSolver(Design line, int targets, SumSolver solver)
{
    private const int AlwaysExact = 4;

    /// <summary>Looking for one group's disclosure takes every other group, so beyond this many only the convolved ones are looked at.</summary>
    private const int FewGroups = 64;

    /// <summary>After this much work, about a third of a second, only those whose budgets are undecided are convolved.</summary>
    private const double QuickWork = 6e6;

    private readonly Group[] groups = line.Groups;

    public CohortLoss[] Solve()
    {
        if (line.IsNormal)
        {
            return SolveNormal();
        }

        if (groups.Length <= AlwaysExact)
        {
            return [.. groups.Select((_, index) => Exact(index))];
        }

        double quickLimit = solver.Meter.Spent + QuickWork;
        var screen = new Screening(new Factorisation(line, solver.Meter), targets, solver);
        var losses = new CohortLoss[groups.Length];
        foreach (var (index, isAmongWorst) in screen.WorstFirst())
        {
            if (isAmongWorst && solver.Meter.Spent <= quickLimit)
            {
                losses[index] = Exact(index);
                continue;
            }

            var bounds = screen.Bounds(index, ownGroupOnly: true);
            if (!solver.Meter.IsExhausted && screen.IsUndecided(index, bounds))
            {
                losses[index] = Exact(index);
            }
            else
            {
                losses[index] =
                    groups.Length <= FewGroups ? WithDisclosure(index, bounds) : new CohortLoss(bounds, Targets(index));
            }
        }

        return losses;
    }

    private CohortLoss[] SolveNormal()
    {
        // Twice the precision keeps the spectators' variance where the targets dwarf it.
        var total = groups.Aggregate(default(DoubleDouble), (sum, group) =>
            sum + (DoubleDouble)group.Variance * group.Size
        );
        var losses = new CohortLoss[groups.Length];
        for (int index = 0; index < groups.Length; index++)
        {
            var signal = (DoubleDouble)groups[index].Variance * Targets(index);
            bool isAlone = groups.Length == 1 && groups[index].Size <= targets;
            double noise = isAlone ? 0 : (total - signal).High;
            losses[index] = WithDisclosure(index, LossEstimate.Exactly(NormalLoss.Bits(signal.High, noise)));
        }

        return losses;
    }

    private long Targets(int group) => Math.Min(targets, groups[group].Size);

    private IEnumerable<Term> Spectators(int group) =>
        line.Spectators(group, Targets(group), _ => 1).Where(term => term.Count > 0);

    private CohortLoss Exact(int group) =>
        WithDisclosure(group, solver.SolveLine(groups[group].AsTerm(Targets(group)), Spectators(group)));

    private CohortLoss WithDisclosure(int group, LossEstimate estimate)
    {
        if (groups[group].Size > 1 || FindRecipe(group) is not { } recipe)
        {
            return new CohortLoss(estimate, Targets(group));
        }

        return new CohortLoss(LossEstimate.Exactly(groups[group].Law.GreatestLossBits(1, solver.Metric)), 1, () =>
            recipe
        );
    }

    /// <summary>How the input of a group of one is read off the sum, if it can be.</summary>
    private Recipe? FindRecipe(int index)
    {
        var sum = new Recipe([(0, BigInteger.One)]);
        if (groups.Length == 1)
        {
            return sum;
        }

        if (!line.IsDiscrete || !line.HasExactWeights)
        {
            return null;
        }

        var group = groups[index];
        var problem = SumProblem.Line(group.AsTerm(1), Spectators(index));
        var modulus = Digits.RevealedModulus(problem);
        if (RemainderLoss.Discloses(group.Law, modulus))
        {
            return sum with { Modulus = (double)modulus * Math.Abs(group.Gain / problem.Target.X) * line.Unit };
        }

        return Digits.IsTargetAlone(problem) ? sum with { Decoding = true } : null;
    }
}
