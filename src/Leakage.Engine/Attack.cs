namespace Leakage.Engine;

/// <summary>What the attacker is after and who helps. People whose inputs the attacker is known to have are simply left out of a study.</summary>
public sealed class Attack
{
    private const int MaxPeople = 1_000_000;

    /// <summary>Describes an attack; the defaults are one target, no colluders and Shannon entropy.</summary>
    /// <param name="metric">How the loss is measured.</param>
    /// <param name="targets">How many members of one cohort are attacked together; all of a smaller cohort.</param>
    /// <param name="colluders">How many other participants, the worst choice of them, side with the attacker.</param>
    public Attack(LossMetric metric = LossMetric.Shannon, int targets = 1, int colluders = 0)
    {
        Metric = Checked(metric);
        Targets = Guard.InRange(targets, targets is >= 1 and <= MaxPeople, "from 1 to 1,000,000");
        Colluders = Guard.InRange(colluders, colluders is >= 0 and <= MaxPeople, "from 0 to 1,000,000");
    }

    /// <summary>How the loss is measured.</summary>
    public LossMetric Metric { get; }

    /// <summary>How many members of one cohort are attacked together.</summary>
    public int Targets { get; }

    /// <summary>How many other participants side with the attacker.</summary>
    public int Colluders { get; }

    internal static Attack Default { get; } = new();

    internal static LossMetric Checked(LossMetric metric) =>
        Guard.InRange(metric, metric is LossMetric.Shannon or LossMetric.MinEntropy, "Shannon or MinEntropy");
}
