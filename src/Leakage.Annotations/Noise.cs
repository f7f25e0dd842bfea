namespace Leakage;

/// <summary>The distribution of the noise that is added to a result.</summary>
public enum Noise
{
    /// <summary>A bell curve.</summary>
    Normal = 0,

    /// <summary>A density proportional to exp(-|x| / b). Its standard deviation is b times the square root of 2.</summary>
    Laplace = 1,

    /// <summary>Integers with masses proportional to q^|k|, whose variance is 2 q / (1 - q)². For discrete inputs only.</summary>
    DiscreteLaplace = 2,
}
