namespace Leakage.Analyzers.Tests;

public class UndeclaredDataTests
{
    private const string Members = """
        record Row(string Job, bool IsUnion, [PrivateInput(Distribution.Normal, StdDev = 1)] double Pay);
        class Team { public double[] Pay; }
        record Box(double[] Pay);
        List<double> kept;
        public interface IStore { double[] Hide(double[] some); double[] Pick(double[] some, int team); }
        static IStore store;
        static async Task<double[]> Later(double[] some) { await Task.Yield(); return some; }
        static double First([Participants(40)] IEnumerable<double> staff) => Mpc.Sum(staff);
        static double Second([Participants(40)] IEnumerable<double> staff) => Mpc.Sum(staff);
        static double Listed([Participants(Roster = "heads.csv", CountColumn = "n")] IEnumerable<Row> staff) => Mpc.Sum(staff.Select(row => row.Pay));
        static double Eng([Participants(Roster = "heads.csv", CountColumn = "n", Where = "job = 'Eng'")] IEnumerable<Row> staff) => Mpc.Sum(staff.Select(row => row.Pay));
        static double[] Load() => System.IO.File.ReadLines("pay.txt").Select(double.Parse).ToArray();
        static double[] Hide(double[] some) => store.Hide(some);
        static double[] Shuffled(double[] some) { var copy = some.ToArray(); Random.Shared.Shuffle(copy); return copy; }
        static double[] Pick(double[] some, int team) => store.Pick(some, team);

        """;

    [Theory]
    [InlineData("First(all[..41]); First(all[..40]);", "that set too")]
    [InlineData("First(all[..n]); First(all[..(n - 1)]);", "that set too")]
    [InlineData("First(all.Skip(1)); Second(all.SkipLast(1));", "shares people")]
    [InlineData("First(all.Take(40)); Second(all.Skip(39).Take(40));", "shares people")]
    [InlineData("var most = all[1..]; First(most); First(all);", "that set too")]
    [InlineData("First([.. all, x]); First(all);", "that set too")]
    [InlineData("First(all.Append(x)); First(all);", "that set too")]
    [InlineData("async void Go() { First(all); Second(await Later(all[1..])); }", "shares people")]
    [InlineData("async void Go() { First(await Later(all)); Second(all[1..]); }", "shares people")]
    [InlineData("First(all); Second(Later(all[1..]).Result);", "shares people")]
    [InlineData("First(all); Second(new Box(all[1..]).Pay);", "shares people")]
    [InlineData("First(all); Second(n switch { 0 => all[1..], _ => all[2..] });", "shares people")]
    [InlineData("First(all); Second(all?.Skip(1));", "shares people")]
    [InlineData("First(all); Second(Enumerable.Range(0, 1).SelectMany(_ => all.Skip(1)));", "shares people")]
    [InlineData("First(all); Second(all.AsMemory(1).Span.ToArray());", "shares people")]
    [InlineData("First(all); Second(new List<double>(all.Skip(1)) { x });", "shares people")]
    [InlineData("First(all[..n]); Second(all[(n - 1)..]);", "shares people")]
    [InlineData("First(Later(all).Result.Take(2));", "at most 2")]
    [InlineData("First(all.Take(2));", "at most 2 of the 40 people")]
    [InlineData("First(all.Take(2).Reverse());", "at most 2")]
    [InlineData("First(all.Take(2).OrderBy(v => v).ThenBy(v => -v).ToList());", "at most 2")]
    [InlineData("First(all.Take(2).Distinct().Order());", "at most 2")]
    [InlineData("First(all.Order().Take(2));", "at most 2")]
    [InlineData("First(all.Skip(n).Take(2));", "at most 2")]
    [InlineData("First(all.Take(2).Skip(n));", "at most 2")]
    [InlineData("First(all.Take(n).TakeLast(2));", "at most 2")]
    [InlineData("First(all[^39..]);", "at most 39")]
    [InlineData("First([x, x + 1]);", "at most 2")]
    [InlineData("Enumerable.Range(0, 3).Select(i => First(all.Skip(i))).ToList();", "that set too")]
    [InlineData("var some = all.ToList(); First(some); some.Add(x); First(some);", "that set too")]
    [InlineData("First(all); all = all[1..]; First(all);", "that set too")]
    [InlineData("foreach (var job in rows.GroupBy(row => row.Job)) Listed(job.ToArray());", "one group of several")]
    public async Task A_shown_contradiction_is_not_analysed(string statements, string message) =>
        (await Build(statements)).Says("LEAK006", message);

