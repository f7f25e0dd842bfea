namespace Leakage.Analyzers.Tests;

/// <summary>LEAK009. Each program builds under enforcement, and passes only with the doubt on record.</summary>
public class DoubtTests
{
    private const string Common = """
        public record Row(string Job, int Age, double Pay);
        static double Total([Participants(10)] IEnumerable<double> people) => Mpc.Sum(people);
        static double Other([Participants(10)] IEnumerable<double> people) => Mpc.Sum(people);
        static double Via(IEnumerable<double> people) { var copy = people.ToList(); return Total(copy); }
        static IEnumerable<double> Pay(IEnumerable<Row> rows) => rows.Select(row => row.Pay);

        """;

    private const string Refilled = "is filled more than once";
    private const string Changes = "can change after it is filled";
    private const string OneSource = "are filled from one source";
    private const string Computed = "is computed on each read";
    private const string OwnInputs = "something other than its own inputs";

    [Theory]
    [InlineData(
        "void Go(Row[] db) { Via(Pay(db.Where(r => r.Age < 65))); Via(Pay(db.Where(r => r.Age < 70))); }",
        Refilled
    )]
    [InlineData(
        "double Get(Row[] db, int age) => Via(Pay(db.Where(r => r.Age <= age))); void Go(Row[] db) { Get(db, 65); Get(db, 66); }",
        Refilled
    )]
    [InlineData(
        "void Go(Row[] db) { foreach (var me in db) { var rest = db.Where(r => r != me); Via(Pay(rest)); } }",
        Refilled
    )]
    [InlineData("void Go(double[] all, int n) { int i = 0; while (i < n) Via(all.Skip(i++).Take(10)); }", Refilled)]
    [InlineData(
        "void Go(Row[] db) { int max = 70; var query = Pay(db.Where(r => r.Age < max)); Via(query); max = 65; Via(query); }",
        Refilled
    )]
    [InlineData(
        "void Go(Row[] db, Action<Func<int, double>> serve) => serve(age => Via(Pay(db.Where(r => r.Age < age))));",
        "from a delegate"
    )]
    [InlineData("void Go(Action<Func<IEnumerable<double>, double>> serve) => serve(Total);", "from a delegate")]
    [InlineData(
        "class Request { [Participants(10)] public double[] All { get; set; } } double Go(string json) { var request = System.Text.Json.JsonSerializer.Deserialize<Request>(json); return Mpc.Sum(request.All); }",
        "from a deserializer"
    )]
    [InlineData(
        "class Handler : IProgress<double[]> { public void Report(double[] request) => Via(request); }",
        "from a request handler"
    )]
    [InlineData(
        "interface IStudy { double Run(double[] any); } class Study : IStudy { public double Run([Participants(10)] double[] any) => Mpc.Sum(any); } void Go(IStudy study, double[] a, double[] b) { study.Run(a); study.Run(b); }",
        Refilled
    )]
    [InlineData(
        "class Study { [Participants(10)] public double[] All; public double Run() => Mpc.Sum(All); } static Study Of(double[] all) => new() { All = all }; void Go(double[] a, double[] b) { Of(a).Run(); Of(b).Run(); }",
        Refilled
    )]
    [InlineData(
        "double Go(Row[] db, [Participants(10)] double[] peers) { double With([PrivateInput(Distribution.Normal, StdDev = 1)] double mine) => Mpc.Sum(peers.Append(mine)); return db.Sum(r => With(r.Pay)); }",
        Refilled
    )]
    public Task A_set_that_is_filled_more_than_once_is_in_doubt(string members, string doubt) =>
        AssertDoubt(members, doubt);

    [Theory]
    [InlineData("void Save(double x) => all.Add(x); double Post(double x) { Save(x); return Run(); }", Changes)]
    [InlineData("void Join(double x) { var alias = all; alias.Add(x); }", Changes)]
    [InlineData(
        "List<double> Items => all; void Join(double[] more) { foreach (var x in more) Items.Add(x); }",
        Changes
    )]
    [InlineData("List<double> kept; void Keep() => kept = all; void Join(double x) => kept.Add(x);", Changes)]
    [InlineData("void Post(double x) { all.Add(x); if (all.Count == 40) Run(); }", Changes)]
    [InlineData("void Reset() => all.Clear();", Changes)]
    [InlineData("double Reload(List<double> fresh) { all = fresh; return Run(); }", Changes)]
    [InlineData("static void Swap(ref List<double> list) { } double Go() { Swap(ref all); return Run(); }", Changes)]
    [InlineData(
        "List<double> submitted = []; void Submit(double x) => submitted.Add(x); double Go() => Total(submitted);",
        Changes
    )]
    public Task A_set_that_can_change_is_in_doubt(string members, string doubt) =>
        AssertDoubt("[Participants(10)] List<double> all = []; double Run() => Mpc.Sum(all); " + members, doubt);

