using System.Globalization;
using System.Reflection;
using Leakage.Runtime;

namespace Leakage.Analyzers.Tests;

public sealed class GeneratedPolicyTests : IDisposable
{
    private const string Normal = "[PrivateInput(Distribution.Normal, StdDev = 1)]";
    private const string Budget = "[LossBudget(Bits = 0.1)]";
    private const string Method = """[GeneratedPolicy("pay")] public static partial Policy Pay();""";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leakage-policy-");

    public static TheoryData<string, double> Priors =>
        new()
        {
            { "[PrivateInput(Distribution.Uniform, Min = -3, Max = 4)]", 3 },
            { "[PrivateInput(Distribution.Bernoulli, P = 0.25)]", 2 - 0.75 * Math.Log2(3) },
            { "[PrivateInput(Distribution.Categorical, Values = [-1, 5, 9], Probabilities = [0.5, 0.25, 0.25])]", 1.5 },
            {
                "[PrivateInput(Distribution.Normal, StdDev = 8, Resolution = 0.5)]",
                4 + Math.Log2(2 * Math.PI * Math.E) / 2
            },
            { UserProject.Salary, (1.6702 + Math.Log(2 * Math.PI * Math.E * 0.145542) / 2) / Math.Log(2) },
            {
                "[PrivateInput(Distribution.Uniform, Min = 0, Max = 1, Weight = 1)] [PrivateInput(Distribution.Uniform, Min = 10, Max = 15, Weight = 3)]",
                3
            },
        };

    [Theory]
    [MemberData(nameof(Priors))]
    public async Task The_policy_has_the_declared_input(string input, double priorBits)
    {
        var policy = PolicyOf(await BuildAsync($"partial class S {{ {input} {Budget} {Method} }}"));

        Assert.Equal("pay", policy.Quantity);
        Assert.Equal(priorBits, policy.Input.PriorBits(), 1e-9);
    }

    [Fact]
    public async Task The_nearest_input_of_its_name_or_of_none_is_taken()
    {
        var built = await BuildAsync(
            $$"""
            [assembly: PrivateInput(Distribution.Uniform, Min = 1, Max = 2, Name = "pay")]
            [PrivateInput(Distribution.Uniform, Min = 1, Max = 4), PrivateInput(Distribution.Uniform, Min = 1, Max = 8, Name = "PAY")]
            partial class Outer
            {
                [PrivateInput(Distribution.Uniform, Min = 1, Max = 16, Name = "age")]
                partial class S { {{Budget}} {{Method}} }
            }
            """
        );

        Assert.Equal(3, PolicyOf(built, "Outer+S").Input.PriorBits(), 1e-12);
    }

    [Theory]
    [InlineData("", "", 8)]
    [InlineData("[assembly: LossBudget(Bits = 0.1, Colluders = 2)]", "", 10)]
    [InlineData("", "[LossBudget(Bits = 0.1, Targets = 2, Metric = Metric.MinEntropy)]", 16)]
    [InlineData("", "[LossBudget(Bits = 0.05, Percent = 50)]", 15)]
    [InlineData("", "[LossBudget(Bits = 1, Percent = 1)]", 36)]
    public async Task Every_budget_around_it_counts(string onAssembly, string onType, int fewest)
    {
        const string Input = "[PrivateInput(Distribution.Normal, StdDev = 1, Resolution = 1)]";
        var policy = PolicyOf(
            await BuildAsync($"{onAssembly} {onType} partial class S {{ {Input} {Budget} {Method} }}")
        );
        await using var ledger = await Ledger.OpenAsync(Path.Combine(folder.FullName, "ledger.db"), new byte[32]);

        Task<Judgement> CheckAsync(int people) =>
            ledger.CheckAsync(policy, "sum", Enumerable.Range(0, people), person =>
                person.ToString(CultureInfo.InvariantCulture)
            );

        Assert.True((await CheckAsync(fewest)).IsWithinBudget);
        Assert.False((await CheckAsync(fewest - 1)).IsWithinBudget);
    }

    [Theory]
    [InlineData("namespace @event.Inner { static partial class S { METHOD } }", "event.Inner.S")]
    [InlineData("readonly partial record struct S(int X) { METHOD }", "S")]
    [InlineData("partial record Outer { internal partial interface S { METHOD } }", "Outer+S")]
    public async Task It_can_stand_in_any_partial_type(string source, string type)
    {
        var built = await BuildAsync(source.Replace("METHOD", Normal + Budget + Method, StringComparison.Ordinal));

        Assert.Equal("pay", PolicyOf(built, type).Quantity);
    }