    [Theory]
    [InlineData("First(all); Second(all);")]
    [InlineData("First(all.ToList()); Second([.. all]);")]
    [InlineData("First(Hide(all[1..])); First(Hide(all[2..]));")]
    [InlineData("First(all); Second(Pick(all, 1));")]
    [InlineData(
        "First(rows.Where(a => a.IsUnion).Select(a => a.Pay)); Second(rows.Where(b => b.IsUnion && b.Job != \"CEO\").Select(b => b.Pay));"
    )]
    [InlineData("First(all); Second(all.Skip(1).ToDictionary(v => v).Values);")]
    [InlineData("First(all.Reverse().Take(40)); Second(all.TakeLast(40));")]
    [InlineData("First(all.OrderBy(v => v).Take(40)); Second(all.OrderBy(v => -v).Skip(40));")]
    [InlineData("First(all.OrderBy(_ => Guid.NewGuid()).Take(40)); Second(all.OrderBy(_ => Guid.NewGuid()).Skip(40));")]
    [InlineData("First(Shuffled(all)[..40]); Second(Shuffled(all)[40..]);")]
    [InlineData("First(all.Take(80).Order().Take(40)); Second(all.Skip(40).Order().Take(40));")]
    [InlineData("First(all.Where(v => v > 0).Take(40)); Second(all.Skip(40));")]
    [InlineData("First(Load().Concat(all).Skip(40)); Second(all.Take(40));")]
    [InlineData("First(Hide(all).Take(40)); Second(all.Skip(40));")]
    [InlineData("First(Pick(all, 1).Take(40)); Second(all.Skip(40));")]
    [InlineData("First(new Box(all[40..]).Pay.TakeLast(40)); Second(all[40..80]);")]
    [InlineData("First(all.Skip(n).OrderBy(v => v)); Second(all.Take(40));")]
    [InlineData("First(all.Skip(n - 1).OrderBy(v => v)); Second(all.Take(n));")]
    [InlineData("First(all.Skip(n)); Second(all.Take(40));")]
    [InlineData("First(all.Take(40)); Second(all.Skip(1).OrderBy(v => v));")]
    [InlineData("for (int i = 40; i < n; i++) First(all[..i]);")]
    [InlineData("var some = new List<double>(); foreach (var one in all) { some.Add(one); First(some); }")]
    [InlineData("kept.Add(x); First(kept);")]
    [InlineData("First(all.Take(40)); First(all.Skip(40).Take(40));")]
    [InlineData("First(Pick(all, 1)); Second(Pick(all, 2));")]
    [InlineData("for (int i = 0; i < n; i++) First(all.Skip(40 * i).Take(40));")]
    [InlineData("for (int i = 0; i < n; i++) { var some = new List<double>(); some.AddRange(Load()); First(some); }")]
    [InlineData("First(all); all = Load(); First(all);")]
    [InlineData("foreach (var job in rows.GroupBy(row => row.Job)) First(job.Select(row => row.Pay));")]
    [InlineData("First(all.Where(v => v > 0).Take(40).Order()); Second(all.Where(v => v > 0).Skip(40));")]
    [InlineData("First(all.OrderBy(v => v).Take(40)); Second(all.OrderBy(v => v).Skip(40));")]
    [InlineData("var teams = new double[n][]; for (int i = 0; i < n; i++) { teams[i] = Load(); First(teams[i]); }")]
    public async Task What_may_contradict_a_declaration_is_in_doubt(string statements)
    {
        var built = (await Build(statements)).Gives("");

        Assert.Contains(built.Advisories, advisory => advisory.Id == "LEAK009");
    }

