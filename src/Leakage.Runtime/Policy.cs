using Leakage.Engine;
using Leakage.Runtime.History;
using Leakage.Runtime.Requests;
using Leakage.Studies.Model;

namespace Leakage.Runtime;

/// <summary>What an attacker knows of a quantity beforehand, and how much more each person may lose. It is immutable.</summary>
public sealed class Policy
{
    /// <summary>A policy with one budget.</summary>
    /// <param name="quantity">
    /// What people give, such as "salary". Sums are judged together if this is the same, whatever its case.
    /// </param>
    /// <param name="input">The distribution of each person's value.</param>
    /// <param name="budget">The most that a person may lose from all sums of the quantity.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <exception cref="ArgumentException">
    /// The quantity is no usable name, or the budget is a percentage of a prior that is not positive.
    /// </exception>
    public Policy(string quantity, Input input, Budget budget, Attack? attack = null)
    {
        Names.CheckQuantity(quantity);
        ArgumentNullException.ThrowIfNull(input);
        Quantity = quantity;
        Input = input;
        Terms = new PolicyTerms(ModelOf(input), [ModelOf(budget, attack, input)]);
    }

    private Policy(Policy original, PolicyTerms terms)
    {
        Quantity = original.Quantity;
        Input = original.Input;
        Terms = terms;
    }

    /// <summary>What people give.</summary>
    public string Quantity { get; }

    /// <summary>The distribution of each person's value.</summary>
    public Input Input { get; }

    internal PolicyTerms Terms { get; }

    /// <summary>A policy that holds everybody to this budget as well.</summary>
    /// <param name="budget">The most that a person may lose.</param>
    /// <param name="attack">By default one target, no colluders and Shannon entropy.</param>
    /// <exception cref="ArgumentException">The budget is a percentage of a prior that is not positive.</exception>
    public Policy WithBudget(Budget budget, Attack? attack = null) =>
        new(this, Terms with { Budgets = [.. Terms.Budgets.Union([ModelOf(budget, attack, Input)])] });

    /// <summary>A policy whose releases open a variance or a histogram. Each release on record keeps what it opened.</summary>
    /// <param name="output">What may be opened of the admitted values. Noise on it is ignored, which is safe.</param>
    /// <exception cref="ArgumentException">It is a histogram, and the input is continuous.</exception>
    public Policy Revealing(Output output)
    {
        ArgumentNullException.ThrowIfNull(output);
        if (output.IsHistogram && !Input.IsDiscrete)
        {
            throw new ArgumentException("A histogram of a continuous input shows every value.", nameof(output));
        }

        var beyondSum = output.IsHistogram ? Revealed.Histogram : Revealed.Variance;
        return new Policy(this, Terms with { Reveals = output.IsSum ? Revealed.Sum : beyondSum });
    }

    /// <summary>Weights can add up or cancel in a sum, but the squares and the counts would still be opened.</summary>
    internal Func<TPerson, double>? Checked<TPerson>(Func<TPerson, double>? weight)
    {
        if (weight is not null && Terms.Reveals != Revealed.Sum)
        {
            throw new ArgumentException($"A {Terms.Reveals.Label()} takes no weights.", nameof(weight));
        }

        return weight;
    }

    private static InputModel ModelOf(Input input)
    {
        var parts = input.Definition.Select(part => new InputPart(
            Enum.Parse<Family>(part.Factory),
            [.. part.Arguments],
            part.Weight
        ));
        return new InputModel([.. parts], input.Resolution, Sites: [])
        {
            Dimensions = input.Dimensions > 1 ? input.Dimensions : null,
        };
    }

    private static BudgetModel ModelOf(Budget budget, Attack? attack, Input input)
    {
        ArgumentNullException.ThrowIfNull(budget);
        attack ??= Attack.Default;

        // Refuses an unusable percentage now, and not at the first request.
        _ = budget.InBits(input.PriorBits(attack.Metric), nameof(budget));
        return new BudgetModel(budget.BitsLimit, budget.PercentLimit, attack.Metric, attack.Targets, attack.Colluders);
    }
}