    [Theory]
    [InlineData(
        "Row[] db; [Participants(10)] IEnumerable<double> All => Pay(db); double Run() => Mpc.Sum(All);",
        Computed
    )]
    [InlineData(
        "[Participants(10)] double[] Load() => []; double Run() { var all = Load(); return Mpc.Sum(all); }",
        Computed
    )]
    [InlineData(
        "[Participants(10)] IEnumerable<double> all; S(Row[] db) => all = Pay(db); double Run() => Mpc.Sum(all);",
        Computed
    )]
    [InlineData(
        "[Participants(10)] double[] all; double Run(S other) => Mpc.Sum(all) - Mpc.Sum(other.all);",
        "more than one object"
    )]
    [InlineData(
        "[Participants(10)] double[] all; double Run() => Mpc.Sum(all); static void Go(S[] studies) { foreach (var study in studies) study.Run(); }",
        "more than one object"
    )]
    [InlineData(
        "void Go(Row[] db) { Via(Pay(db.Where(r => r.Age >= 18))); Other(Pay(db.Where(r => r.Job == \"A\"))); }",
        OneSource
    )]
    [InlineData("void Go(double[] all) { Via(all); Other(all); }", OneSource)]
    [InlineData(
        "void Go(Row[] db) { var byJob = db.ToLookup(r => r.Job); Via(Pay(byJob[\"A\"])); Other(Pay(db)); }",
        OneSource
    )]
    [InlineData(
        "void Go() { Via(System.IO.File.ReadLines(\"pay\").Select(double.Parse)); Other(System.IO.File.ReadLines(\"pay\").Skip(9).Select(double.Parse)); }",
        OneSource
    )]
    [InlineData(
        "static double Listed([Participants(Roster = \"jobs.csv\")] Row[] all) => Mpc.Sum(Pay(all)); void Go(Row[] db) { var some = db.Where(r => r.Age > 30); Listed([.. some]); }",
        "a part of something"
    )]
    [InlineData(
        "void Go(Row[] db) => Via(db.Select(r => r.Job == \"Board\" ? r.Pay : 0));",
        "function of the private value"
    )]
    [InlineData(
        "void Go(Row[] db) { var rich = db.Where(r => r.Pay > 9); Via(Pay(rich)); }",
        "function of the private value"
    )]
    [InlineData("void Go(double[] all) => Via(all.OrderBy(x => x).Take(10));", "function of the private value")]
    [InlineData(
        "static Share Limited(double x) => new(Math.Min(x, 5)); double Go([Participants(10)] double[] all) => Mpc.Sum(all.Select(Limited));",
        "function of the private value"
    )]
    public Task A_set_that_may_hold_other_people_is_in_doubt(string members, string doubt) =>
        AssertDoubt(members, doubt);

