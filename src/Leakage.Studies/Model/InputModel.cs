using Leakage.Engine;
using Leakage.Studies.Common;

namespace Leakage.Studies.Model;

/// <summary>The families of Leakage.Distribution, with its numbers.</summary>
internal enum Family
{
    Uniform = 0,
    Poisson = 1,
    Bernoulli = 2,
    Categorical = 3,
    Normal = 4,
    LogNormal = 5,
    Empirical = 6,
}

/// <summary>One distribution, with the arguments of the engine's factory for it: a table's values, then its probabilities.</summary>
internal sealed record InputPart(Family Family, EquatableArray<double> Arguments, double Weight)
{
    public Input ToInput() =>
        Family switch
        {
            Family.Uniform => Input.Uniform((long)Arguments[0], (long)Arguments[1]),
            Family.Poisson => Input.Poisson(Arguments[0]),
            Family.Bernoulli => Input.Bernoulli(Arguments[0]),
            Family.Normal => Input.Normal(Arguments[0], Arguments[1]),
            Family.LogNormal => Input.LogNormal(Arguments[0], Arguments[1]),
            _ => Input.Categorical(
                [.. Arguments.Take(Arguments.Count / 2).Select(value => (long)value)],
                [.. Arguments.Skip(Arguments.Count / 2)]
            ),
        };

    /// <summary>Never with a sample's values.</summary>
    public string Describe() =>
        Family switch
        {
            Family.Uniform => $"Uniform(Min = {At(0)}, Max = {At(1)})",
            Family.Poisson => $"Poisson(Lambda = {At(0)})",
            Family.Bernoulli => $"Bernoulli(P = {At(0)})",
            Family.Normal => $"Normal(Mean = {At(0)}, StdDev = {At(1)})",
            Family.LogNormal => $"LogNormal(Mu = {At(0)}, SigmaSquared = {At(1)})",
            _ => $"{Family} with {Words.Count(Arguments.Count / 2)} values",
        };

    private string At(int index) => Words.Number(Arguments[index], 6);
}

/// <summary>A declared distribution: several parts are a mixture. <c>Sites</c> are its attributes in this project.</summary>
internal sealed record InputModel(EquatableArray<InputPart> Parts, double? Resolution, EquatableArray<int> Sites)
{
    /// <summary>An engine input keeps tables that take a while to fill, so one serves every edit.</summary>
    private static readonly BoundedCache<(EquatableArray<InputPart>, double?), Input> Inputs = new(256);

    public bool IsEmpirical => Parts.Any(part => part.Family == Family.Empirical);

    /// <exception cref="ArgumentException">The engine refuses an argument.</exception>
    public Input ToInput() =>
        Inputs.Get(
            (Parts, Resolution),
            () =>
                Input.Mixture([.. Parts.Select(part => (part.Weight, part.ToInput()))]).WithResolution(Resolution ?? 1),
            CancellationToken.None
        );

    public string Describe() =>
        Parts is [var only]
            ? only.Describe()
            : "a mixture of " + Words.List([.. Parts.Select(part => part.Describe())]);
}
