using System.Text.RegularExpressions;

namespace Leakage.Analyzers.Tests;

/// <summary>Three sites with a variance of 100 each, unless a test says otherwise.</summary>
public partial class OutputNoiseTests
{
    private const string Input = "[PrivateInput(Distribution.Normal, StdDev = 10), LossBudget(Bits = 0.1)]";
    private const string Fifty = "[OutputNoise(Noise.Normal, StdDev = 50)]";
    private const string Sites = """[Participants("sites", 3)] long[] sites; """;
    private const string Noisy = $"{Fifty} [SecureSum] static double Noisy(IEnumerable<long> inputs) => 0; ";

    [Theory]
    [InlineData(Noisy + "void M() => Noisy(sites);", 2500)]
    [InlineData(Fifty + "void M() => Mpc.Sum(sites);", 2500)]
    [InlineData(Fifty + """[Execution("e", "sites")] void M() { }""", 2500)]
    [InlineData(Noisy + """[Execution("e", "sites")] void M(long[] any) => Noisy(any);""", 2500)]
    [InlineData(Fifty + """[SecureSum] static double Own([Participants("sites")] long[] inputs) => 0;""", 2500)]
    [InlineData(Fifty + "void M() => Mpc.Average(sites.Select(x => Share.Of(x)));", 9 * 2500)]
    [InlineData(Fifty + "void M() => Mpc.Sum(sites.Select(x => 2 * x));", 2500 / 4.0)]
    [InlineData(Fifty + """[Execution("e", "sites")] void M() => Mpc.Sum(sites.Select(x => 2 * x));""", 2500 / 4.0)]
    [InlineData("[OutputNoise(Noise.Normal, StdDev = 50, Draws = 4)] void M() => Mpc.Sum(sites);", 2500 / 4.0)]
    [InlineData(Noisy + "void M() { Noisy(sites); Noisy(sites); }", 2500 / 2.0)]
    [InlineData(Noisy + "void M() { for (int i = 0; i < 10; i++) Noisy(sites); }", 2500 / 10.0)]
    [InlineData(Noisy + "void M() { Noisy(sites); Mpc.Sum(sites); }", 0)]
    public async Task Noise_protects_as_a_spectator_does(string members, double variance)
    {
        var built = await UserProject.Class(Input, Sites + members).BuildAsync();

        Assert.Equal(Math.Log2(1 + 100 / (200 + variance)) / 2, built.WorstBits, 1e-9);
    }

    [Fact]
    public async Task A_noisy_result_in_an_endless_loop_is_in_doubt()
    {
        const string Loop = "void M(int times) { for (int i = 0; i < times; i++) Noisy(sites); }";

        (await UserProject.Class(Input, Sites + Noisy + Loop).BuildAsync()).Advises("LEAK009", "set Draws");
    }

    [Theory]
    [InlineData("long[][]", "long[]", "pass")]
    [InlineData("long[]", "long", "unproven")]
    public async Task Noise_hides_counts_but_gets_no_credit_on_a_maximum(string inputs, string result, string verdict)
    {
        const string Bands = "[PrivateInput(Distribution.Uniform, Min = 0, Max = 999), LossBudget(Bits = 0.1)]";
        string members = $"""
            [Participants(3)] {inputs} people;
            [SecureHistogram, OutputNoise(Noise.Normal, StdDev = 10)] static {result} Open({inputs} inputs) => default;
            void M() => Open(people);
            """;

        Assert.Equal(verdict, (await UserProject.Class(Bands, members).BuildAsync()).Verdict);
    }

    [Fact]
    public async Task Noise_on_a_sample_is_in_the_unit_of_its_values()
    {
        // Rounded to the resolution, the sample is a fair coin of 0 or 1,000.
        const string Sample =
            """[PrivateInput(Distribution.Empirical, File = "pay.csv", Column = "pay", Resolution = 1000), LossBudget(Bits = 1)]""";
        const string Coin = "[PrivateInput(Distribution.Bernoulli, P = 0.5), LossBudget(Bits = 1)]";
        static string Members(int stdDev) =>
            $"{Sites} [OutputNoise(Noise.Normal, StdDev = {stdDev})] void M() => Mpc.Sum(sites);";

        var sampled = UserProject.Class(Sample, Members(2000)) with { Files = [("pay.csv", "pay\n0\n1000\n")] };

        Assert.Equal(
            (await UserProject.Class(Coin, Members(2)).BuildAsync()).WorstBits,
            (await sampled.BuildAsync()).WorstBits,
            1e-9
        );
    }

    [Theory]
    [InlineData(Input, "Mpc.Sum(sites);", "LEAK001")]
    [InlineData(Input, "Mpc.Average(sites.Select(x => Share.Of(x)));", "LEAK001")]
    [InlineData(Input, "Mpc.Sum(crowd); Mpc.Sum(crowd.Skip(3));", "LEAK002")]
    [InlineData(Input, "Mpc.Sum(crowd); Mpc.Sum(crowd.Skip(1));", "LEAK003")]
    [InlineData(
        "[PrivateInput(Distribution.Bernoulli, P = 0.3), LossBudget(Bits = 0.1)]",
        "Mpc.Sum(sites);",
        "LEAK001"
    )]
    [InlineData(UserProject.Salary + "[LossBudget(Bits = 0.1)]", "Mpc.Sum(crowd); Mpc.Sum(crowd.Skip(1));", "LEAK003")]
    public async Task The_advised_noise_passes_and_less_does_not(string input, string body, string rule)
    {
        Task<Built> WithAsync(string noise) =>
            UserProject
                .Class(input, $"{Sites} [Participants(50)] long[] crowd; {noise} void M() {{ {body} }}")
                .BuildAsync();

        var advice = (await WithAsync("")).Says(rule, "If more people cannot be had");
        string less = FormattableString.Invariant(
            $"[OutputNoise(Noise.Normal, StdDev = {0.98 * advice.Figure("requiredNoise")})]"
        );

        (await WithAsync(Attribute().Match(advice.Text()).Value)).Gives("");
        Assert.Equal("fail", (await WithAsync(less)).Verdict);
    }

    [GeneratedRegex(@"\[OutputNoise[^\]]*\]", RegexOptions.None, matchTimeoutMilliseconds: 1000)]
    private static partial Regex Attribute();
}
