namespace Leakage.Engine;

/// <summary>How a loss is measured.</summary>
public enum LossMetric
{
    /// <summary>The fall in the attacker's average uncertainty: mutual information.</summary>
    Shannon = 0,

    /// <summary>The rise in the chance of guessing the input at the first try: one bit doubles it.</summary>
    MinEntropy = 1,
}
