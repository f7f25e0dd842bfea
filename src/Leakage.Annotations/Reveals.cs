namespace Leakage;

/// <summary>What an execution opens. Each tells at least as much as those before it.</summary>
public enum Reveals
{
    /// <summary>The sum, or the average.</summary>
    Sum = 0,

    /// <summary>The sum and the sum of squares, and so any mean, variance or standard deviation.</summary>
    Variance = 1,

    /// <summary>How many gave each value of a discrete input, and so anything that ignores who gave what.</summary>
    Histogram = 2,
}
