namespace Leakage.Analyzers.Tests;

public class UntracedShapeTests
{
    private const string Helpers = """
        double[] plain;
        List<double> kept;
        IEnumerable<double> Some() => A.Take(3);
        static bool IsHigh(double x) => x > 1;
        static void Shuffle(IList<double> values) => values[0] = values[1];
        void Other([Participants(20)] double[] others) { }

        """;

    [Theory]
    [InlineData("Mpc.Sum(plain);", "plain")]
    [InlineData("Mpc.Sum(A.Take(count));", "count")]
    [InlineData("Mpc.Sum(A.Take(A.Length - 1));", "A.Length")]
    [InlineData("Mpc.Sum(A.Where(x => x > 0));", "x > 0")]
    [InlineData("Mpc.Sum(A.Where((x, i) => i > 0));", "(x, i) => i > 0")]
    [InlineData("Mpc.Sum(A.Where(IsHigh));", "A.Where(IsHigh)")]
    [InlineData("Mpc.Sum(A.TakeWhile(x => flag));", "A.TakeWhile(x => flag)")]
    [InlineData("Mpc.Sum(A.Order().Take(10));", "A.Order().Take(10)")]
    [InlineData("Mpc.Sum(A.AsEnumerable().Reverse().Take(10));", "A.AsEnumerable().Reverse().Take(10)")]
    [InlineData("Mpc.Sum(A.Select(x => x * x * x));", "x * x * x")]
    [InlineData("Mpc.Sum(A.Select(x => x * count));", "count")]
    [InlineData("Mpc.Sum(A.Select(x => 1 / x));", "1 / x")]
    [InlineData("Mpc.Sum(A.Select(x => (int)x / 2));", "(int)x / 2")]
    [InlineData("Mpc.Sum(A.Select(x => (int)(byte)x));", "(byte)x")]
    [InlineData("Mpc.Sum(A.Select(x => (int)(x * 0.001)));", "(int)(x * 0.001)")]
    [InlineData("Mpc.Sum(A.Select(x => Math.Log(x)));", "Math.Log(x)")]
    [InlineData("Mpc.Sum(A.Select(x => flag ? x : 0));", "flag ? x : 0")]
    [InlineData("Mpc.Sum(A.Select(x => Boss));", "x => Boss")]
    [InlineData("Mpc.Sum(A.Select(x => x + Boss));", "x + Boss")]
    [InlineData("Mpc.Sum(A.Select(x => Share.Of(x * x * x)));", "x * x * x")]
    [InlineData("Mpc.Sum(Rows.Where(row => row.Age > 30).Select(row => row.Salary));", "row.Age")]
    [InlineData("Mpc.Sum(A.Select(x => (int)x).Distinct());", "A.Select(x => (int)x).Distinct()")]
    [InlineData(
        "Mpc.Sum(A.Select(Share.Of).Except(A.Take(1).Select(Share.Of)));",
        "A.Select(Share.Of).Except(A.Take(1).Select(Share.Of))"
    )]
    [InlineData("Mpc.Sum(A.Zip(B, (x, y) => x + y));", "A.Zip(B, (x, y) => x + y)")]
    [InlineData("Mpc.Sum(A[..21]);", "A[..21]")]
    [InlineData("Mpc.Sum(A.Append(1.0));", "A.Append(1.0)")]
    [InlineData("HashSet<double> set = [.. A]; Mpc.Sum(set);", "[.. A]")]
    [InlineData("By(Rows, row => row.Salary * row.Salary * row.Salary);", "row.Salary * row.Salary * row.Salary")]
    [InlineData("Row some = null; Mpc.Sum(Rows.Select(row => row.Salary).Append(some.Salary));", "some.Salary")]
    [InlineData("foreach (var x in A) Params(x);", "Params(x)")]
    [InlineData("for (int i = 0; i < count; i++) Mpc.Sum(A.Skip(i));", "count")]
    [InlineData("for (int i = 0; i < 10; i += 5) { Mpc.Sum(A.Skip(i)); i--; }", "i")]
    [InlineData("for (int i = 0; i < 10; i += 5) Task.Run(() => Mpc.Sum(A.Skip(i)));", "i")]
    [InlineData("Func<IEnumerable<double>, double> open = Mpc.Sum;", "Mpc.Sum")]
    [InlineData("dynamic late = A; Mpc.Sum(late);", "Mpc.Sum")]
    [InlineData("dynamic late = this; late.Params(plain);", "late.Params")]
    [InlineData("var some = A; if (flag) some = plain; Mpc.Sum(some);", "plain")]
    [InlineData("B.RemoveAt(0); Mpc.Sum(B);", "B")]
    [InlineData("Mpc.Sum(A); A[0] = 0;", "A")]
    [InlineData("B[0]++; Mpc.Sum(B);", "B")]
    [InlineData("var alias = B; alias.Clear(); Mpc.Sum(B);", "B")]
    [InlineData("IEnumerable<double> view = B; ((List<double>)view).Clear(); Mpc.Sum(B);", "B")]
    [InlineData("IEnumerable<double> view = B; if (view is List<double> list) list.Clear(); Mpc.Sum(B);", "B")]
    [InlineData("B?.Clear(); Mpc.Sum(B);", "B")]
    [InlineData("A.AsSpan()[1..].Clear(); Mpc.Sum(A);", "A")]
    [InlineData("ref double first = ref A[0]; Mpc.Sum(A);", "A")]
    [InlineData("(A[0], A[1]) = (0, 0); Mpc.Sum(A);", "A")]
    [InlineData("Array.Sort(A); Mpc.Sum(A.Take(10));", "A")]
    [InlineData("plain.CopyTo(A, 0); Mpc.Sum(A);", "A")]
    [InlineData("Shuffle(B); Mpc.Sum(B);", "B")]
    [InlineData("kept = B; kept.Clear(); Mpc.Sum(B);", "B")]
    [InlineData("foreach (var set in new[] { B }) set.Clear(); Mpc.Sum(B);", "B")]
    [InlineData("Action<int> drop = B.RemoveAt; Mpc.Sum(B);", "B")]
    [InlineData("var copy = A.ToList(); copy.RemoveAt(0); Mpc.Sum(copy);", "copy.RemoveAt(0)")]
    [InlineData("Mpc.Sum(new S().A.Concat(A));", "new S().A")]
    [InlineData("Other(A);", "A")]
    [InlineData("var most = A.Skip(1).ToArray(); Other(most);", "most")]
    [InlineData(
        "var list = new List<double>(); foreach (var x in A) list.Add(x); Other(list.ToArray());",
        "list.ToArray()"
    )]
    [InlineData("B = A.Skip(1).ToList();", "A.Skip(1).ToList()")]
    [InlineData("B.AddRange(A);", "A")]
    [InlineData("A.Skip(1).ToList().ForEach(x => B.Add(x));", "x")]
    [InlineData("A.Chunk(2).ToList().ForEach(part => Other(part));", "part")]
    [InlineData("A.Chunk(2).ToList().ForEach(Other);", "Other")]
    [InlineData("if (A is [_, .. var rest]) Other(rest);", "rest")]
    [InlineData("Other(Some().ToArray());", "Some().ToArray()")]
    [InlineData("B.CopyTo(A);", "B")]
    [InlineData("Other(plain); Other(plain[1..]);", "plain[1..]")]
    [InlineData("Mpc.Sum(A.Select(x => (int)(x * 1.1)));", "(int)(x * 1.1)")]
    public async Task The_trace_stops_at(string statements, string expression)
    {
        var built = await UserProject
            .Class(
                TracedShapeTests.Lenient,
                TracedShapeTests.Members + Helpers + $"void Run(bool flag, int count) {{ {statements} }}"
            )
            .BuildAsync();
        Assert.Equal((expression, "unproven"), (built.Says("LEAK006").Code(), built.Verdict));
    }

