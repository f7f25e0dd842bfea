namespace Leakage.Engine;

/// <summary>The distribution of the noise that is added to a result.</summary>
public enum NoiseFamily
{
    /// <summary>A bell curve.</summary>
    Normal = 0,

    /// <summary>A density proportional to exp(-|x| / b), whose variance is 2 b².</summary>
    Laplace = 1,

    /// <summary>Integers with masses proportional to q^|k|, whose variance is 2 q / (1 - q)². For discrete inputs only.</summary>
    DiscreteLaplace = 2,
}
