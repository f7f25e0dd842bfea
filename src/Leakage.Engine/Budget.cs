namespace Leakage.Engine;

/// <summary>The most that a participant may lose.</summary>
public sealed class Budget
{
    private readonly double amount;
    private readonly bool isPercent;

    private Budget(double amount, bool isPercent) => (this.amount, this.isPercent) = (amount, isPercent);

    internal double? BitsLimit => isPercent ? null : amount;

    internal double? PercentLimit => isPercent ? amount : null;

    /// <summary>A budget in bits.</summary>
    public static Budget Bits(double bits) =>
        new(Guard.InRange(bits, bits is >= 0 and <= 1e100, "a finite number that is not negative"), isPercent: false);

    /// <summary>A budget in percent of the targets' prior entropy, which for a continuous input depends on its resolution.</summary>
    public static Budget Percent(double percent) =>
        new(Guard.InRange(percent, percent is >= 0 and <= 100, "from 0 to 100"), isPercent: true);

    /// <summary>Whether the loss is proven to be within the budget. A loss equal to it is; a disclosed input never is.</summary>
    /// <exception cref="ArgumentException">The budget is a percentage of a prior that is not positive.</exception>
    public bool Allows(Loss loss) =>
        !Guard.NotNull(loss).IsDisclosed && Covers(InBits(loss.PriorBits, nameof(loss)), loss.Estimate.AtMost);

    /// <summary>Rounding noise must not fail a loss that equals its budget.</summary>
    internal static bool Covers(double budgetBits, double lossBits) => lossBits <= budgetBits * (1 + 1e-9);

    internal double InBits(double priorBits, string name)
    {
        Guard.That(
            !isPercent || priorBits > 0,
            "A percentage needs a positive prior entropy; give the input a finer resolution.",
            name
        );
        return isPercent ? amount / 100 * priorBits : amount;
    }
}
