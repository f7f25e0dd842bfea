namespace Leakage.Engine.Outputs;

/// <summary>Finds every cohort's loss where executions open more than plain sums, or less, or inputs have several coordinates.</summary>
internal sealed class OutputSolver
{
    private const int MaxColluderChoices = 64;

    private readonly Attack attack;
    private readonly StatisticSolver.Tools tools;

    public OutputSolver(Attack attack, WorkMeter meter, bool onlyProves, PlainSums plainSums)
    {
        this.attack = attack;
        var crowds = new CrowdSolver(attack.Metric, meter, plainSums);
        tools = new StatisticSolver.Tools(plainSums, new NoisySums(attack, plainSums), crowds, meter, onlyProves);
    }

    /// <summary>Each coordinate of a vector is the same problem again, so its losses add up.</summary>
    public CohortLoss[] Solve(SparseCohort[] cohorts, IReadOnlyList<Output> outputs)
    {
        bool areScaled = outputs.Any(output => output.ResultScale != 1);
        var perCoordinate = Array.ConvertAll(cohorts, cohort =>
            cohort with
            {
                BudgetBits = cohort.BudgetBits / cohort.Input.Dimensions,
                Weights = areScaled ? InResultsUnit(cohort, outputs) : cohort.Weights,
            }
        );
        var losses = Solve(perCoordinate, outputs, attack.Colluders);
        return
        [
            .. losses.Select(
                (loss, index) =>
                    loss with
                    {
                        Estimate = Estimates.Times(loss.Estimate, cohorts[index].Input.Dimensions),
                    }
            ),
        ];
    }

    private static double[] InResultsUnit(SparseCohort cohort, IReadOnlyList<Output> outputs) =>
        [.. cohort.Weights.Select((weight, entry) => weight * outputs[cohort.Executions[entry]].ResultScale)];

    private static SparseCohort Merge(IEnumerable<SparseCohort> alike)
    {
        var all = alike.ToList();
        var budgets = all.Select(cohort => cohort.BudgetBits).Where(bits => !double.IsNaN(bits));
        return all[0] with
        {
            Size = all.Sum(cohort => cohort.Size),
            BudgetBits = budgets.DefaultIfEmpty(double.NaN).Min(),
        };
    }

    /// <summary>The same two values for everybody in an even execution make its variance and its histogram the plain sum.</summary>
    private static OutputDesign WithVotesAsSums(OutputDesign design)
    {
        Output[] outputs = [.. design.Outputs];
        foreach (var members in design.EntriesByExecution().Where(members => outputs[members.Key].Noise is null))
        {
            var first = members.First();
            var vote = design.Cohorts[first.Cohort].Input;
            bool areVotes = members.All(entry =>
                entry.Weight == first.Weight
                && design.Cohorts[entry.Cohort].Input is { Law.SupportSize: 2 } input
                && input.Offset == vote.Offset
                && input.Scale == vote.Scale
            );
            outputs[members.Key] = areVotes ? Output.Sum : outputs[members.Key];
        }

        return design with
        {
            Outputs = outputs,
        };
    }

    /// <summary>Every way to take so many from the cohorts at and after one of them.</summary>
    private static IEnumerable<long[]> Choices(long[] sizes, int from, long left)
    {
        if (left == 0)
        {
            yield return new long[sizes.Length];
            yield break;
        }

        long later = sizes.Skip(from).Sum();
        for (int cohort = from; cohort < sizes.Length && later >= left; cohort++)
        {
            later -= sizes[cohort];
            for (long taken = Math.Min(left, sizes[cohort]); taken >= Math.Max(1, left - later); taken--)
            {
                foreach (long[] choice in Choices(sizes, cohort + 1, left - taken))
                {
                    choice[cohort] = taken;
                    yield return choice;
                }
            }
        }
    }

