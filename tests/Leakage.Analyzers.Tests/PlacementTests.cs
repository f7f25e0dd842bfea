namespace Leakage.Analyzers.Tests;

/// <summary>Where a budget or an input counts, and LEAK010 and LEAK011 where a declaration is missing or has no effect.</summary>
public class PlacementTests
{
    /// <summary>Ten people lose 0.076 bits, which the assembly's budget allows and this one does not.</summary>
    private const string Strict = "[LossBudget(Bits = 0.01)]";

    private const string Defaults = "[assembly: PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.1)]";
    private const string Total = "static double Total([Participants(10)] double[] all) => Mpc.Sum(all);";

    private const string TwoQuantities = """
        record Pay([PrivateInput(Distribution.Normal, StdDev = 1)] double Monthly, [PrivateInput(Distribution.Poisson, Lambda = 4)] int Days);
        class S { double Run([Participants(40)] Pay[] all) => Mpc.Sum(all.Select(p => p.Monthly)) + Mpc.Sum(all.Skip(SKIPPED).Select(p => p.Days)); }
        """;

    [Theory]
    [InlineData(Strict + "class Base; class Middle : Base; class S : Middle { " + Total + " }")]
    [InlineData(Strict + "interface ISensitive; class S : ISensitive { " + Total + " }")]
    [InlineData(
        "interface I { "
            + Strict
            + " double Run(); } class S : I { [Participants(10)] double[] all; public double Run() => Mpc.Sum(all); }"
    )]
    [InlineData(
        "abstract class B { "
            + Strict
            + " public abstract double Run(); } class S : B { [Participants(10)] double[] all; public override double Run() => Mpc.Sum(all); }"
    )]
    [InlineData(
        Strict
            + "record Person; record Row(double Pay, int Age) : Person; class S { double Run([Participants(10)] Row[] all) => Mpc.Sum(all.Select(row => row.Pay)); }"
    )]
    [InlineData(
        Strict
            + "class Protocol { [SecureSum] public double Open(double[] x) => 0; } class S { double Run([Participants(10)] double[] all, Protocol protocol) => protocol.Open(all); }"
    )]
    [InlineData(
        "interface I { [SecureSum] double Open(double[] x); } class P : I { "
            + Strict
            + " public double Open(double[] x) => 0; } class S { double Run([Participants(10)] double[] all, I any) => any.Open(all); }"
    )]
    [InlineData(
        "class S { "
            + Total
            + " static double Middle(double[] x) => Total(x); "
            + Strict
            + " void Go(double[] x) { for (int i = 0; i < 2; i++) Middle(x); } }"
    )]
    [InlineData(
        "class S { [SecureSum] public static double Open([Participants(10)] double[] all) => 0; } "
            + Strict
            + "class Caller { double Go(double[] x) => S.Open(x); }"
    )]
    public async Task A_budget_counts_on(string source)
    {
        var built = await new UserProject(Defaults + source).BuildAsync();

        built.AdvisesNothingOf("LEAK011").Says("LEAK001", "budget of 0.01 bits");
    }

    [Theory]
    [InlineData("Payroll.Total()")]
    [InlineData("Payroll.Publish()")]
    public async Task A_budget_counts_on_a_referencing_assembly_that_calls_the_sum(string call)
    {
        var library = await Library(
            "public static double Total() => Mpc.Sum(all); public static double Publish() => Total(); public static void Unrelated() { }"
        );

        var warning = (await Application($"{Strict} class App {{ double Go() => {call}; }}", library)).Says(
            "LEAK001",
            "'Payroll.Total'",
            "0.01 bits"
        );
        var unrelated = await Application($"{Strict} class App {{ void Go() => Payroll.Unrelated(); }}", library);

        Assert.Equal(call, warning.Code());
        unrelated.Gives("").Advises("LEAK011", "budget");
    }