    [Theory]
    [InlineData("First(all); First(all.ToList()); Second(Load());")]
    [InlineData("First(all[..40]); Second(all[40..]);")]
    [InlineData("First(all.Take(n)); Second(all.Skip(n));")]
    [InlineData(
        "First(rows.Where(a => a.IsUnion).Select(a => a.Pay)); Second(rows.Where(a => !a.IsUnion).Select(a => a.Pay));"
    )]
    [InlineData("Team a = new(), b = new(); First(a.Pay); Second(b.Pay);")]
    [InlineData("var some = new List<double>(); foreach (var one in all) some.Add(one); First(some); some.Clear();")]
    [InlineData("Listed(rows); Eng(rows.Where(row => row.Job == \"Eng\"));")]
    [InlineData("var mixed = all.OrderBy(_ => Guid.NewGuid()).ToArray(); First(mixed[..40]); Second(mixed[40..]);")]
    [InlineData("var both = Load().Concat(all); First(both.Take(40)); Second(both.Skip(40));")]
    [InlineData("First(all.Take(n).Order()); Second(all.Skip(n).Reverse());")]
    [InlineData("First(all.Take(40)); Second(all.Skip(40).Take(n));")]
    [InlineData("First(all[..n]); Second(all[n..(2 * n)]);")]
    [InlineData("First([1, 2, 3]);")]
    [InlineData("First(all.Take(2).Reverse().Concat(Load()));")]
    [InlineData("First(Hide(all.Take(2).Reverse().ToArray()));")]
    [InlineData("First(all.Take(40).Reverse());")]
    [InlineData("First(new Box(all[..40]).Pay); Second(all.Skip(40));")]
    [InlineData("First(all.Take(40)); Second(new Box(all.Skip(40).Take(40).ToArray()).Pay);")]
    [InlineData("First(all); Second(new double[all.Length]);")]
    public async Task The_rest_is_trusted(string statements)
    {
        var built = (await Build(statements)).Gives("").AdvisesNothingOf("LEAK009");

        Assert.Equal("pass", built.Verdict);
    }

    [Theory]
    [InlineData("Team team; double A() => First(team.Pay); double B() => Second(team.Pay[1..]);", "LEAK006")]
    [InlineData("double A(Team team) => First(team.Pay); double B(Team team) => Second(team.Pay[1..]);", "")]
    public async Task A_field_is_the_same_object_in_every_method_and_a_parameter_is_not(string members, string rule) =>
        (await Build("", members)).Gives(rule);

    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    public async Task An_overlap_behind_many_parts_is_in_doubt(int parts)
    {
        string others = string.Concat(Enumerable.Repeat(".. Load(), ", parts));

        var built = await Build($"First(all); Second([{others}.. all[1..]]);");

        built.Advises("LEAK009", "'S.First.staff' and 'S.Second.staff'");
    }

    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    public async Task An_overlap_behind_many_locals_is_not_passed(int locals) =>
        (
            await Build(
                $"var a0 = all[1..]; {string.Concat(Enumerable.Range(0, locals).Select(i => $"var a{i + 1} = a{i}; "))} First(all); Second(a{locals});"
            )
        ).Says("LEAK006", "shares people");

    private static Task<Built> Build(string statements, string members = "") =>
        (
            UserProject.Class(
                UserProject.Normal,
                Members + members + $"void Run(double[] all, Row[] rows, int n, double x) {{ {statements} }}"
            ) with
            {
                Files = [("heads.csv", "job,n\nEng,40\nSales,30\n")],
            }
        ).BuildAsync();
}