    [Theory]
    [InlineData(
        "[Participants(20)] double[] all; [Participants(19)] IEnumerable<double> Most => all.Skip(1);",
        "not just the whole"
    )]
    [InlineData(
        "[Participants(20)] List<double> all; void Leave() => all.RemoveAt(0); double Run() => Mpc.Sum(all);",
        "may be changed by 'all.RemoveAt(0)'"
    )]
    [InlineData(
        "[Participants(20), PrivateInput(Distribution.Bernoulli, P = 0.5)] double[] votes; double Run() => Mpc.Sum(votes.Distinct());",
        "different people can have equal ones"
    )]
    [InlineData(
        "[Participants(20)] List<double> all; List<double> Items => all; void Leave() => Items?.RemoveAt(0); double Run() => Mpc.Sum(all);",
        "may be changed"
    )]
    [InlineData(
        "[Participants(20)] double[] all; double Run() => Mpc.Sum(all); double Twice() { double first = Run(); all[0] = 0; return Run() - first; }",
        "may be changed by 'all[0] = 0'"
    )]
    [InlineData(
        "[Participants(20)] double[] all; void Rank() => Array.Sort(all); double Run() => Mpc.Sum(all.Take(10));",
        "order of the elements is not known"
    )]
    [InlineData(
        "[Participants(20)] double[] all; Team Most() => new(all[1..]); class Team { [Participants(19)] double[] few; public Team(double[] some) => few = some; }",
        "comes from 'S.all'"
    )]
    [InlineData(
        "[Participants(20)] double[] all; [Participants(19)] double[] most; S(double[] raw) { all = raw; most = raw[1..]; }",
        "shares people with 'raw', which goes into 'S.all'"
    )]
    [InlineData(
        "[Participants(20)] List<double> all; double Run() => Mpc.Sum(all); double Show() => Run(); void Join(double x) => all.Add(x); void Each(double[] xs) { foreach (var x in xs) { Join(x); Show(); } }",
        "may be changed"
    )]
    [InlineData(
        "[SecureSum] double Open(double[] x, bool skips) => x.Skip(skips ? 1 : 0).Sum(); double Run([Participants(20)] double[] all) => Open(all, true);",
        "further argument"
    )]
    [InlineData(
        "[Participants(20)] double[] all; double Run() => Mpc.Sum(all); void Withdraw(int i) => all[i] = 0;",
        "may be changed by 'all[i] = 0'"
    )]
    [InlineData("[SecureSum] (double, double) Both(double[] x) => (Mpc.Sum(x), Mpc.Sum(x.Skip(1)));", "sum of a part")]
    [InlineData(
        "[Participants(20)] double[] all; [SecureSum] double Open(double[] inputs) => Mpc.Sum(inputs) - Mpc.Sum(all.Skip(1));",
        "this one uses 'all'"
    )]
    [InlineData(
        """record Row([PrivateInput(Distribution.Normal, StdDev = 1)] double Pay); [Participants("all", 20)] Row[] all; [Execution("x", "all")] void Old() { } double Run() => Mpc.Sum(all.Skip(1).Select(r => r.Pay));""",
        "Both names are defaults"
    )]
    public async Task What_happens_elsewhere_can_stop_it_too(string members, string message) =>
        (await UserProject.Class(UserProject.Normal, members).BuildAsync()).Says("LEAK006", message);

