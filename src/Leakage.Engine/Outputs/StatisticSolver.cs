using Leakage.Engine.Laws;

namespace Leakage.Engine.Outputs;

/// <summary>
/// The losses in a design with a variance or a histogram. They tell at least what the plain sums do, and at most what each
/// column's own statistic does, where a column is the people with the same weight in every execution.
/// </summary>
internal sealed class StatisticSolver
{
    private const int FewKinds = 16;

    private readonly OutputDesign design;
    private readonly Attack attack;
    private readonly Tools tools;
    private readonly ILookup<int, OutputDesign.Entry> entries;
    private readonly List<int[]> columns;
    private readonly Dictionary<Statistic, bool[]> revealedColumns = [];

    public StatisticSolver(OutputDesign design, Attack attack, Tools tools)
    {
        this.design = design;
        this.attack = attack;
        this.tools = tools;
        entries = design.EntriesByExecution();
        var byWeights = Enumerable
            .Range(0, design.Cohorts.Length)
            .GroupBy(index => design.Cohorts[index], CohortComparer.ByWeights);
        columns = [.. byWeights.Select(column => column.ToArray())];
    }

    /// <summary>With colluders, the figures may be bounds that trying each choice of them would narrow.</summary>
    public CohortLoss[] Solve(int colluders)
    {
        var losses = new CohortLoss[design.Cohorts.Length];
        for (int column = 0; column < columns.Count; column++)
        {
            foreach (int cohort in columns[column])
            {
                losses[cohort] = InOwnColumn(cohort, column, colluders);
            }
        }

        // The plain sums raise the lower bounds, and have the recipe for a disclosure if there is one.
        if (
            Enumerable
                .Range(0, losses.Length)
                .Any(cohort => !losses[cohort].Estimate.IsExact || LosesAll(losses[cohort], cohort))
        )
        {
            RaiseToPlainSums(losses, colluders);
            RaiseToSingleExecutions(losses);
        }

        if (colluders == 0)
        {
            Enumerate(losses);
        }

        return [.. losses.Select((loss, cohort) => WithDisclosure(loss, cohort))];
    }

    private static CohortLoss AtLeast(CohortLoss loss, LossEstimate lower)
    {
        var known = loss.Estimate;
        if (known.IsExact || lower.Upper < known.Lower)
        {
            return loss;
        }

        // A lower bound that reaches the upper one is the loss.
        bool meet = lower.IsExact && lower.Upper >= known.Upper;
        return loss with
        {
            Estimate = meet ? lower : Estimates.Between(Math.Max(known.Lower, lower.Lower), known.Upper),
        };
    }

    private bool LosesAll(CohortLoss loss, int cohort)
    {
        double greatest = design.Cohorts[cohort].Input.Law!.GreatestLossBits(1, attack.Metric);
        return loss.Targets == 1 && loss.Estimate.IsExact && loss.Estimate.Bits >= greatest * (1 - 1e-9);
    }

    private long TargetsOf(int cohort) => Math.Min(attack.Targets, design.Cohorts[cohort].Size);

    /// <summary>Whether the execution opens its statistic as it is, of people who all count the same.</summary>
    private bool IsEvenAndNoiseless(int execution)
    {
        double weight = entries[execution].First().Weight;
        return design.Outputs[execution].Noise is null && entries[execution].All(entry => entry.Weight == weight);
    }

    private CohortLoss InOwnColumn(int cohort, int column, int colluders)
    {
        var own = design.Cohorts[cohort];
        long targets = TargetsOf(cohort);
        var richest = own.Executions.Max(execution => design.Outputs[execution].Statistic);
        var crowd = CrowdOf(cohort, columns[column], colluders);
        var estimate = tools.Crowds.LossOf(richest, crowd);

        // Taking the colluders from every kind is one choice only where there is one kind.
        int kinds = columns[column].Length;
        if ((kinds == 1 || (colluders == 0 && kinds <= FewKinds)) && IsRevealed(column, richest))
        {
            return new CohortLoss(estimate, targets, NeedsColluders: colluders > 0);
        }

        double upper = Math.Min(estimate.Upper, NoiseAloneBound.Bits(own, design.Outputs, targets, attack.Metric));
        return new CohortLoss(Estimates.Between(0, upper), targets);
    }

    /// <summary>The cohort's targets among some cohorts, with so many colluders taken from each.</summary>
    private Crowd CrowdOf(int cohort, int[] members, int colluders)
    {
        long targets = TargetsOf(cohort);
        var counts = new Dictionary<Variable, long>();
        foreach (int member in members.Length <= FewKinds ? members : [cohort])
        {
            var variable = Variable.Of(design.Cohorts[member].Input);
            counts.TryGetValue(variable, out long count);
            counts[variable] = count + design.Cohorts[member].Size - (member == cohort ? targets : 0);
        }

        var spectators = counts
            .Where(pair => pair.Value > colluders)
            .Select(pair => new Kind(pair.Key, pair.Value - colluders));
        return new Crowd(new Kind(Variable.Of(design.Cohorts[cohort].Input), targets), [.. spectators]);
    }

