namespace Leakage.Analyzers.Tests;

/// <summary>Ordinary ways to write a study, each with a helper, a local, a wrapper or a loop in the way.</summary>
public class FollowedCodeTests
{
    private const string Members = """
        public record Row(string Sex, int Year, [PrivateInput(Distribution.Normal, StdDev = 1)] double Salary)
        {
            public bool IsRecent => Year >= 2025;
            public double Yearly => 12 * Salary;
            public Share ToShare() => new(Salary);
        }

        public record Plain(string Sex, double Bonus);
        public interface IClient { Task<Share> GetShareAsync(); Task<double> GetVoteAsync(); }
        public interface IRepository { [Participants(11)] Task<IReadOnlyList<Row>> LoadAsync(); }
        abstract class Chooser { public abstract IEnumerable<double> From(double[] all); }
        class FirstFour : Chooser { public override IEnumerable<double> From(double[] all) => all.Take(4); }

        [Participants(20)] double[] A;
        [Participants(30)] List<double> B;
        [Participants(Roster = "staff.csv")] List<Row> Staff;
        [Participants(Roster = "staff.csv")] List<Plain> Plains;
        [Participants(7)] IClient[] Clients;
        [Participants(8)] IAsyncEnumerable<double> Stream;
        [Participants(9)] IQueryable<Row> Table;
        [Participants(6)] decimal[] Dollars;
        IRepository repository;

        IEnumerable<Row> Women => Staff.Where(row => row.Sex == "F");
        IEnumerable<Row> Of(string sex) => Staff.Where(row => row.Sex == sex);
        static bool IsWoman(Row row) { if (row.Sex == "M") { return false; } return true; }
        static IEnumerable<T> Same<T>(IEnumerable<T> items) { foreach (var item in items) { yield return item; } }
        static void Collect(List<double> into, IEnumerable<double> more) => into.AddRange(more);
        static void Choose(double[] all, out IEnumerable<double> some) => some = all.Skip(5);
        static int Size() => 12;
        [SecureSum] static Task<double> SumAsync(IAsyncEnumerable<double> inputs) => null;

        """;

    private static readonly Dictionary<string, string> Helpers = new(StringComparer.Ordinal)
    {
        ["Batch"] = "class Batch(IEnumerable<double> inputs) { public double Open() => Mpc.Sum(inputs); }",
        ["Buffer"] =
            "class Buffer { readonly List<double> kept = new(); public void Put(double x) => kept.Add(x); public double Open() => Mpc.Sum(kept); }",
        ["Publish"] =
            "static double Publish(IEnumerable<double> inputs) { var copy = inputs.ToList(); return Mpc.Sum(copy); }",
        ["Twice"] =
            "static double Twice(IEnumerable<double> inputs) => Once(inputs); static double Once(IEnumerable<double> inputs) => Mpc.Sum(inputs);",
        ["Halves"] =
            "static double Halves(double[] all, int depth) => depth == 0 ? Mpc.Sum(all) : Halves(all[..10], depth - 1);",
    };

    /// <summary>5 women and 12 men. 3 of the women and 6 of the men are of 2025.</summary>
    private static readonly string Csv =
        "sex,year\n" + Lines("F,2024", 2) + Lines("F,2025", 3) + Lines("M,2024", 6) + Lines("M,2025", 6);

