namespace Leakage;

/// <summary>Declares the distribution of each person's input, which the attacker is assumed to know.</summary>
/// <remarks>
/// A set takes the nearest declaration: on the row property selected, on its own member, then on the scopes around
/// its declaration. A member that is not a collection and has this attribute is a set of one. Inputs are taken to be
/// independent, and the same in every execution.
/// </remarks>
/// <example><code>[PrivateInput(Distribution.LogNormal, Mean = 57000, StdDev = 22500, Resolution = 1000)]</code></example>
/// <param name="distribution">The family of the distribution; the named arguments give its parameters.</param>
[AttributeUsage(Scope.Any, AllowMultiple = true)]
public sealed class PrivateInputAttribute(Distribution distribution) : Attribute
{
    /// <summary>The family of the distribution.</summary>
    public Distribution Distribution { get; } = distribution;

    /// <summary>Uniform: the least value.</summary>
    public long Min { get; set; }

    /// <summary>Uniform: the greatest value.</summary>
    public long Max { get; set; }

    /// <summary>Poisson: the mean.</summary>
    public double Lambda { get; set; }

    /// <summary>Bernoulli: the probability of a 1.</summary>
    public double P { get; set; }

    /// <summary>Categorical: the possible values.</summary>
    public int[]? Values { get; set; }

    /// <summary>Categorical: one probability for each of <see cref="Values"/>, adding up to 1.</summary>
    public double[]? Probabilities { get; set; }

    /// <summary>Normal, LogNormal: the mean of the value.</summary>
    public double Mean { get; set; }

    /// <summary>Normal, LogNormal: the standard deviation of the value.</summary>
    public double StdDev { get; set; }

    /// <summary>Normal, LogNormal: the variance of the value.</summary>
    public double Variance { get; set; }

    /// <summary>LogNormal: the mean of the value's natural logarithm.</summary>
    public double Mu { get; set; }

    /// <summary>LogNormal: the standard deviation of the value's natural logarithm.</summary>
    public double Sigma { get; set; }

    /// <summary>LogNormal: the variance of the value's natural logarithm.</summary>
    public double SigmaSquared { get; set; }

    /// <summary>Empirical: a CSV file, listed in <c>AdditionalFiles</c>, that holds sample values.</summary>
    public string? File { get; set; }

    /// <summary>Empirical: the column of <see cref="File"/> that holds them.</summary>
    public string? Column { get; set; }

    /// <summary>The code page of <see cref="File"/> where it is not Unicode, such as 1251 for Cyrillic; 1252 by default.</summary>
    public int CodePage { get; set; }

    /// <summary>
    /// The smallest difference that matters, in the input's unit; 1 by default. It fixes the prior entropy of a
    /// continuous input, and so what a percentage means. Empirical values are rounded to its multiples.
    /// </summary>
    public double Resolution { get; set; }

    /// <summary>
    /// How many independent values each person gives, each with this distribution, which are summed one by one. The prior,
    /// the loss and the budget are those of all together. 1 says that an array is the shares of one value.
    /// </summary>
    public int Dimensions { get; set; }

    /// <summary>
    /// Tells quantities apart, such as salary and bonus. A row property's default is its own name; any other is
    /// <c>"input"</c>. Different quantities are taken to be independent.
    /// </summary>
    public string? Name { get; set; }

    /// <summary>Limits the declaration to one named set.</summary>
    public string? For { get; set; }

    /// <summary>Limits the declaration to the roster rows that match, such as <c>job = 'Executive'</c>. An Empirical sample is then taken from the matching rows of its file.</summary>
    public string? Where { get; set; }

    /// <summary>The relative share of this declaration in a mixture of several that stand in one place.</summary>
    public double Weight { get; set; }
}
