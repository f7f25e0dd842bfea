using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;

namespace Leakage.Engine;

/// <summary>Answers the questions that come before a study: how many people, and how many of them to share.</summary>
public static class Planning
{
    private const int MaxExecutions = 50;

    /// <summary>The least number of participants, targets and colluders included, for which one execution keeps within a budget.</summary>
    /// <param name="input">The distribution of each input.</param>
    /// <param name="budget">The most that anybody may lose.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>Null if not even 10,000,000,000 are proven to be enough.</returns>
    public static long? LeastParticipants(
        Input input,
        Budget budget,
        Attack? attack = null,
        CancellationToken cancellationToken = default
    ) => LeastParticipantsFor(Output.Sum, input, budget, attack, cancellationToken);

    /// <summary>The least number of participants for one execution that opens a variance, a histogram or a noisy sum.</summary>
    /// <param name="output">What is opened.</param>
    /// <param name="input">The distribution of each input.</param>
    /// <param name="budget">The most that anybody may lose.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>Null if not even 10,000,000,000 are proven to be enough.</returns>
    public static long? LeastParticipantsFor(
        Output output,
        Input input,
        Budget budget,
        Attack? attack = null,
        CancellationToken cancellationToken = default
    )
    {
        attack ??= Attack.Default;

        // Noise can protect the targets with no spectator at all.
        long least = attack.Targets + attack.Colluders + (Guard.NotNull(output).Noise is null ? 1L : 0);
        return MonotoneSearch.Least(
            least,
            Guard.MaxPeople,
            least - 1 + NormalSpectators(input, budget, attack),
            count => budget.Allows(Loss.From(output, input, count, attack, cancellationToken))
        );
    }

    /// <summary>
    /// The least standard deviation of noise, to three digits, that is proven to keep everybody within a budget when it is
    /// added to each of the sums.
    /// </summary>
    /// <param name="cohorts">Each with one weight for every execution.</param>
    /// <param name="budget">The most that anybody may lose.</param>
    /// <param name="family">The distribution of the noise.</param>
    /// <param name="draws">How many times each sum is opened, each time with new noise.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>In the unit of the weighted sums. It is 0 if no noise is needed, and null if none is proven to be enough.</returns>
    public static double? LeastNoise(
        IEnumerable<Cohort> cohorts,
        Budget budget,
        NoiseFamily family = NoiseFamily.Normal,
        int draws = 1,
        Attack? attack = null,
        CancellationToken cancellationToken = default
    )
    {
        Cohort[] all = [.. Guard.NotNull(cohorts)];
        attack ??= Attack.Default;
        Guard.NotNull(budget);
        var sparse = CohortArguments.ToSparse(all, Everywhere(Output.Sum.WithNoise(family, stdDev: 1, draws)));
        if (Passes(Output.Sum))
        {
            return 0;
        }

        var exposed = sparse.Select(cohort => cohort.Input).Where(input => !input.IsConstant);
        double bits = exposed.Min(input =>
            budget.InBits(input.PriorBits(attack.Metric), nameof(cohorts)) / input.Dimensions
        );
        double guess = NoiseSearch.Guess(sparse, bits, attack.Targets) * Math.Sqrt(draws);
        return bits > 0
            ? NoiseSearch.Least(guess, stdDev => Passes(Output.Sum.WithNoise(family, stdDev, draws)))
            : null;

        Output[] Everywhere(Output output) => [.. Enumerable.Repeat(output, all.FirstOrDefault()?.Weights.Count ?? 0)];

        bool Passes(Output output)
        {
            var losses = Loss.OfEachFrom(Everywhere(output), all, attack, cancellationToken);
            return losses.Where((_, index) => !all[index].Input.IsConstant).All(budget.Allows);
        }
    }

    /// <summary>
    /// How many people every two of several equal executions should share, so that the worst-off target loses least. As in
    /// the paper, the count is of spectators, with one target on top who may join any of the executions; inputs are normal.
    /// </summary>
    /// <param name="executions">From 2 to 50.</param>
    /// <param name="spectators">The spectators in each execution.</param>
    public static long BestOverlap(int executions, long spectators)
    {
        Guard.InRange(executions, executions is >= 2 and <= MaxExecutions, "from 2 to 50");
        Guard.People(spectators);

        // The worst case is convex in the overlap, so the best is where it stops falling.
        return MonotoneSearch.Least(0, spectators - 1, spectators / 3.0, StopsFalling).GetValueOrDefault();

        bool StopsFalling(long shared) =>
            shared == spectators - 1
            || Exposure(executions, spectators, shared + 1) >= Exposure(executions, spectators, shared) * (1 - 1e-15);
    }

