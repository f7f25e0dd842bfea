namespace Leakage.Analyzers.Tests;

public class TracedShapeTests
{
    internal const string Lenient = "[PrivateInput(Distribution.Normal, StdDev = 1)] [LossBudget(Bits = 9)]";

    internal const string Members = """
        public record Row([PrivateInput(Distribution.Normal, StdDev = 1)] double Salary, int Age);
        [Participants(20)] double[] A;
        [Participants(30)] List<double> B { get; set; }
        [Participants(40)] Row[] Rows;
        [Participants(50)] Share[] Shares;
        [PrivateInput(Distribution.Normal, StdDev = 1)] double Boss;
        static readonly int[] Counts = { 5, 10 };
        [SecureSum] static double Params(params double[] inputs) => 0;
        [SecureSum] static double Span(ReadOnlySpan<double> inputs) => 0;
        [SecureSum(Inputs = "inputs")] static double Keyed(byte[] key, IEnumerable<double> inputs) => 0;
        [SecureSum] static double By<T>(IEnumerable<T> rows, Func<T, double> value) => 0;
        [SecureSum] static double Weighted(double[] inputs, double[] weights) => 0;

        """;

    [Theory]
    [InlineData("Span([.. A, .. B, Boss]);", "51")]
    [InlineData("Mpc.Sum(new[] { Boss, A[0], A[1], B[^1] });", "4")]
    [InlineData("double[] some = { Boss, A[0] }; Mpc.Sum(some);", "2")]
    [InlineData("Mpc.Sum(new List<double>(A) { Boss });", "21")]
    [InlineData("Params(Boss, A[0], A[^2]); Params(B.ToArray());", "3 30")]
    [InlineData("Keyed(inputs: A, key: null);", "20")]
    [InlineData("var all = A.Concat(B); var again = all; Mpc.Sum(again.Append(Boss));", "51")]
    [InlineData("Mpc.Sum(A.Prepend(Boss).Take(3));", "3")]
    [InlineData("Mpc.Sum(A.Union(A.Take(5)).Union(B));", "50")]
    [InlineData("Mpc.Sum(Shares.Except(Shares.Take(5)));", "45")]
    [InlineData("Mpc.Sum(A.Intersect(A.Skip(15).Concat(B)));", "5")]
    [InlineData("Mpc.Sum(A.Concat(A).Distinct().Skip(10));", "10")]
    [InlineData("Mpc.Sum(A.Skip(2).TakeLast(9).SkipLast(3));", "6")]
    [InlineData("Mpc.Sum(A.Take(99)); Mpc.Sum(B.Take(2..^2));", "20 26")]
    [InlineData("Mpc.Sum(A[5..]); Mpc.Sum(B.GetRange(1, 7));", "15 7")]
    [InlineData("Span(A.AsSpan(2, 9)[1..]); Span(B.ToArray());", "8 30")]
    [InlineData("Mpc.Sum(A.ToList().AsReadOnly().AsEnumerable().Reverse());", "20")]
    [InlineData("Mpc.Sum(from x in A select x); Mpc.Sum(from row in Rows let pay = row.Salary select pay);", "20 40")]
    [InlineData("Mpc.Sum(A.Select(x => (long)x)); Mpc.Sum(Rows.Select(row => row.Salary));", "20 40")]
    [InlineData(
        "Mpc.Sum(A.Select(Share.Of)); Mpc.Sum(B.Select(x => new Share(x))); Mpc.Sum(Rows.Select(row => Share.Of(row.Salary)));",
        "20 30 40"
    )]
    [InlineData("By(Rows, row => row.Salary);", "40")]
    [InlineData("for (int i = 0; i < 3; i++) Mpc.Sum(A.Skip(5 * i));", "20 15 10")]
    [InlineData(
        "for (int i = 10; i > 0; i -= 5) for (int j = 0; j < i; j += 5) Mpc.Sum(A.Skip(j).Take(i));",
        "10 10 5"
    )]
    [InlineData(
        "foreach (int n in Counts) Mpc.Sum(A.Take(n)); foreach (int n in Enumerable.Range(1, 2)) Mpc.Sum(B.Take(n * 10));",
        "5 10 10 20"
    )]
    [InlineData("foreach (var set in new IEnumerable<double>[] { A, B }) Mpc.Sum(set);", "20 30")]
    [InlineData("foreach (var (start, size) in new[] { (0, 4), (4, 6) }) Mpc.Sum(A.Skip(start).Take(size));", "4 6")]
    [InlineData("foreach (int n in new[] { 5, 10, 15 }) { if (n == 10) continue; Mpc.Sum(A.Take(n)); }", "5 15")]
    [InlineData("Counts.Select(n => Mpc.Sum(A.Take(n))).ToList();", "5 10")]
    [InlineData("while (flag) Mpc.Sum(A);", "20")]
    [InlineData("Mpc.Sum(flag ? A : B);", "20 30")]
    [InlineData("if (flag) Mpc.Sum(A); else Mpc.Sum(B);", "20 30")]
    [InlineData("Mpc.Sum(count switch { 0 => A.Take(4), 1 => B, _ => throw new Exception() });", "4 30")]
    [InlineData("Func<double> later = () => Mpc.Sum(A); double Local() => Mpc.Sum(B);", "20 30")]
    [InlineData(
        "Console.WriteLine(string.Join(\",\", A) + A.Length + B.Count + B.Contains(1)); foreach (var x in B) { } Mpc.Sum(A.Concat(B));",
        "50"
    )]
    [InlineData("var copy = B.ToList(); copy.Clear(); Mpc.Sum(B);", "30")]
    public async Task The_participants_are_traced(string statements, string sizes) =>
        Assert.Equal(
            sizes,
            (
                await UserProject
                    .Class(Lenient, Members + $"void Run(bool flag, int count) {{ {statements} }}")
                    .BuildAsync()
            )
                .Gives("")
                .Sizes
        );

