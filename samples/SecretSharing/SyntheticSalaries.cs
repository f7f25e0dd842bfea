namespace SecretSharing;

/// <summary>Made-up salaries in dollars, with the log-normal spread that the paper fits to Boston's.</summary>
public sealed class SyntheticSalaries(int seed)
{
    /// <summary>The paper's 1.6702, in dollars instead of tens of thousands.</summary>
    public const double Mu = 10.88054;

    public const double SigmaSquared = 0.145542;

    private readonly Random random = new(seed);

    public long Next()
    {
        // Box and Muller's transform.
        double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
        double angle = 2 * Math.PI * random.NextDouble();
        double normal = radius * Math.Cos(angle);
        return (long)Math.Exp(Mu + Math.Sqrt(SigmaSquared) * normal);
    }
}