    /// <summary>
    /// The least number of spectators in each of several executions, overlapping as <see cref="BestOverlap"/> advises, for
    /// which a target keeps within a budget whichever of them it joins. The overlap is a core that is in every execution.
    /// </summary>
    /// <param name="input">The distribution of each input.</param>
    /// <param name="budget">The most that the target may lose, in Shannon entropy.</param>
    /// <param name="executions">From 2 to 50.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>Null if not even 10,000,000,000 are proven to be enough.</returns>
    public static long? LeastSpectators(
        Input input,
        Budget budget,
        int executions,
        CancellationToken cancellationToken = default
    )
    {
        const long Large = 1_000_000;
        double guess =
            NormalSpectators(input, budget, Attack.Default)
            * Large
            * Exposure(executions, Large, BestOverlap(executions, Large));
        double budgetBits = budget.InBits(input.PriorBits(), nameof(input));
        int[] all = [.. Enumerable.Range(0, executions)];
        return MonotoneSearch.Least(2, Guard.MaxPeople, guess, IsEnough);

        bool IsEnough(long spectators)
        {
            long shared = BestOverlap(executions, spectators);
            var inOneExecution = all.Select(execution => Members(spectators - shared, [execution]));
            SparseCohort[] others = [.. inOneExecution.Append(Members(shared, all)).Where(cohort => cohort.Size > 0)];

            // By symmetry only the number of executions that the target joins matters.
            return Enumerable.Range(1, executions).All(joined => IsProven([.. all.Take(joined)], others));
        }

        bool IsProven(int[] joined, SparseCohort[] others)
        {
            var target = Members(1, joined) with { BudgetBits = budgetBits };
            var calculator = new LossCalculator(Attack.Default, new WorkMeter(cancellationToken)) { OnlyProves = true };
            return Budget.Covers(budgetBits, calculator.LossesOf([target, .. others])[0].Estimate.AtMost);
        }

        SparseCohort Members(long size, int[] joined) => new(input, size, joined, [.. joined.Select(_ => 1.0)]);
    }

    /// <summary>
    /// Which executions to withhold so that the rest is proven to keep everybody within a budget. The plan is the same on
    /// every machine. It keeps many executions, though not always the most that is possible.
    /// </summary>
    /// <param name="cohorts">Each with one weight for every execution, such as every cell and total of a table.</param>
    /// <param name="budget">The most that anybody may lose.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="published">The executions that cannot be withheld, such as those of earlier years.</param>
    /// <param name="outputs">What each execution opens; by default its sum.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>
    /// Positions in the cohorts' weights, ascending, and none if all can be published. Null if the executions in
    /// <paramref name="published"/> are not proven even by themselves.
    /// </returns>
    public static IReadOnlyList<int>? ExecutionsToWithhold(
        IEnumerable<Cohort> cohorts,
        Budget budget,
        Attack? attack = null,
        IEnumerable<int>? published = null,
        IEnumerable<Output>? outputs = null,
        CancellationToken cancellationToken = default
    )
    {
        Cohort[] all = [.. Guard.NotNull(cohorts)];
        Output[]? opened = outputs?.ToArray();
        var sparse = CohortArguments.ToSparse(all, opened);
        var isFixed = new bool[all.Length == 0 ? 0 : all[0].Weights.Count];
        foreach (int execution in published ?? [])
        {
            bool exists = execution >= 0 && execution < isFixed.Length;
            Guard.That(exists, "Each must be a position in the cohorts' weights.", nameof(published));
            isFixed[execution] = true;
        }

        var table = new BudgetedTable(Guard.NotNull(budget), attack ?? Attack.Default, cancellationToken);
        return table.Plan(sparse, opened ?? Array.ConvertAll(isFixed, _ => Output.Sum), isFixed);
    }

    /// <summary>The spectators that normal inputs need: where searches start.</summary>
    internal static double NormalSpectators(double budgetBits, long targets) =>
        targets / Elementary.Expm1(2 * Elementary.Ln2 * budgetBits);

    private static double NormalSpectators(Input input, Budget budget, Attack attack) =>
        NormalSpectators(
            Guard.NotNull(budget).InBits(attack.Targets * Guard.NotNull(input).PriorBits(attack.Metric), nameof(input))
                / input.Dimensions,
            attack.Targets
        );

    /// <summary>The greatest a' C^-1 a over targets in k executions, for C = (n - s) I + s J (Sherman and Morrison).</summary>
    private static double Exposure(int executions, double spectators, double shared) =>
        Enumerable
            .Range(1, executions)
            .Max(k => (k - shared * k * k / (spectators + (executions - 1) * shared)) / (spectators - shared));
}