    [Theory]
    [InlineData("Mpc.Sum(A.Append(Boss * 3));")]
    [InlineData("Mpc.Sum(A.Select(x => x / 3).Append(Boss + 100));")]
    [InlineData("Mpc.Sum(A.Select(x => -x).Concat(new[] { Boss, Boss, Boss }));")]
    [InlineData("Mpc.Sum(A.Select(Share.Of).Append(Share.Of(Boss) * 3));")]
    public async Task Multiplying_by_a_constant_is_a_weight(string statement) =>
        Assert.Equal(
            0.5 * Math.Log2(1 + 9.0 / 20),
            (await UserProject.Class(Lenient, Members + $"void Run() {{ {statement} }}").BuildAsync())
                .Gives("")
                .WorstBits,
            1e-9
        );

    [Theory]
    [InlineData("class C([Participants(3)] double[] few) { double Run() => Mpc.Sum(few); }")]
    [InlineData("record R([Participants(3)] double[] Few) { double Run() => Mpc.Sum(Few); }")]
    [InlineData(
        "record struct R([property: Participants(3)] double[] Few); class C { double Run(R r) => Mpc.Sum(r.Few); }"
    )]
    [InlineData("class C { [field: Participants(3)] double[] Few { get; } double Run => Mpc.Sum(Few); }")]
    [InlineData("class C { static double total = Mpc.Sum(X.Few); }")]
    [InlineData("class C { double Total { get; } = Mpc.Sum(X.Few); }")]
    [InlineData("class B(double total); class C() : B(Mpc.Sum(X.Few));")]
    [InlineData("class C { C(double total) { } C() : this(Mpc.Sum(X.Few)) { } }")]
    [InlineData(
        "class C { async Task<double> Run() { await Task.Yield(); return await Task.Run(() => Mpc.Sum(X.Few)); } }"
    )]
    [InlineData(
        "static class E { [SecureSum] public static T Open<T>(this IEnumerable<T> inputs) => default; static double Run() => X.Few.Open(); }"
    )]
    [InlineData(
        "interface I { [SecureSum] double Open(double[] inputs); } class C : I { public double Open(double[] values) => Mpc.Sum(values); double Run() => Open(X.Few); }"
    )]
    [InlineData(
        "interface I { double Open(double[] inputs); } class C : I { [SecureSum] double I.Open(double[] values) => 0; double Run(I any) => any.Open(X.Few); }"
    )]
    [InlineData(
        "interface I { [SecureSum] double Open(double[] inputs); } class B { public double Open(double[] values) => 0; } class C : B, I { double Run() => Open(X.Few); }"
    )]
    [InlineData(
        "abstract class B { [SecureSum] public abstract double Open(double[] inputs); } class C : B { public override double Open(double[] values) => Mpc.Sum(values); double Run() => Open(X.Few); }"
    )]
    [InlineData(
        "class C { double Run() { [SecureSum] static double Open(double[] inputs) => Mpc.Sum(inputs); return Open(X.Few); } }"
    )]
    [InlineData(
        "partial class C { [SecureSum] private partial double Open(double[] inputs); private partial double Open(double[] inputs) => Mpc.Sum(inputs); double Run() => Open(X.Few); }"
    )]
    [InlineData(
        "class C : List<int> { [SecureSum] public void Add(double[] inputs) { } object Run() => new C { X.Few }; }"
    )]
    [InlineData(
        "using Reveals = Leakage.SecureSumAttribute; class C { [Reveals] double Open(double[] inputs) => 0; double Run() => \\u004Fpen(X.Few); }"
    )]
    [InlineData(
        "[assembly: SecureAverage(typeof(Enumerable), \"Average\")] class C { double Run() => X.Few.Average(); }"
    )]
    [InlineData("// <auto-generated/>\nclass C { double Run() => Mpc.Sum(X.Few); }")]
    [InlineData(
        "class C { void Run([Participants(\"few\")] double[] same) => Mpc.Sum(same); void Call() => Run(X.Few); }"
    )]
    public async Task The_call_is_found(string source) =>
        Assert.Equal("3", (await new UserProject(source, Shared).BuildAsync()).Gives("LEAK001").Sizes);

