namespace Leakage;

/// <summary>Declares that fresh noise, which nobody knows, is added to a result before it is opened.</summary>
/// <remarks>
/// It stands on a marked method, or on a scope around executions. The marked method's own comes first, and then the nearest.
/// </remarks>
/// <example><code>[SecureSum, OutputNoise(Noise.Normal, StdDev = 50)] public static double NoisySum(IEnumerable&lt;Share&gt; inputs)</code></example>
/// <param name="noise">Its distribution.</param>
[AttributeUsage(Scope.Code | AttributeTargets.Property)]
public sealed class OutputNoiseAttribute(Noise noise) : Attribute
{
    /// <summary>Its distribution.</summary>
    public Noise Noise { get; } = noise;

    /// <summary>Its standard deviation, in the result's unit: that of the average, for an average. It is required.</summary>
    public double StdDev { get; set; }

    /// <summary>The most times that each execution is opened, each time with new noise; 1 by default.</summary>
    public int Draws { get; set; } = 1;
}