    [Theory]
    [InlineData("Twice(A); Twice(B);", "20 30")]
    [InlineData("var some = A.Take(Size()); Publish(some);", "12")]
    [InlineData("double[] some; some = A; if (flag) some = B.ToArray(); Mpc.Sum(some);", "30 20")]
    [InlineData("int n = flag ? 5 : 8; Mpc.Sum(A.Skip(n).Take(n));", "5 8")]
    [InlineData("Mpc.Sum(Women.Select(row => row.Salary));", "5")]
    [InlineData("foreach (var sex in new[] { \"F\", \"M\" }) Publish(Of(sex).Select(row => row.Salary));", "5 12")]
    [InlineData("Mpc.Sum(Staff.Where(IsWoman).Where(row => row.IsRecent).Select(row => row.ToShare()));", "3")]
    [InlineData(
        "Func<Row, bool> test = row => row.Sex == \"M\"; Mpc.Sum(Staff.Where(test).Select(row => row.Yearly));",
        "12"
    )]
    [InlineData("Mpc.Sum(Plains.Where(row => row.Sex == \"F\").Select(row => row.Bonus));", "5")]
    [InlineData("Mpc.Sum(Same(A));", "20")]
    [InlineData("try { Console.WriteLine(); } finally { Mpc.Sum(A); }", "20")]
    [InlineData("new Batch(A.Skip(2)).Open();", "18")]
    [InlineData("var buffer = new Buffer(); foreach (var x in B) buffer.Put(x); buffer.Open();", "30")]
    [InlineData("Chooser chooser = new FirstFour(); Mpc.Sum(chooser.From(A));", "4")]
    [InlineData("var all = new List<double>(); Collect(all, A); Collect(all, B); Mpc.Sum(all);", "50")]
    [InlineData("Choose(A, out var some); Mpc.Sum(some);", "15")]
    [InlineData("Halves(A, 1);", "10")]
    [InlineData("Mpc.Sum(A.OrderBy(x => x));", "20")]
    [InlineData("Mpc.Sum(Dollars.Select(x => (long)Math.Round(x * 100)));", "6")]
    [InlineData("Mpc.Sum(Dollars.Select(x => (double)decimal.Round(x, 2, MidpointRounding.ToEven)));", "6")]
    [InlineData(
        "var list = new List<Share>(); foreach (var x in A) { var share = Share.Of(x); list.Add(share); } Mpc.Sum(list);",
        "20"
    )]
    [InlineData(
        "var list = new List<double>(); foreach (var row in Staff) { if (row.Sex != \"F\") continue; list.Add(row.Salary); } Mpc.Sum(list);",
        "5"
    )]
    [InlineData(
        "List<double> f = [], m = []; foreach (var row in Staff) { if (IsWoman(row)) f.Add(row.Salary); else m.Add(row.Salary); } Publish(f); Publish(m);",
        "5 12"
    )]
    [InlineData(
        "var shares = new Share[A.Length]; for (int i = 0; i < A.Length; i++) shares[i] = Share.Of(A[i]); Mpc.Sum(shares);",
        "20"
    )]
    [InlineData("var list = new List<double>(); for (int i = 0; i < 15; i++) list.Add(A[i]); Mpc.Sum(list);", "15")]
    [InlineData("var list = new List<double>(); B.ForEach(x => list.Add(x)); Mpc.Sum(list);", "30")]
    [InlineData(
        "var list = new List<double>(); Parallel.ForEach(A, x => { lock (list) { list.Add(x); } }); Mpc.Sum(list);",
        "20"
    )]
    [InlineData("var list = A.ToList(); Mpc.Sum(list); list.AddRange(B); Mpc.Sum(list);", "20 50")]
    [InlineData(
        "int year = 2024; var query = Staff.Where(row => row.Year == year).Select(row => row.Salary); Publish(query); year = 2025; Publish(query);",
        "8 9"
    )]
    [InlineData("var list = A.ToList(); var query = list.Select(x => x); list.AddRange(B); Mpc.Sum(query);", "50")]
    [InlineData(
        "var queries = new List<IEnumerable<Row>>(); foreach (var sex in new[] { \"F\", \"M\" }) queries.Add(Staff.Where(row => row.Sex == sex)); foreach (var query in queries) Mpc.Sum(query.Select(row => row.Salary));",
        "5 12"
    )]
    [InlineData("Staff.GroupBy(row => row.Sex, row => row.Salary).Select(Mpc.Sum).ToList();", "5 12")]
    [InlineData(
        "var shares = await Task.WhenAll(Clients.Select(client => client.GetShareAsync())); Mpc.Sum(shares);",
        "7"
    )]
    [InlineData(
        "Mpc.Sum(await Task.WhenAll(Clients.Select(async client => await client.GetVoteAsync().ConfigureAwait(false))));",
        "7"
    )]
    [InlineData(
        "var list = new List<Share>(); foreach (var client in Clients) list.Add(await client.GetShareAsync()); Mpc.Sum(list);",
        "7"
    )]
    [InlineData("await SumAsync(Stream);", "8")]
    [InlineData("var list = new List<double>(); await foreach (var x in Stream) list.Add(x); Mpc.Sum(list);", "8")]
    [InlineData("Mpc.Sum(Table.Select(row => row.Salary).ToList());", "9")]
    [InlineData("var rows = await repository.LoadAsync(); Publish(rows.Select(row => row.Salary));", "11")]
    [InlineData(
        "try { using var log = new System.IO.StringWriter(); lock (log) { Publish(A); } } catch (Exception) { Publish(B); }",
        "20 30"
    )]
    [InlineData("for (int i = 0; i < 1000; i++) for (int j = 0; j < 1000; j++) Mpc.Sum(A);", "20")]
    public async Task The_people_are_found(string statements, string sizes) =>
        Assert.Equal(sizes, (await Build(statements)).Gives("").Sizes);

