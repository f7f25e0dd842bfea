namespace Leakage.Analyzers.Tests;

public class InvalidDeclarationTests
{
    [Theory]
    [InlineData("Distribution.Poisson, Lambda = double.NaN", "Lambda must be a positive number")]
    [InlineData("Distribution.Poisson", "needs Lambda")]
    [InlineData("Distribution.Poisson, Lambda = 1, Min = 0", "has Lambda and Min")]
    [InlineData("Distribution.Uniform, Min = 5, Max = 4", "Max must be no less than the minimum")]
    [InlineData("Distribution.Uniform, Min = 5, Max = 5", "only one value")]
    [InlineData("Distribution.Bernoulli, P = 1.5", "P must be a probability")]
    [InlineData("Distribution.Normal, StdDev = -1", "StdDev must be a positive number")]
    [InlineData("Distribution.Normal, StdDev = 1, Variance = 1", "StdDev or Variance")]
    [InlineData("Distribution.Normal, StdDev = 1, Resolution = 0", "Resolution must be a positive number")]
    [InlineData("Distribution.LogNormal, Mu = 1, Sigma = -1", "Sigma must be a positive number")]
    [InlineData("Distribution.LogNormal, Mu = 50000, Sigma = 1", "Mu must be a number from -200 to 200")]
    [InlineData("Distribution.LogNormal, Mu = 1, StdDev = 1", "Mu with Sigma")]
    [InlineData("Distribution.LogNormal, Mean = -3, StdDev = 1", "Mean must be a positive number")]
    [InlineData(
        "Distribution.Categorical, Values = new[] { 1, 2 }, Probabilities = new[] { 1.0 }",
        "one entry for each"
    )]
    [InlineData("Distribution.Categorical, Values = new[] { 1, 2 }, Probabilities = new[] { 0.5, 0.4 }", "add up to 1")]
    [InlineData("Distribution.Categorical, Values = null, Probabilities = null", "one entry for each")]
    [InlineData("(Distribution)42", "member of Distribution")]
    [InlineData("Distribution.Poisson, Lambda = 1, For = \"staf\"", "Did you mean 'staff'?")]
    [InlineData("Distribution.Poisson, Lambda = 1, Where = \"a = 1\"", "no set that has one")]
    [InlineData(
        "Distribution.Poisson, Lambda = 1), PrivateInput(Distribution.Poisson, Lambda = 2",
        "Give each a Weight"
    )]
    [InlineData(
        "Distribution.Poisson, Lambda = 1, Weight = 1), PrivateInput(Distribution.Normal, StdDev = 2, Weight = 1",
        "all discrete or all continuous"
    )]
    public async Task An_invalid_input_is_the_only_finding(string arguments, string message) =>
        (
            await UserProject
                .Class(
                    $"[PrivateInput({arguments})] [LossBudget(Bits = 0.1)]",
                    """[Participants("staff", 2)] double[] staff; double Run() => Mpc.Sum(staff);"""
                )
                .BuildAsync()
        ).Says("LEAK100", message);

