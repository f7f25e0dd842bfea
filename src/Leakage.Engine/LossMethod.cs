namespace Leakage.Engine;

/// <summary>How a loss was found, and so how exact it is.</summary>
public enum LossMethod
{
    /// <summary>A formula: within 1e-9 bits.</summary>
    ClosedForm = 0,

    /// <summary>One sum's distribution: within 1e-6 bits for discrete inputs, 0.1% for continuous ones.</summary>
    Convolution = 1,

    /// <summary>The joint distribution of two or three sums: within 1e-6 bits for discrete inputs, 0.5% for continuous ones.</summary>
    Grid = 2,

    /// <summary>Only the lower and upper bound are certain; the figure between them is an estimate.</summary>
    Bounds = 3,
}