    [Fact]
    public async Task A_protocol_may_add_up_partial_sums_and_take_options() => Assert.Equal("20", (
                await UserProject
                    .Class(
                        UserProject.Normal,
                        """
                        [SecureSum] double Open(double[] x, string label, bool logs) => Mpc.Sum(x.Take(5)) + Mpc.Sum(x.Skip(5));
                        double Run([Participants(20)] double[] all) => Open(all, "pay", true);
                        """
                    )
                    .BuildAsync()
            ).Gives("").Sizes);

    [Fact]
    public async Task A_program_that_marks_no_method_is_told_so_and_a_library_is_not()
    {
        var library = UserProject.Class(
            UserProject.Normal,
            "[Participants(2)] double[] all; static void Main() { }"
        ) with
        {
            HasLibrary = false,
        };
        (await library.BuildAsync()).Gives("");
        (await (library with { Kind = OutputKind.ConsoleApplication }).BuildAsync()).Says(
            "LEAK006",
            "no method is marked"
        );
    }

    [Fact]
    public async Task Filling_a_set_elsewhere_does_not() => Assert.Equal("20", (
                await UserProject
                    .Class(
                        UserProject.Normal,
                        """
                        [Participants(20)] readonly List<double> all;
                        public S(List<double> first) => all = first;
                        void Join(double input) => all.Add(input);
                        static double Use(double[] raw) { var study = new S(raw.Take(30).ToList()); study.Join(1); return study.Run(); }
                        static int Size(List<double> some) => some.Count;
                        double Run() => Mpc.Sum(all) / Size(all) + nameof(Mpc.Sum).Length;
                        """
                    )
                    .BuildAsync()
            ).Gives("").Sizes);

    [Theory]
    [InlineData("for (int i = 0; i < 1_000_000; i++) Mpc.Sum(A.Skip(i));", "10,000")]
    [InlineData("for (int i = 0; i < 200; i++) for (int j = 0; j < 200; j++) Mpc.Sum(A.Skip(i - j));", "10,000")]
    [InlineData("for (int i = 0; i < 2001; i++) Mpc.Sum(A.Skip(i % 2 * 10));", "2001 executions are linked")]
    public async Task Unrolling_has_a_limit(string statements, string message) =>
        (
            await UserProject
                .Class(TracedShapeTests.Lenient, TracedShapeTests.Members + $"void Run() {{ {statements} }}")
                .BuildAsync()
        ).Says("LEAK102", message);
}