    [Theory]
    [InlineData("Publish(A.Where(x => x > 0));")]
    [InlineData("Publish(Of(text).Select(row => row.Salary));")]
    [InlineData("var list = new List<double>(); foreach (var x in A) { if (flag) list.Add(x); } Mpc.Sum(list);")]
    [InlineData(
        "var list = new List<double>(); foreach (var x in A) { if (x > 9) break; list.Add(x); } Mpc.Sum(list);"
    )]
    [InlineData(
        "var list = new List<double>(); foreach (var x in A) { list.Add(x); if (list.Count == 5) break; } Mpc.Sum(list);"
    )]
    [InlineData("var list = new List<double>(); foreach (var x in A) { list.Add(x); Mpc.Sum(list); }")]
    [InlineData("var list = new List<double>(); foreach (var x in A) { list.Add(x); list.Remove(1); } Mpc.Sum(list);")]
    [InlineData("var list = new List<double>(); foreach (var x in A) list.Add(x * x * x); Publish(list);")]
    [InlineData("var list = new List<double>(); foreach (var x in A) foreach (var y in B) list.Add(x); Mpc.Sum(list);")]
    [InlineData("var list = new List<double>(); while (flag) list.AddRange(A); Mpc.Sum(list);")]
    [InlineData(
        "var list = new List<double>(); foreach (var client in Clients) { try { list.Add(await client.GetVoteAsync()); } catch (TimeoutException) { } } Mpc.Sum(list);"
    )]
    [InlineData("var list = A.ToList(); Console.CancelKeyPress += (_, _) => Mpc.Sum(list); list.AddRange(B);")]
    [InlineData("var list = A.ToList(); Console.CancelKeyPress += (_, _) => list.RemoveAt(0); Mpc.Sum(list);")]
    [InlineData("var some = A.AsEnumerable(); again: Mpc.Sum(some); some = some.Skip(1); if (flag) goto again;")]
    [InlineData(
        "double Down(IEnumerable<double> some) => flag ? Mpc.Sum(some) : Down(some.Skip(1)); Down(A.Concat(B).Take(10));"
    )]
    [InlineData("foreach (var me in Staff) Mpc.Sum(Staff.Where(row => row != me).Select(row => row.Salary));")]
    [InlineData("var rows = Staff.ToList(); foreach (var me in rows) Mpc.Sum(rows.Select(row => me.Salary));")]
    [InlineData("Mpc.Sum(Dollars.Select(x => (long)Math.Round(x / 1000)));")]
    [InlineData(
        "static Share Capped(double x) { if (x > 5) { return new Share(0); } return new Share(x); } Mpc.Sum(A.Select(Capped));"
    )]
    [InlineData(
        "static double Cubed(double x) { var square = x * x; return square * x; } Mpc.Sum(A.Select(x => Cubed(x)));"
    )]
    [InlineData("foreach (var row in Staff) row.GetType(); var copy = A.ToArray(); copy[3] = 0; Mpc.Sum(copy);")]
    public async Task What_depends_on_the_run_is_not_analysed(string statements)
    {
        var built = await Build(statements);

        Assert.Contains("LEAK006", built.Rules, StringComparison.Ordinal);
        Assert.NotEqual("pass", built.Verdict);
    }

