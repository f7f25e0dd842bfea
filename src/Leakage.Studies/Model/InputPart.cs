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

/// <summary>One distribution, alone or as a part of a mixture.</summary>
/// <param name="Family">Which of the engine's factories makes it.</param>
/// <param name="Arguments">That factory's arguments. A table has all its values, then all its probabilities.</param>
/// <param name="Weight">Its share of a mixture.</param>
internal sealed record InputPart(Family Family, EquatableArray<double> Arguments, double Weight)
{
    /// <summary>How many cells of a sample had no value.</summary>
    public int LeftOut { get; init; }

    private int TableLength => Arguments.Count / 2;

    public Input ToInput() =>
        Family switch
        {
            Family.Uniform => Input.Uniform((long)Arguments[0], (long)Arguments[1]),
            Family.Poisson => Input.Poisson(Arguments[0]),
            Family.Bernoulli => Input.Bernoulli(Arguments[0]),
            Family.Normal => Input.Normal(Arguments[0], Arguments[1]),
            Family.LogNormal => Input.LogNormal(Arguments[0], Arguments[1]),
            _ => TableToInput(),
        };

    /// <summary>Never with a sample's values.</summary>
    public string Describe() =>
        Family switch
        {
            Family.Uniform => $"Uniform(Min = {Argument(0)}, Max = {Argument(1)})",
            Family.Poisson => $"Poisson(Lambda = {Argument(0)})",
            Family.Bernoulli => $"Bernoulli(P = {Argument(0)})",
            Family.Normal => $"Normal(Mean = {Argument(0)}, StdDev = {Argument(1)})",
            Family.LogNormal => $"LogNormal(Mu = {Argument(0)}, SigmaSquared = {Argument(1)})",
            _ => $"{Family} with {Words.Count(TableLength)} values{DescribeLeftOut()}",
        };

    private Input TableToInput()
    {
        long[] values = [.. Arguments.Take(TableLength).Select(value => (long)value)];
        double[] probabilities = [.. Arguments.Skip(TableLength)];
        return Input.Categorical(values, probabilities);
    }

    private string DescribeLeftOut() =>
        LeftOut == 0 ? "" : $" ({Words.Counted(LeftOut, "empty or NA cell", "empty or NA cells")} left out)";

    private string Argument(int index) => Words.Number(Arguments[index], 6);
}
