using Leakage.Engine.Designs;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine;

/// <summary>What the revealed sums tell an attacker about the targets' inputs.</summary>
/// <example><code>double bits = Loss.Of(Input.LogNormal(mu: 1.6702, sigmaSquared: 0.145542), participants: 25).Bits;</code></example>
public sealed class Loss
{
    internal Loss(CohortLoss loss, Input input, LossMetric metric)
    {
        Estimate = loss.Estimate;
        PriorBits = loss.Targets * input.PriorBits(metric);
        IsDisclosed = loss.Disclosure is not null;
    }

    /// <summary>The loss. Infinite where a continuous input, or the sum of the targets' inputs, is revealed exactly.</summary>
    public double Bits => Estimate.Bits;

    /// <summary>The true loss is no less.</summary>
    public double LowerBits => Estimate.Lower;

    /// <summary>The true loss is no more.</summary>
    public double UpperBits => Estimate.Upper;

    /// <summary>The targets' entropy before anything is revealed.</summary>
    public double PriorBits { get; }

    /// <summary>The loss in percent of the prior; null where the prior is not positive.</summary>
    public double? Percent => PriorBits > 0 ? 100 * Bits / PriorBits : null;

    /// <summary>How the loss was found, and so how exact <see cref="Bits"/> is.</summary>
    public LossMethod Method => Estimate.Method;

    /// <summary>Whether the input can be computed exactly.</summary>
    public bool IsDisclosed { get; }

    internal LossEstimate Estimate { get; }

    /// <summary>What one participant loses when the sum or average of equally distributed inputs is revealed once.</summary>
    /// <param name="input">The distribution of each input.</param>
    /// <param name="participants">The people in the sum, targets and colluders included.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    public static Loss Of(
        Input input,
        long participants,
        Attack? attack = null,
        CancellationToken cancellationToken = default
    ) => OfEach([new Cohort(input, Guard.People(participants))], attack, cancellationToken)[0];

    /// <summary>What the members of each cohort lose from all executions together.</summary>
    /// <param name="cohorts">Each with one weight for every execution. Those that are alike count as one.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <returns>A loss for each cohort, in their order.</returns>
    /// <exception cref="NotSupportedException">The study exceeds a limit, which the message states.</exception>
    public static IReadOnlyList<Loss> OfEach(
        IEnumerable<Cohort> cohorts,
        Attack? attack = null,
        CancellationToken cancellationToken = default
    ) => Compute(outputs: null, cohorts, budget: null, attack, cancellationToken);

    /// <summary>
    /// Like <see cref="OfEach"/>, but spends its work where a budget is undecided, as a build does. Use it when the
    /// losses are to be judged: it proves budgets that the wider bounds of <see cref="OfEach"/> leave open.
    /// </summary>
    /// <param name="cohorts">Each with one weight for every execution. Those that are alike count as one.</param>
    /// <param name="budget">What the losses will be held against.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <returns>A loss for each cohort, in their order.</returns>
    /// <exception cref="NotSupportedException">The study exceeds a limit, which the message states.</exception>
    public static IReadOnlyList<Loss> OfEachAgainst(
        IEnumerable<Cohort> cohorts,
        Budget budget,
        Attack? attack = null,
        CancellationToken cancellationToken = default
    ) => Compute(outputs: null, cohorts, Guard.NotNull(budget), attack, cancellationToken);

    /// <summary>What one participant loses when a variance, a histogram or a noisy sum of equally distributed inputs is opened.</summary>
    /// <param name="output">What is opened.</param>
    /// <param name="input">The distribution of each input.</param>
    /// <param name="participants">The people in the execution, targets and colluders included.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    public static Loss From(
        Output output,
        Input input,
        long participants,
        Attack? attack = null,
        CancellationToken cancellationToken = default
    ) =>
        OfEachFrom([Guard.NotNull(output)], [new Cohort(input, Guard.People(participants))], attack, cancellationToken)[
            0
        ];

    /// <summary>What the members of each cohort lose from executions that each open something of their own.</summary>
    /// <param name="outputs">What each execution opens.</param>
    /// <param name="cohorts">Each with one weight for every execution. Those that are alike count as one.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <param name="cancellationToken">Stops the computation.</param>
    /// <returns>A loss for each cohort, in their order.</returns>
    /// <exception cref="NotSupportedException">The study exceeds a limit, which the message states.</exception>
    public static IReadOnlyList<Loss> OfEachFrom(
        IEnumerable<Output> outputs,
        IEnumerable<Cohort> cohorts,
        Attack? attack = null,
        CancellationToken cancellationToken = default
    ) => Compute([.. Guard.NotNull(outputs)], cohorts, budget: null, attack, cancellationToken);

    /// <summary>The loss in words.</summary>
    public override string ToString()
    {
        if (IsDisclosed)
        {
            return "disclosed";
        }

        return Estimate.IsExact
            ? FormattableString.Invariant($"{Bits:G4} bits")
            : FormattableString.Invariant($"{LowerBits:G4} to {UpperBits:G4} bits");
    }

    private static IReadOnlyList<Loss> Compute(
        Output[]? outputs,
        IEnumerable<Cohort> cohorts,
        Budget? budget,
        Attack? attack,
        CancellationToken cancellation
    )
    {
        Cohort[] all = [.. Guard.NotNull(cohorts)];
        var sparse = CohortArguments.ToSparse(all, outputs);
        attack ??= Attack.Default;
        for (int i = 0; i < all.Length; i++)
        {
            if (budget is not null && !all[i].Input.IsConstant)
            {
                double priorBits = Math.Min(attack.Targets, all[i].Size) * all[i].Input.PriorBits(attack.Metric);
                sparse[i] = sparse[i] with { BudgetBits = budget.InBits(priorBits, nameof(cohorts)) };
            }
        }

        var losses = new LossCalculator(attack, new WorkMeter(cancellation)).LossesOf(sparse, outputs);
        return [.. losses.Select((loss, index) => new Loss(loss, all[index].Input, attack.Metric))];
    }
}