    [Fact]
    public async Task A_roster_may_be_filled_with_rows_that_a_helper_builds()
    {
        const string Study = """
            public record Row(string Sex, double Salary);
            [Participants(Roster = "staff.csv")] public IReadOnlyList<Row> Staff { get; init; }
            static List<Row> Read() { var staff = new List<Row>(); foreach (var line in System.IO.File.ReadLines("staff.csv").Skip(1)) { staff.Add(new Row(line.Split(',')[0], 1)); } return staff; }
            static double Run() => new S { Staff = Read() }.Total();
            double Total() => Mpc.Sum(Staff.Select(row => row.Salary));
            """;
        var project = UserProject.Class(TracedShapeTests.Lenient, Study) with { Files = [("staff.csv", Csv)] };

        var built = await project.BuildAsync();

        Assert.Equal("17", built.Gives("").AdvisesNothingOf("LEAK009").Sizes);
    }

    [Fact]
    public async Task Executions_of_one_helper_are_named_after_its_argument()
    {
        var built = await Build(
            "double Average(string sex) => Mpc.Sum(Of(sex).Select(row => row.Salary)); Average(\"M\"); Average(\"F\");"
        );

        Assert.Equal("S.Run.Average[sex=M] 12; S.Run.Average[sex=F] 5", built.Executions);
    }

    [Fact]
    public async Task A_list_that_grows_between_two_sums_discloses_the_newcomer()
    {
        var built = await Build("var list = A.ToList(); Publish(list); list.Add(B[0]); Publish(list);");

        built.Says("LEAK003", "'S.B' (index 0)");
    }

    [Fact]
    public async Task A_property_that_scales_another_input_is_that_input()
    {
        var built = await Build(
            "Mpc.Sum(Table.Select(row => row.Salary)); Mpc.Sum(Table.Skip(1).Select(row => row.Yearly));"
        );

        built.Says("LEAK003", "(Salary, index 0)");
    }

    [Theory]
    [InlineData("count")]
    [InlineData("limit")]
    public async Task A_parameters_name_decides_nothing(string name)
    {
        string Open(string body) =>
            $"[SecureSum] static double Open(double[] all, int {name}) => {body}; double Run([Participants(20)] double[] all) => Open(all, 2);";

        (await UserProject.Class(UserProject.Normal, Open("all.Sum()")).BuildAsync())
            .Gives("")
            .AdvisesNothingOf("LEAK009");
        (await UserProject.Class(UserProject.Normal, Open($"all.Take({name}).Sum()")).BuildAsync()).Says(
            "LEAK006",
            "sum of a part"
        );
    }

    [Theory]
    [InlineData("Mpc.Sum(Staff.Where(row => row.Sex == text).Select(row => row.Salary));", "need a ledger")]
    [InlineData("Mpc.Sum(A.Select(x => x * x * x));", "Only inputs times constants")]
    [InlineData("Mpc.Sum(others);", "a [Participants]")]
    public async Task Each_message_gives_the_cure_for_its_own_case(string statement, string cure)
    {
        var warning = (await Build(statement)).Says("LEAK006", cure);

        Assert.DoesNotContain("[Execution]", warning.Text(), StringComparison.Ordinal);
    }

    private static string Lines(string line, int count) => string.Concat(Enumerable.Repeat(line + "\n", count));

    private static Task<Built> Build(string statements)
    {
        string run = $"async Task Run(bool flag, string text, double[] others) {{ {statements} }}";
        string helpers = OptionalMembers.NamedIn(statements, Helpers);
        var project = UserProject.Class(TracedShapeTests.Lenient, Members + helpers + run) with
        {
            Files = [("staff.csv", Csv)],
        };
        return project.BuildAsync();
    }
}