    [Fact]
    public async Task A_librarys_helper_is_not_analysed_for_arguments_from_another_project()
    {
        var library = await Library(
            "public static double First(int count) => Mpc.Sum(all.Take(count)); public static double Nine() => First(9);"
        );

        (await Application("class App { double Go() => Payroll.Nine(); }", library)).Gives("");
        (await Application("class App { double Go() => Payroll.First(8); }", library)).Says(
            "LEAK006",
            "arguments of 'First'"
        );
    }

    [Theory]
    [InlineData(Strict + " double[] source; double Go() => Total(source);", "budget")]
    [InlineData(Strict + " void Unrelated() { }", "budget")]
    [InlineData("double Go(" + Strict + " double[] source) => Total(source);", "budget")]
    [InlineData("[PrivateInput(Distribution.Bernoulli, P = 0.01)] double Go(double[] x) => Total(x);", "input")]
    [InlineData(
        "[PrivateInput(Distribution.Bernoulli, P = 0.01)] double[] source; double Go() => Total(source);",
        "input"
    )]
    [InlineData("[PrivateInput(Distribution.Bernoulli, P = 0.01)] class Unrelated;", "input")]
    [InlineData("[Participants(3)] double[] forgotten; double Go() => forgotten.Sum();", "set")]
    public async Task Anywhere_else_it_is_reported(string members, string kind)
    {
        var built = await new UserProject($"{Defaults} class S {{ {Total} {members} }}")
        {
            Enforces = true,
        }.BuildAsync();

        Assert.Equal(DiagnosticSeverity.Warning, built.Gives("").Advises("LEAK011", $"This {kind}").Severity);
        Assert.Equal("pass", built.Verdict);
    }

    [Fact]
    public async Task What_another_project_can_use_is_not_reported()
    {
        const string Source =
            Strict
            + """
                public record Row([PrivateInput(Distribution.Normal, StdDev = 1)] double Pay);
                [PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.1)]
                public static class Payroll { [Participants(10)] public static double[] All; }
                """;

        (await new UserProject(Source).BuildAsync()).AdvisesNothingOf("LEAK011");
        (await new UserProject("return;", Source) { Kind = OutputKind.ConsoleApplication }.BuildAsync()).Advises(
            "LEAK011"
        );
    }

    [Fact]
    public async Task A_mistyped_name_in_a_count_check_is_found()
    {
        static Task<Built> Build(string name) =>
            new UserProject(
                $"{Defaults} class S {{ const string Name = \"{name}\"; {Total} void Check() => Study.LeakageReport.EnsureParticipants(Name, 10); }}"
            ).BuildAsync();

        (await Build("S.Total")).AdvisesNothingOf("LEAK011");
        (await Build("S.Totl")).Advises("LEAK011", "No execution is called 'S.Totl'", "Did you mean 'S.Total'?");
    }

    [Theory]
    [InlineData(1, "", true)]
    [InlineData(20, "", false)]
    [InlineData(1, "[assembly: Independent(\"days\", \"monthly\")]", false)]
    public async Task A_pass_that_rests_on_independence_asks_for_it(int skipped, string statement, bool isAsked)
    {
        string source = Defaults + statement + TwoQuantities.Replace("SKIPPED", $"{skipped}", StringComparison.Ordinal);

        var built = await new UserProject(source) { Enforces = true }.BuildAsync();

        Assert.Equal("pass", built.Gives("").Verdict);
        Assert.Equal(isAsked, built.Advisories.Any(advisory => advisory.Id == "LEAK010"));
    }

    private static async Task<MetadataReference> Library(string members)
    {
        var project = new UserProject(
            $"{UserProject.Normal} public static class Payroll {{ [Participants(10)] static double[] all; {members} }}"
        )
        {
            Name = "Library",
        };
        return (await project.BuildAsync()).Gives("").AsReference();
    }

    private static Task<Built> Application(string source, MetadataReference library) =>
        new UserProject(source) { HasLibrary = false, References = [library] }.BuildAsync();
}