    [Fact]
    public async Task Votes_count_as_numbers_and_a_dictionary_as_its_values()
    {
        var built = await UserProject
            .Class(
                "[PrivateInput(Distribution.Bernoulli, P = 0.05), LossBudget(Bits = 1)]",
                "double Run([Participants(6)] Dictionary<string, bool> votes) => Mpc.Sum(votes.Values.Select(yes => yes ? 1 : 0));"
            )
            .BuildAsync();
        Assert.Equal(0.10523376407, built.Gives("").WorstBits, 1e-6);
    }

    [Fact]
    public async Task Top_level_statements_are_traced() =>
        Assert.Equal(
            "Program.Main 2",
            (
                await new UserProject("var two = X.Few.Skip(1); Console.WriteLine(Mpc.Sum(two));", Shared)
                {
                    Kind = OutputKind.ConsoleApplication,
                }.BuildAsync()
            )
                .Gives("LEAK001")
                .Executions
        );

    [Fact]
    public async Task Another_generators_output_is_judged_and_reported_where_no_targets_can_correct_the_class()
    {
        var project = new UserProject(Shared)
        {
            OtherGenerators = [new Emitting("class Made { double Run() => Mpc.Sum(X.Few); }")],
        };
        (await project.BuildAsync()).Says("LEAK001", "Made.Run");

        project.Driver().RunGeneratorsAndUpdateCompilation(project.Compile(), out var compilation, out _);
        var withoutTargets = await project.WithAnalyzer(compilation).GetAnalyzerDiagnosticsAsync();
        Assert.Equal(
            ["LEAK001", "LEAK006"],
            withoutTargets.Select(diagnostic => diagnostic.Id).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task The_whole_beside_all_but_one_discloses_and_makes_the_count_exact()
    {
        var built = await UserProject
            .Class(
                UserProject.Normal,
                "double Run([Participants(40)] double[] all) => Mpc.Sum(all) + Mpc.Sum(all.Skip(1));"
            )
            .BuildAsync();
        built.Says("LEAK003", "'S.Run.all' (index 0)", "S.Run - S.Run#2");
        Assert.Equal(40, built.Report.GetProperty("exactCounts")[0].GetProperty("count").GetInt32());
    }

    private const string Shared = """
        [assembly: PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.1)]
        static class X { [Participants("few", 3)] public static double[] Few; }
        """;

    private sealed class Emitting(string source) : IIncrementalGenerator
    {
        public void Initialize(IncrementalGeneratorInitializationContext context) =>
            context.RegisterSourceOutput(context.ParseOptionsProvider, (output, _) =>
                output.AddSource("Made.g.cs", source)
            );
    }
}