    [Fact]
    public async Task A_quantity_stays_text_and_a_policy_is_made_once()
    {
        var built = await BuildAsync(
            $$"""
            #nullable enable
            partial class S<T> { {{Normal}} {{Budget}} [GeneratedPolicy("a\"); */ \n{b}")] private static partial Policy @class(); }
            """
        );
        var method = built
            .Gives("")
            .Load("S`1")
            .MakeGenericType(typeof(int))
            .GetMethod("class", BindingFlags.NonPublic | BindingFlags.Static);

        Assert.Equal("a\"); */ \n{b}", ((Policy)method.Invoke(null, [])).Quantity);
        Assert.Same(method.Invoke(null, []), method.Invoke(null, []));
        Assert.DoesNotContain(built.Compilation.GetDiagnostics(), diagnostic =>
            diagnostic.Severity >= DiagnosticSeverity.Warning
        );
    }

    [Theory]
    [InlineData(Budget + Method, "has no distribution")]
    [InlineData(Normal + Method, "has no budget")]
    [InlineData(Normal + "[LossBudget(Bits = -1)]" + Method, "Bits")]
    [InlineData("[PrivateInput(Distribution.Normal, StdDev = -1)]" + Budget + Method, "StdDev")]
    [InlineData("[PrivateInput(Distribution.Normal, StdDev = 1, Name = \"age\")]" + Budget + Method, "no other Name")]
    [InlineData(
        "[PrivateInput(Distribution.Normal, StdDev = 1, Resolution = 9), LossBudget(Percent = 5)]" + Method,
        "positive prior"
    )]
    [InlineData(
        "[PrivateInput(Distribution.Empirical, File = \"pay.csv\", Column = \"pay\", Resolution = 1)]"
            + Budget
            + Method,
        "sample's values"
    )]
    [InlineData(Normal + Budget + "[GeneratedPolicy(\" \")] public static partial Policy Pay();", "name of a quantity")]
    public async Task An_invalid_policy_is_one_error_and_throws_if_it_is_run(string member, string cause)
    {
        var built = await BuildAsync($"partial class S {{ {member} }}");

        built.Says("LEAK100", cause);
        var thrown = Assert.Throws<TargetInvocationException>(() => built.Load("S").GetMethod("Pay").Invoke(null, []));
        Assert.IsType<InvalidOperationException>(thrown.InnerException);
    }

    [Theory]
    [InlineData("partial class S { MARKS public static Policy Pay() => null; }")]
    [InlineData("partial class S { MARKS public partial Policy Pay(); }")]
    [InlineData("partial class S { MARKS public static partial Policy Pay(int year); }")]
    [InlineData("partial class S { MARKS public static partial object Pay(); }")]
    [InlineData(
        "partial class S { MARKS public static partial Policy Pay(); public static partial Policy Pay() => null; }"
    )]
    [InlineData("class Outer { partial class S { MARKS public static partial Policy Pay(); } }")]
    public async Task A_method_that_cannot_be_given_a_body_is_reported(string source)
    {
        string marks = Normal + Budget + """[GeneratedPolicy("pay")]""";

        var built = await BuildAsync(source.Replace("MARKS", marks, StringComparison.Ordinal), mustCompile: false);

        built.Says("LEAK100", "[GeneratedPolicy]");
    }

    [Fact]
    public async Task A_percentage_with_no_resolution_is_LEAK008()
    {
        var built = await BuildAsync($"partial class S {{ {Normal} [LossBudget(Percent = 5)] {Method} }}");

        built.Says("LEAK008", "Add Resolution");
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static Task<Built> BuildAsync(string source, bool mustCompile = true) =>
        new UserProject("using Leakage.Runtime;\n" + source)
        {
            References = LedgerPackage.References,
            Files = [("pay.csv", "pay\n1\n2\n4\n")],
            MustCompile = mustCompile,
        }.BuildAsync();

    private static Policy PolicyOf(Built built, string type = "S")
    {
        Assert.Empty(built.Advisories);
        return (Policy)built.Gives("").Load(type).GetMethod("Pay").Invoke(null, []);
    }
}