    [Theory]
    [InlineData("[LossBudget]", "needs Bits, Percent or both")]
    [InlineData("[LossBudget(Bits = -1)]", "Bits must be")]
    [InlineData("[LossBudget(Percent = double.NaN)]", "Percent must be from 0 to 100")]
    [InlineData("[LossBudget(Bits = 1, Targets = 0)]", "Targets must be")]
    [InlineData("[LossBudget(Bits = 1, Colluders = -1)]", "Colluders must be")]
    [InlineData("[LossBudget(Bits = 1, Metric = (Metric)9)]", "Metric must be")]
    [InlineData("[LossBudget(Bits = 1), OverlapRange(0.6, 0.4)]", "the lesser first")]
    [InlineData("[LossBudget(Bits = 1), Execution(\"x\", \"stafff\")]", "Did you mean 'staff'?")]
    [InlineData("[LossBudget(Bits = 1), Execution(\"x\")]", "names of the sets")]
    [InlineData(
        "[LossBudget(Bits = 1), Execution(\"x\", \"staff\"), Execution(\"x\", \"staff\")]",
        "Another execution"
    )]
    [InlineData("[LossBudget(Bits = 1), Execution(\"x\", \"staff\", Input = \"bonus\")]", "no input called 'bonus'")]
    [InlineData("[LossBudget(Bits = 1), Execution(\"x\", \"staff\", GroupBy = \"sex\")]", "need a roster")]
    [InlineData(
        "[LossBudget(Bits = 1), Execution(\"x\", \"staff\", Where = \"a = \")]",
        "Where is not a valid condition"
    )]
    [InlineData("[LossBudget(Bits = 1), Participants(\"staff\", 21)]", "also declared with a count of 21")]
    [InlineData("[LossBudget(Bits = 1), Participants(5)]", "both a name and a count")]
    [InlineData("[LossBudget(Bits = 1), Participants(\"none\", 0)]", "at least 1")]
    [InlineData("[LossBudget(Bits = 1), Participants(\"x\", 5, IdColumn = \"id\")]", "IdColumn needs a Roster")]
    [InlineData("[LossBudget(Bits = 1), Participants(\"x\", 5, Roster = \"x.csv\")]", "not both")]
    public async Task An_invalid_attribute_names_what_it_accepts(string attributes, string message) =>
        (
            await UserProject
                .Class(
                    UserProject.Salary + attributes,
                    """[Participants("staff", 20)] double[] staff; double Run() => Mpc.Sum(staff);"""
                )
                .BuildAsync()
        ).Says("LEAK100", message);

    [Theory]
    [InlineData(
        """[Participants("staff", 9)] double[] a; [Participants("Staf")] double[] b; double Run() => Mpc.Sum(b);""",
        "Did you mean 'staff'?"
    )]
    [InlineData("[Participants(9)] int count;", "a single value")]
    [InlineData("[SecureAdd] static void Add(Share total, Share more) { }", "say where the sum goes")]
    [InlineData("[SecureAdd(Into = \"totl\")] static void Add(Share total, Share more) { }", "Did you mean 'total'?")]
    [InlineData("[Independent(\"pay\", \"Pay\")] void Run() { }", "independent of itself")]
    [InlineData("[Independent(\"pay\", null)] void Run() { }", "names of two quantities")]
    [InlineData("[SecureSum] static double Open() => 0;", "neither a parameter nor an instance")]
    [InlineData("""[SecureSum(Inputs = "value")] double Open(int[] values) => 0;""", "Did you mean 'values'?")]
    [InlineData("double Total { [SecureSum] get => 0; }", "on a method, an operator or a local function")]
    [InlineData(
        "[Participants(9)] double[] a; [Participants(9), PrivateInput(Distribution.Poisson, Lambda = 1)] double[] b; double Run() => Mpc.Sum(a.Concat(b));",
        "mixes discrete and continuous"
    )]
    [InlineData(
        "[LossBudget(Percent = 5), PrivateInput(Distribution.Normal, StdDev = 1, Resolution = 100), Participants(9)] double[] a; double Run() => Mpc.Sum(a);",
        "needs a positive one"
    )]
    [InlineData(
        """[Participants("x", 9)] double[] a; [Participants("x"), PrivateInput(Distribution.Normal, StdDev = 2)] double[] b; double Run() => Mpc.Sum(a) + Mpc.Sum(b);""",
        "two different distributions"
    )]
    [InlineData(
        "[Participants(9)] public virtual double[] A { get; } class T : S { [Participants(9)] public override double[] A { get; } }",
        "inherits a set"
    )]
    public async Task A_contradiction_is_an_error(string members, string message) =>
        (await UserProject.Class(UserProject.Normal, members).BuildAsync()).Says("LEAK100", message);

    [Fact]
    public async Task A_third_party_method_must_exist() =>
        (await new UserProject("""[assembly: SecureSum(typeof(Enumerable), "Summ")]""").BuildAsync()).Says(
            "LEAK100",
            "Did you mean 'Sum'?"
        );

    [Fact]
    public async Task An_error_cannot_be_suppressed_into_a_pass() =>
        Assert.Equal(
            "unproven",
            (await UserProject.Class("#pragma warning disable LEAK100\n[LossBudget]", "").BuildAsync())
                .Gives("LEAK100")
                .Verdict
        );
}
