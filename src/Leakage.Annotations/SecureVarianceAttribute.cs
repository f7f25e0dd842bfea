namespace Leakage;

/// <summary>
/// Marks a method that reveals the sum of its inputs and the sum of their squares, or what follows from those: a mean, a
/// variance or a standard deviation. Each call is an execution, as with <see cref="SecureSumAttribute"/>.
/// </summary>
/// <remarks>
/// Calls inside the method's own body are its implementation, not executions. Where the inputs parameter carries
/// <see cref="ParticipantsAttribute"/>, the method is one execution over that set, called or not.
/// </remarks>
/// <example><code>[SecureVariance] public static double Variance(IEnumerable&lt;Share&gt; inputs)</code></example>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class SecureVarianceAttribute : Attribute
{
    /// <summary>Marks the method that the attribute stands on.</summary>
    public SecureVarianceAttribute() { }

    /// <summary>On the assembly: marks every overload of a method in a library that you cannot edit.</summary>
    /// <param name="type">The type that declares the method.</param>
    /// <param name="method">The method's name.</param>
    public SecureVarianceAttribute(Type type, string method) => (Type, Method) = (type, method);

    /// <summary>The type that declares the marked method, in the assembly form.</summary>
    public Type? Type { get; }

    /// <summary>The marked method's name, in the assembly form.</summary>
    public string? Method { get; }

    /// <summary>The parameter that holds the inputs. By default the first collection or <c>params</c> parameter.</summary>
    public string? Inputs { get; set; }
}
