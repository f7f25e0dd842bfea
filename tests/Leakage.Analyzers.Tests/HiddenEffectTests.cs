namespace Leakage.Analyzers.Tests;

/// <summary>Changes that happen elsewhere, later or only in part, and that a sum must not be blind to.</summary>
public class HiddenEffectTests
{
    [Theory]
    [InlineData(
        "static async Task Fill(List<double> l, double[] a) { l.Add(a[0]); await Task.Delay(5); l.AddRange(a.Skip(1)); }",
        "var l = new List<double>(); var t = Fill(l, A); Mpc.Sum(l); await t;"
    )]
    [InlineData(
        "",
        "var bag = new System.Collections.Concurrent.ConcurrentBag<double>(); Parallel.ForEach(A, (x, state) => { bag.Add(x); state.Stop(); }); Mpc.Sum(bag);"
    )]
    [InlineData("", "var l = new List<double>(); A.Any(x => { l.Add(x); return true; }); Mpc.Sum(l);")]
    [InlineData("", "var l = new List<double>(); A.Select(x => { l.Add(x); return x; }).Take(1).ToList(); Mpc.Sum(l);")]
    [InlineData(
        "",
        "var l = new List<double>(); foreach (var y in A.Select(x => { l.Add(x); return x; })) { break; } Mpc.Sum(l);"
    )]
    [InlineData("", "var l = new List<double>(); A.Select(x => { l.Add(x); return x; }).First(); Mpc.Sum(l);")]
    [InlineData(
        "static IEnumerable<double> Tap(double[] a, List<double> l) { foreach (var x in a) { l.Add(x); yield return x; } }",
        "var l = new List<double>(); Tap(A, l).First(); Mpc.Sum(l);"
    )]
    [InlineData(
        "[System.Diagnostics.Conditional(\"NEVER\")] static void Fill(List<double> l, double[] a) => l.AddRange(a.Skip(1));",
        "var l = new List<double> { A[0] }; Fill(l, A); Mpc.Sum(l);"
    )]
    public async Task Code_that_may_stop_early_or_run_later_fills_nothing_for_sure(string members, string statements) =>
        Assert.Contains("LEAK006", (await Build(members, statements)).Rules, StringComparison.Ordinal);

    [Theory]
    [InlineData(
        "",
        "IEnumerable<double> p = A; try { p = A.Take(1); if (flag) return; p = A; } finally { Mpc.Sum(p); }"
    )]
    [InlineData(
        "",
        "IEnumerable<double> p = A; try { if (flag) { p = A.Take(1); throw new Exception(); } } catch { Mpc.Sum(p); }"
    )]
    [InlineData(
        "static void Cut(List<double> l) { try { return; } finally { l.RemoveRange(0, 39); } }",
        "var l = A.ToList(); Cut(l); Mpc.Sum(l);"
    )]
    [InlineData(
        "class D(List<double> l) : IDisposable { public void Dispose() => l.RemoveRange(0, 39); }",
        "var l = A.ToList(); using (new D(l)) { } Mpc.Sum(l);"
    )]
    [InlineData(
        "class D(List<double> l) : IDisposable { public void Dispose() => l.RemoveRange(0, 39); }",
        "var l = A.ToList(); { using var d = new D(l); } Mpc.Sum(l);"
    )]
    public async Task Every_way_out_of_a_block_is_followed(string members, string statements) =>
        Assert.Contains("LEAK006", (await Build(members, statements)).Rules, StringComparison.Ordinal);

    [Theory]
    [InlineData("", "var l = A.ToList(); Mpc.Sum(l); ((System.Collections.IList)l).RemoveAt(0); Mpc.Sum(l);")]
    [InlineData("", "var lists = new[] { A.ToList() }; Mpc.Sum(lists[0]); lists[n].RemoveAt(0); Mpc.Sum(lists[0]);")]
    [InlineData(
        "",
        "var l = A.ToList(); var d = new Dictionary<string, List<double>> { [\"a\"] = l }; d[\"a\"].RemoveRange(0, 39); Mpc.Sum(l);"
    )]
    [InlineData(
        "",
        "var l = A.ToList(); var all = new List<List<double>> { l }; all.Find(x => true).RemoveRange(0, 39); Mpc.Sum(l);"
    )]
    [InlineData(
        "",
        "var l = A.ToList(); var all = new Queue<List<double>>(); all.Enqueue(l); all.Dequeue().RemoveRange(0, 39); Mpc.Sum(l);"
    )]
    [InlineData("", "var l = A.ToList(); var m = l; while (flag) { m.RemoveAt(0); m = B.ToList(); } Mpc.Sum(l);")]
    [InlineData("", "var l = A.ToList(); var m = B.ToList(); while (flag) { m.RemoveAt(0); m = l; } Mpc.Sum(l);")]
    [InlineData("", "var l = A.ToList(); var t = Tuple.Create(l, 1); t.Item1.RemoveRange(0, 39); Mpc.Sum(l);")]
    [InlineData("", "var l = A.ToList(); var t = KeyValuePair.Create(1, l); t.Value.RemoveRange(0, 39); Mpc.Sum(l);")]
    public async Task A_change_through_an_alias_reaches_the_collection(string members, string statements) =>
        Assert.Contains("LEAK006", (await Build(members, statements)).Rules, StringComparison.Ordinal);