    /// <summary>Merges the cohorts that are alike, and solves each set of linked executions by itself.</summary>
    private CohortLoss[] Solve(SparseCohort[] cohorts, IReadOnlyList<Output> outputs, int colluders)
    {
        var losses = Array.ConvertAll(cohorts, cohort => new CohortLoss(
            LossEstimate.Exactly(0),
            Math.Min(attack.Targets, cohort.Size)
        ));
        var exposed = Enumerable
            .Range(0, cohorts.Length)
            .Where(index => cohorts[index] is { Size: > 0, Input.IsConstant: false, Executions.Length: > 0 })
            .ToList();
        var links = new DisjointSets(outputs.Count);
        exposed.ForEach(index => links.Join(cohorts[index].Executions));
        foreach (var linked in exposed.GroupBy(index => links.Root(cohorts[index].Executions[0])))
        {
            var alike = linked.GroupBy(index => cohorts[index], CohortComparer.ByWeightsAndInput).ToList();
            SparseCohort[] merged = [.. alike.Select(members => Merge(members.Select(index => cohorts[index])))];
            var found = SolveLinked(WithVotesAsSums(new OutputDesign(outputs, merged)), colluders);
            for (int position = 0; position < found.Length; position++)
            {
                foreach (int index in alike[position])
                {
                    losses[index] = found[position];
                }
            }
        }

        return losses;
    }

    private CohortLoss[] SolveLinked(OutputDesign design, int colluders)
    {
        var outputs = Array.ConvertAll(design.Executions(), execution => design.Outputs[execution]);
        if (Array.TrueForAll(outputs, output => output.IsPlainSum))
        {
            return tools.PlainSums(design.Cohorts, attack.Targets, colluders);
        }

        var losses = Array.TrueForAll(outputs, output => output.Statistic == Statistic.Sum)
            ? tools.NoisySums.Solve(design, colluders)
            : new StatisticSolver(design, attack, tools).Solve(colluders);
        if (colluders > 0 && !Array.TrueForAll(losses, loss => loss.Estimate.IsExact))
        {
            TryEveryChoice(design, colluders, losses);
        }

        return losses;
    }

    /// <summary>Colluders' inputs subtract out, so each choice of them is the same design with smaller cohorts.</summary>
    private void TryEveryChoice(OutputDesign design, int colluders, CohortLoss[] losses)
    {
        if (design.Cohorts.Length > MaxColluderChoices)
        {
            return;
        }

        for (int cohort = 0; cohort < losses.Length; cohort++)
        {
            var known = losses[cohort];
            bool isProven = tools.OnlyProves && known.Estimate.Upper <= design.Cohorts[cohort].BudgetBits;
            if (
                known.Estimate.IsExact
                || isProven
                || WorstChoice(design, cohort, known.Targets, colluders) is not { } worst
            )
            {
                continue;
            }

            losses[cohort] = worst.Estimate.IsExact
                ? worst
                : known with
                {
                    Estimate = worst.Estimate.Within(known.Estimate.Lower, known.Estimate.Upper),
                };
        }
    }

    /// <summary>Null where the choices are too many.</summary>
    private CohortLoss? WorstChoice(OutputDesign design, int cohort, long targets, int colluders)
    {
        long[] available = Array.ConvertAll(design.Cohorts, other => other.Size);
        available[cohort] -= Math.Min(targets, available[cohort]);
        var choices = Choices(available, 0, Math.Min(colluders, available.Sum())).Take(MaxColluderChoices + 1).ToList();
        if (choices.Count > MaxColluderChoices)
        {
            return null;
        }

        LossEstimate? worst = null;
        foreach (long[] taken in choices)
        {
            if (tools.Meter.IsExhausted)
            {
                return null;
            }

            SparseCohort[] rest =
            [
                .. design.Cohorts.Select((other, index) => other with { Size = other.Size - taken[index] }),
            ];
            var found = Solve(rest, design.Outputs, colluders: 0)[cohort];
            if (found.IsDisclosed)
            {
                return found with { NeedsColluders = true };
            }

            if (found.Targets < targets)
            {
                return null;
            }

            worst = worst is { } earlier ? LossEstimate.Worse(earlier, found.Estimate) : found.Estimate;
        }

        return worst is { } estimate ? new CohortLoss(estimate, targets) : null;
    }
}
