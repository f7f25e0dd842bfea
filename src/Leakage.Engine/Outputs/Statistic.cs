namespace Leakage.Engine.Outputs;

/// <summary>What an execution computes. Each tells at least as much as those before it.</summary>
internal enum Statistic
{
    Sum,
    Variance,
    Histogram,
}