    /// <summary>
    /// Whether the column's own statistic is a combination of executions that open it or more. Totals of squares and counts
    /// combine as sums do, so it is just when a normal input, alone in the column, would be disclosed.
    /// </summary>
    private bool IsRevealed(int column, Statistic statistic)
    {
        if (!revealedColumns.TryGetValue(statistic, out bool[]? isRevealed))
        {
            var executions = entries.Select(members => members.Key);
            var rich = new HashSet<int>(
                executions.Where(row => design.Outputs[row].Statistic >= statistic && IsEvenAndNoiseless(row))
            );
            var within = design.Within(rich.Contains);
            var normal = new Input(NormalLaw.Standard, 0, 1);
            var standIns = columns.ConvertAll(members =>
                within[members[0]] with
                {
                    Input = normal,
                    Size = 1,
                    BudgetBits = double.NaN,
                }
            );
            isRevealed = Array.ConvertAll(tools.PlainSums([.. standIns], targets: 1, colluders: 0), loss =>
                loss.IsDisclosed
            );
            revealedColumns.Add(statistic, isRevealed);
        }

        return isRevealed[column];
    }

    private void RaiseToPlainSums(CohortLoss[] losses, int colluders)
    {
        // A noisy variance or histogram need not give any sum.
        bool GivesSum(int execution) => design.Outputs[execution] is { Noise: null } or { Statistic: Statistic.Sum };

        Output[] sums = [.. design.Outputs.Select(output => output.Statistic == Statistic.Sum ? output : Output.Sum)];
        var found = tools.NoisySums.Solve(new OutputDesign(sums, design.Within(GivesSum)), colluders);
        for (int cohort = 0; cohort < losses.Length; cohort++)
        {
            if (found[cohort].IsDisclosed)
            {
                losses[cohort] = found[cohort];
            }
            else if (found[cohort].Targets == losses[cohort].Targets)
            {
                losses[cohort] = AtLeast(losses[cohort], found[cohort].Estimate);
            }
        }
    }

    /// <summary>The attacker can look at one execution only. A cohort's smallest is likely to tell most.</summary>
    private void RaiseToSingleExecutions(CohortLoss[] losses)
    {
        var rich = entries.Where(members =>
            design.Outputs[members.Key].Statistic != Statistic.Sum && IsEvenAndNoiseless(members.Key)
        );
        var isDone = new bool[losses.Length];
        foreach (var members in rich.OrderBy(members => members.Sum(entry => design.Cohorts[entry.Cohort].Size)))
        {
            var byVariable = members.GroupBy(entry => Variable.Of(design.Cohorts[entry.Cohort].Input));
            Kind[] kinds =
            [
                .. byVariable.Select(like => new Kind(like.Key, like.Sum(entry => design.Cohorts[entry.Cohort].Size))),
            ];
            foreach (int cohort in members.Select(entry => entry.Cohort).Where(cohort => !isDone[cohort]))
            {
                isDone[cohort] = true;
                if (!losses[cohort].Estimate.IsExact && kinds.Length <= FewKinds && !tools.Meter.IsExhausted)
                {
                    var targets = new Kind(Variable.Of(design.Cohorts[cohort].Input), TargetsOf(cohort));
                    var alone = tools.Crowds.LossOf(design.Outputs[members.Key].Statistic, Crowd.Among(targets, kinds));
                    losses[cohort] = AtLeast(losses[cohort], alone);
                }
            }
        }
    }

    /// <summary>Where there is noise or an uneven weight, the listed outputs would not be the true ones.</summary>
    private void Enumerate(CohortLoss[] losses)
    {
        bool isListable = entries.All(members =>
            design.Outputs[members.Key].IsPlainSum || IsEvenAndNoiseless(members.Key)
        );
        bool isWanted = entries.Count > 1 && Array.Exists(losses, loss => !loss.Estimate.IsExact);
        if (!isListable || !isWanted || Enumeration.For(design, tools.Meter) is not { } enumeration)
        {
            return;
        }

        foreach (int cohort in Enumerable.Range(0, losses.Length).OrderBy(cohort => design.Cohorts[cohort].Size))
        {
            var loss = losses[cohort];
            bool isProven = tools.OnlyProves && loss.Estimate.Upper <= design.Cohorts[cohort].BudgetBits;
            if (loss.Estimate.IsExact || isProven)
            {
                continue;
            }

            // One cohort has about as many outcomes as the next.
            if (tools.Meter.IsExhausted || enumeration.LossOf(cohort, loss.Targets, attack.Metric) is not { } exact)
            {
                return;
            }

            losses[cohort] = loss with { Estimate = exact };
        }
    }

    /// <summary>
    /// Whoever loses their whole prior is disclosed. So is one of two continuous inputs whose variance is known, since it is
    /// one of two known numbers.
    /// </summary>
    private CohortLoss WithDisclosure(CohortLoss loss, int cohort)
    {
        if (loss.IsDisclosed)
        {
            return loss;
        }

        // The best guess of one of three continuous inputs has an unbounded density, though it is no certainty.
        bool isCertain = design.IsDiscrete || attack.Metric == LossMetric.Shannon || design.Cohorts[cohort].Size <= 2;
        return isCertain && LosesAll(loss, cohort)
            ? loss with
            {
                Disclosure = () => null,
            }
            : loss with
            {
                NeedsColluders = false,
            };
    }

    /// <summary>What is shared by all designs under one attack.</summary>
    internal sealed record Tools(
        PlainSums PlainSums,
        NoisySums NoisySums,
        CrowdSolver Crowds,
        WorkMeter Meter,
        bool OnlyProves
    );
}
