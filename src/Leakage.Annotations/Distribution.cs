namespace Leakage;

/// <summary>What an attacker believes about one input before anything is revealed.</summary>
public enum Distribution
{
    /// <summary>Every integer from <c>Min</c> to <c>Max</c>, both included, is equally likely.</summary>
    Uniform = 0,

    /// <summary>A count with mean <c>Lambda</c>.</summary>
    Poisson = 1,

    /// <summary>A yes/no vote: 1 with probability <c>P</c>, otherwise 0.</summary>
    Bernoulli = 2,

    /// <summary>One of <c>Values</c>, with the matching entry of <c>Probabilities</c>.</summary>
    Categorical = 3,

    /// <summary>A bell curve with <c>StdDev</c> or <c>Variance</c>. <c>Mean</c> matters only in a mixture.</summary>
    Normal = 4,

    /// <summary>
    /// A skewed positive value, such as a salary. Give <c>Mu</c> with <c>Sigma</c> or <c>SigmaSquared</c> for its
    /// logarithm, or <c>Mean</c> with <c>StdDev</c> or <c>Variance</c> for the value itself.
    /// </summary>
    LogNormal = 5,

    /// <summary>The sample values in <c>Column</c> of the CSV <c>File</c>, rounded to multiples of <c>Resolution</c>.</summary>
    Empirical = 6,
}