    [Theory]
    [InlineData(
        "struct W { public IEnumerable<double> P; }",
        "var a = new W { P = A }; var b = a; b.P = A.Skip(1); Mpc.Sum(a.P); Mpc.Sum(b.P);",
        "40 39"
    )]
    [InlineData(
        "struct W { public IEnumerable<double> P; } static void Set(W w, IEnumerable<double> p) { w.P = p; }",
        "var a = new W { P = A.Take(1) }; Set(a, A); Mpc.Sum(a.P);",
        "1"
    )]
    [InlineData(
        "struct W { public IEnumerable<double> P; public void Set(IEnumerable<double> p) => P = p; }",
        "var a = new W(); a.Set(A); var b = a; b.Set(B); Mpc.Sum(a.P); Mpc.Sum(b.P);",
        "40 30"
    )]
    [InlineData("", "var l = A.ToList(); try { Mpc.Sum(l); } finally { l.Clear(); }", "40")]
    [InlineData(
        "",
        "var l = new List<double>(); try { l.AddRange(A); } finally { Console.WriteLine(); } Mpc.Sum(l);",
        "40"
    )]
    [InlineData("", "var g = new[] { A, B.ToArray() }; Mpc.Sum(g[n]);", "40 30")]
    [InlineData(
        "static async Task Fill(List<double> l, double[] a) { await Task.Delay(5); l.AddRange(a); }",
        "var l = new List<double>(); await Fill(l, A).ConfigureAwait(false); Mpc.Sum(l);",
        "40"
    )]
    [InlineData(
        "",
        "var log = new List<string>(); var q = A.Select(x => { log.Add(\"x\"); return x; }); Mpc.Sum(q);",
        "40"
    )]
    [InlineData("", "var s = await Task.Run(() => A.ToList()); Mpc.Sum(s);", "40")]
    [InlineData(
        "class D(List<double> l) : IDisposable { public void Dispose() => l.Clear(); }",
        "var l = A.ToList(); using var d = new D(l); Mpc.Sum(l);",
        "40"
    )]
    [InlineData(
        "",
        "var l = A.ToList(); var d = new Dictionary<string, List<double>> { [\"a\"] = l }; Mpc.Sum(l);",
        "40"
    )]
    [InlineData(
        "",
        "var s = \"a\"; if (string.Equals(s, \"A\", StringComparison.OrdinalIgnoreCase)) Mpc.Sum(A.Take(1));",
        "1"
    )]
    public async Task What_is_copied_or_awaited_has_its_true_people(string members, string statements, string sizes) =>
        Assert.Equal(sizes, (await Build(members, statements)).Sizes);

    [Fact]
    public async Task What_follows_a_null_check_may_not_run()
    {
        var built = await Build(
            "public object Log;",
            "var l = new List<double> { A[0] }; Log?.Equals(Fill()); Mpc.Sum(l); int Fill() { l.AddRange(A.Skip(1)); return 0; }"
        );

        built.Says("LEAK003", "'S.A' (index 0)");
    }

    [Fact]
    public async Task A_changed_copy_of_each_row_is_not_analysed()
    {
        const string Rows = "record Row(string Job, double Pay); [Participants(50)] Row[] rows;";

        var built = await Build(Rows, "Mpc.Sum(rows.Select(row => row with { Pay = 0 }).Select(row => row.Pay));");

        built.Gives("LEAK006");
    }

    private static Task<Built> Build(string members, string statements)
    {
        const string Sets = "[Participants(40)] double[] A; [Participants(30)] List<double> B;";
        string run = $"async Task Run(bool flag, int n, string text) {{ {statements} }}";
        return UserProject.Class(TracedShapeTests.Lenient, Sets + members + run).BuildAsync();
    }
}
