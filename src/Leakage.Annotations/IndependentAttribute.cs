namespace Leakage;

/// <summary>States that two quantities of the same person say nothing about each other.</summary>
/// <remarks>
/// Different quantities are always judged as independent. Where a study passes only for that reason, LEAK010 asks
/// for this statement. It holds for the whole project, wherever it stands.
/// </remarks>
/// <example><code>[Independent("salary", "commute")]</code></example>
/// <param name="first">One quantity's name.</param>
/// <param name="second">The other's.</param>
[AttributeUsage(Scope.Any, AllowMultiple = true)]
public sealed class IndependentAttribute(string first, string second) : Attribute
{
    /// <summary>One quantity's name.</summary>
    public string First { get; } = first;

    /// <summary>The other's.</summary>
    public string Second { get; } = second;
}
