namespace Leakage;

/// <summary>
/// Marks a method or operator that adds shares or ciphertexts without revealing anything. A method with
/// <see cref="SecureSumAttribute"/> then reveals whatever was added up.
/// </summary>
/// <remarks>Its operands are single values or collections. On a share type, <c>+</c> and <c>-</c> need no mark.</remarks>
/// <example><code>[assembly: SecureAdd(typeof(Evaluator), "AddInplace", Into = "encrypted1")]</code></example>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class SecureAddAttribute : Attribute
{
    /// <summary>Marks the method that the attribute stands on.</summary>
    public SecureAddAttribute() { }

    /// <summary>On the assembly: marks every overload of a method in a library that you cannot edit.</summary>
    /// <param name="type">The type that declares the method.</param>
    /// <param name="method">The method's name, such as <c>op_Multiply</c> for an operator.</param>
    public SecureAddAttribute(Type type, string method)
    {
        Type = type;
        Method = method;
    }

    /// <summary>The type that declares the marked method, in the assembly form.</summary>
    public Type? Type { get; }

    /// <summary>The marked method's name, in the assembly form.</summary>
    public string? Method { get; }

    /// <summary>The parameter that receives the sum, or <c>"this"</c> for the instance. By default it is the result.</summary>
    public string? Into { get; set; }
}