    [Theory]
    [InlineData(
        "[SecureSum] double Open(Row[] x, string job) { var kept = new List<double>(); foreach (var r in x) if (r.Job == job) kept.Add(r.Pay); return Mpc.Sum(kept); }",
        OwnInputs
    )]
    [InlineData(
        "[SecureSum] double Open(double[] x) { double total = 0; foreach (var part in x.Chunk(4)) total += Mpc.Sum(part); return total; }",
        OwnInputs
    )]
    [InlineData(
        "static double Inner(IEnumerable<double> x) => Mpc.Sum(x); [SecureSum] double Open(double[] x) => 1 + Inner(x.Skip(1));",
        OwnInputs
    )]
    [InlineData(
        "[SecureSum] object Open(double[] x) => x.GroupBy(Math.Sign).ToDictionary(g => g.Key, g => Mpc.Sum(g));",
        OwnInputs
    )]
    [InlineData(
        "class Base { [SecureSum] public virtual double Open(double[] x) => Mpc.Sum(x); } class Trimmed : Base { public override double Open(double[] x) => base.Open([.. x.Order().SkipLast(1)]); }",
        OwnInputs
    )]
    [InlineData("[SecureSum] double Open(double[] x) => x.Where(v => v > 0).Sum();", "leaves some of them out")]
    [InlineData(
        "[SecureSum] double Open(double[] x, double[] w) => x.Zip(w, (a, b) => a * b).Sum(); double Go([Participants(10)] double[] all, double[] w) => Open(all, w);",
        "further argument"
    )]
    [InlineData(
        "[SecureSum] double Open(double[] x, int a) { double t = 0; for (int i = a; i < x.Length; i++) t += x[i]; return t; } double Go([Participants(10)] double[] all) => Open(all, 9);",
        "further argument"
    )]
    [InlineData(
        "interface IProtocol { [SecureSum] double Open(double[] x, Func<double, bool> only); } double Go([Participants(10)] double[] all, IProtocol protocol) => protocol.Open(all, x => x > 0);",
        "further argument"
    )]
    [InlineData(
        "[SecureSum] long[] Open(IEnumerable<Share[]> x) => []; long[] Go([Participants(10)] List<Share[]> all) => Open(all);",
        "a vector for each person"
    )]
    public Task A_marked_method_that_may_reveal_more_is_in_doubt(string members, string doubt) =>
        AssertDoubt(members, doubt);

    [Theory]
    [InlineData(
        "void Go() { for (int n = 30; n <= all.Length; n++) { var some = all.Take(n); Mpc.Sum(some); } }",
        "depend on a run-time value"
    )]
    [InlineData(
        "double Go(Row[] db, string job) => Mpc.Sum(Pay(db.Where(r => r.Job == job)));",
        "depend on a run-time value"
    )]
    [InlineData("double Go() => Mpc.Sum(all.Select(x => x > 5 ? 1 : 0));", "function of the private values")]
    [InlineData(
        "double Open(double[] some) => Mpc.Sum(some); double Go(double[] db) => Open(db) - Open(db[1..]);",
        "2 different groups"
    )]
    public Task An_execution_over_a_body_that_depends_on_the_run_is_in_doubt(string method, string doubt) =>
        AssertDoubt("""[Participants("all", 40)] double[] all; [Execution("x", "all")] """ + method, doubt);

    [Theory]
    [InlineData("double Go() { var one = all.Take(1); return Mpc.Sum(one); }", "LEAK003")]
    [InlineData("void Go() { for (int i = 0; i < 2; i++) Mpc.Sum(all.Skip(i)); }", "LEAK003")]
    [InlineData("double Open(double[] some) => Mpc.Sum(some); double Go() => Open(all) - Open(all[1..]);", "LEAK003")]
    [InlineData("double Go(double[] db) => Mpc.Sum(db.Take(2));", "LEAK006")]
    [InlineData("double Go() => Mpc.Sum(all.Skip(1));", "")]
    public async Task What_the_body_shows_wins_over_its_execution(string method, string rules) =>
        (await Build("""[Participants("all", 40)] double[] all; [Execution("x", "all")] """ + method)).Gives(rules);

    [Fact]
    public async Task A_square_under_an_execution_is_judged_as_a_variance()
    {
        const string Declared = """[Participants("all", 40)] double[] all; [Execution("x", "all")] """;
        const string Squares = "double Go() => Mpc.Sum(all.Select(x => x * x));";

        var built = await UserProject.Class(TracedShapeTests.Lenient, Declared + Squares).BuildAsync();

        // In a large group a variance costs twice what the sum does.
        double bitsOfSum = 0.5 * Math.Log2(40.0 / 39);
        Assert.InRange(built.WorstBits / bitsOfSum, 1.9, 2.2);
    }

