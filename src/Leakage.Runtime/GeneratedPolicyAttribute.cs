namespace Leakage.Runtime;

/// <summary>
/// Has Leakage.Analyzers write a <c>static partial Policy</c> method, from the nearest <c>[PrivateInput]</c> and every
/// <c>[LossBudget]</c> around it.
/// </summary>
/// <param name="quantity">What people give, such as "salary". Sums of one quantity are judged together.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class GeneratedPolicyAttribute(string quantity) : Attribute
{
    /// <summary>What people give.</summary>
    public string Quantity { get; } = quantity;

    /// <summary>
    /// What may be opened of the admitted values: <c>Reveals.Sum</c>, the default, <c>Reveals.Variance</c> or
    /// <c>Reveals.Histogram</c>. It is an object because that enum comes with the analyzer, which this package does not need.
    /// </summary>
    public object? Reveals { get; set; }
}
