namespace Leakage.Tables;

/// <summary>A condition that cannot be parsed. The message names the position and what was expected there.</summary>
public sealed class ConditionException(string message) : Exception(message)
{
    /// <summary>Whether the condition is too long or too deep rather than malformed.</summary>
    public bool IsLimit { get; init; }
}