    [Theory]
    [InlineData("void Go(double[] all) { Via(all); Via(all); }")]
    [InlineData("void Go(double[] all) { for (int attempt = 0; attempt < 100; attempt++) Via(all); }")]
    [InlineData(
        "void Go(Row[] db) { Via(Pay(db.Where(r => r.Job == \"A\"))); Other(Pay(db.Where(r => r.Job is \"B\" or \"C\"))); }"
    )]
    [InlineData(
        "void Go(Row[] db) { Via(Pay(db.Where(r => r.Age < 40))); Other(Pay(db.Where(r => r.Age >= 40 && r.Job != \"A\"))); }"
    )]
    [InlineData(
        "void Go(Row[] db) { List<double> a = [], b = []; foreach (var r in db) { if (r.Job == \"A\") a.Add(r.Pay); else b.Add(r.Pay); } Via(a); Other(b); }"
    )]
    [InlineData("void Go(double[] all, int n) { Via(all[..n]); Other(all[n..]); }")]
    [InlineData(
        "static double[] Make(int n, Random random) => [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())]; void Go(Random random) { Via(Make(10, random)); Other(Make(5000, random)); }"
    )]
    [InlineData(
        "[Participants(10)] List<double> all = []; static double Go(double[] db) { var study = new S(); foreach (var x in db) study.all.Add(x); return Mpc.Sum(study.all); }"
    )]
    [InlineData(
        "[Participants(10)] readonly double[] all; S(double[] db) => all = db; double Run() => Mpc.Sum(all) / all.Length; static double Go(double[] db) => new S(db).Run();"
    )]
    [InlineData(
        "static double Listed([Participants(Roster = \"jobs.csv\")] Row[] all) => Mpc.Sum(Pay(all)); void Go() => Listed([.. System.IO.File.ReadLines(\"pay\").Skip(1).Select(line => new Row(line, 0, double.Parse(line)))]);"
    )]
    [InlineData(
        "[SecureSum] double Open(double[] x, int[] ports, Func<int, TimeSpan> backoff) => Mpc.Sum(x.Select(Share.Of)); double Go([Participants(10)] double[] all) => Open(all, [1, 2], n => TimeSpan.Zero);"
    )]
    [InlineData(
        "[Participants(\"all\", 40)] double[] all; [Execution(\"x\", \"all\")] double Go(double[] any) => Mpc.Sum(any);"
    )]
    public async Task Code_that_shows_none_of_these_raises_no_doubt(string members)
    {
        var built = await Build(members);

        built.Gives("").AdvisesNothingOf("LEAK009");
        Assert.DoesNotContain("doubt", built.File("report.md"), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task A_doubt_leaves_the_verdict_and_comes_first_in_the_reports()
    {
        var built = await Build("void Go(double[] a, double[] b) { Via(a); Via(b); }");
        var report = built.Load("Study.LeakageReport");

        Assert.Equal("pass", built.Verdict);
        Assert.Equal(true, report.GetProperty("IsWithinBudget").GetValue(null));
        Assert.Contains(
            "reason to doubt",
            (string)report.GetProperty("Markdown").GetValue(null),
            StringComparison.Ordinal
        );
        Assert.Contains("Pass, but in doubt", built.File("report.html"), StringComparison.Ordinal);
        Assert.StartsWith("In doubt at File0.cs:", built.Assumptions[0], StringComparison.Ordinal);
        Assert.Contains(built.Assumptions, text =>
            text.StartsWith("'S.Total.people' has at least 10 people", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_strict_build_fails_on_every_sum_that_no_ledger_admitted()
    {
        var built = await (Project("") with { IsStrict = true }).BuildAsync();

        Assert.Equal(DiagnosticSeverity.Error, built.Advises("LEAK009", "no ledger admitted").Severity);
        Assert.Equal("unproven", built.Verdict);
    }

    [Fact]
    public async Task A_test_project_gets_no_doubt()
    {
        var project = Project("void Go(double[] a, double[] b) { Via(a); Via(b); }") with { IsTestProject = true };

        (await project.BuildAsync()).Gives("").AdvisesNothingOf("LEAK009");
    }

    private static async Task AssertDoubt(string members, string doubt)
    {
        var built = await Build(members);

        Assert.Equal(DiagnosticSeverity.Warning, built.Gives("").Advises("LEAK009", doubt).Severity);
    }

    private static Task<Built> Build(string members) => Project(members).BuildAsync();

    private static UserProject Project(string members)
    {
        string csv = "job\n" + string.Concat(Enumerable.Repeat("A\nB\n", 10));
        return UserProject.Class(TracedShapeTests.Lenient, Common + members) with
        {
            Files = [("jobs.csv", csv)],
            Enforces = true,
        };
    }
}
