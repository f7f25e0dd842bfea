using Leakage.Engine.Designs;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>
/// Each group's loss under the worst choice of colluders. Colluders' inputs subtract out, so a choice is the same design
/// with smaller groups, which <paramref name="solve"/> handles. All choices are tried while that is cheap.
/// </summary>
internal sealed class Collusion(
    Factorisation factors,
    int targets,
    int colluders,
    SumSolver solver,
    Func<Design, CohortLoss[]> solve
)
{
    private readonly Design design = factors.Design;
    private readonly Group[] groups = factors.Design.Groups;

    /// <param name="outcomes">The outcomes without colluders, which are overwritten.</param>
    public CohortLoss[] Worst(CohortLoss[] outcomes)
    {
        long people = groups.Sum(group => group.Size);
        int affordable = (int)(
            design.IsNormal
                ? 3e7 / (300 + 30 * design.Entries + Math.Pow(design.Rows, 3) / 20)
                : (design.Rows == 1 ? 2000 : 400) / groups.Length
        );
        var choices =
            Math.Min(colluders, groups.Length) <= 64
                ? Choices(new long[groups.Length], 0, colluders, people).Take(affordable + 1).ToList()
                : null;
        if (choices?.Count <= affordable)
        {
            choices.ForEach(taken => Try(taken, outcomes));
        }
        else
        {
            Bound(outcomes);
        }

        // Where everybody else colludes, no choice of exactly that many need exist.
        foreach (
            int group in Enumerable
                .Range(0, groups.Length)
                .Where(group => people - outcomes[group].Targets <= colluders)
        )
        {
            var alone = solve(
                new Design(
                    design.Rows,
                    [design.ColumnOf(group)],
                    [groups[group] with { Size = outcomes[group].Targets, Column = 0 }],
                    design.Unit
                )
            )[0];
            outcomes[group] = outcomes[group].Disclosure is null
                ? alone with
                {
                    NeedsColluders = true,
                }
                : outcomes[group];
        }

        return outcomes;
    }

    /// <summary>Every way to take exactly <paramref name="left"/> people from the groups at and after <paramref name="from"/>, who number <paramref name="people"/>.</summary>
    private IEnumerable<long[]> Choices(long[] taken, int from, long left, long people)
    {
        if (left == 0)
        {
            yield return [.. taken];
            yield break;
        }

        for (int group = from; group < groups.Length && people >= left; group++)
        {
            people -= groups[group].Size;
            for (
                taken[group] = Math.Min(left, groups[group].Size);
                taken[group] >= Math.Max(1, left - people);
                taken[group]--
            )
            {
                foreach (long[] choice in Choices(taken, group + 1, left - taken[group], people))
                {
                    yield return choice;
                }
            }

            taken[group] = 0;
        }
    }

    private void Try(long[] taken, CohortLoss[] worst)
    {
        var found = solve(design.Resized(group => groups[group].Size - taken[group]));
        for (int group = 0; group < groups.Length; group++)
        {
            if (groups[group].Size - taken[group] >= worst[group].Targets && worst[group].Disclosure is null)
            {
                worst[group] = found[group].Disclosure is null
                    ? worst[group] with
                    {
                        Estimate = LossEstimate.Worse(worst[group].Estimate, found[group].Estimate),
                    }
                    : found[group] with
                    {
                        NeedsColluders = true,
                    };
            }
        }
    }

    private void Bound(CohortLoss[] outcomes)
    {
        var hat = new HatMatrix(design, factors.Model, colluders, solver.Meter);
        var screen = new Screening(factors, targets, solver);
        var shares = design.IsNormal ? null : ShareBound.For(factors, targets, colluders, solver);
        var thinned = solve(design.Resized(group => Math.Max(0, groups[group].Size - colluders)));
        double[] uppers = new double[groups.Length];
        foreach (var (group, isAmongWorst) in screen.WorstFirst())
        {
            // Taking that many from every group at once is worse than any one choice.
            long count = outcomes[group].Targets;
            double upper =
                groups[group].Size - colluders >= count
                    ? thinned[group].Estimate.Upper
                    : SumProblem.Ceiling(groups[group].Law, count, solver.Metric);
            upper = Math.Min(
                upper,
                design.IsNormal
                    ? NormalBits(count * factors.Model.Variances[group] * hat.PrecisionCeiling(group))
                    : shares?.Upper(group, count) ?? upper
            );
            if (!solver.Meter.IsExhausted && (isAmongWorst || IsUndecided()))
            {
                upper = design.IsNormal ? Math.Min(upper, NormalBits(count * hat.LeverageCeiling(group))) : upper;
                if (isAmongWorst || IsUndecided())
                {
                    Try(hat.GreedyChoice(group, count), outcomes);
                }
            }

            uppers[group] = upper;

            bool IsUndecided() => screen.IsUndecided(group, outcomes[group].Estimate with { Upper = upper });
        }

        for (int group = 0; group < groups.Length; group++)
        {
            var (known, upper) = (outcomes[group].Estimate, uppers[group]);
            var bounds = design.IsNormal
                ? NormalLosses.Bounded(Math.Min(known.Lower, upper), known.Bits, upper)
                : LossEstimate.Between(known.Lower, known.Bits, upper);
            outcomes[group] = outcomes[group].Disclosure is null
                ? outcomes[group] with
                {
                    Estimate = bounds,
                }
                : outcomes[group];
        }

        static double NormalBits(double explained) => NormalLosses.Bits(explained, 1 - explained);
    }
}
