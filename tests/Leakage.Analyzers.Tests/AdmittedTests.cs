namespace Leakage.Analyzers.Tests;

/// <summary>What a ledger admitted is checked only if it reaches a marked method whole.</summary>
public class AdmittedTests
{
    private const string Around = """
        public record Person(string Id, string Team, long Pay);

        [PrivateInput(Distribution.Normal, StdDev = 1), LossBudget(Bits = 0.1)]
        public partial class S(Ledger ledger)
        {
            [GeneratedPolicy("pay")] private static partial Policy Pay();

            Task<Admitted<long>> AdmitAsync(IEnumerable<Person> people) =>
                ledger.AdmitAsync(Pay(), "sum", people, person => person.Id, person => person.Pay);

            MEMBERS
        }
        """;

    private const string Table =
        "var table = await ledger.AdmitCellsAsync(Pay(), staff.GroupBy(person => person.Team), person => person.Id, person => person.Pay); ";

    [Theory]
    [InlineData("return Mpc.Sum(admitted);")]
    [InlineData("return Mpc.Sum(admitted.ToArray());")]
    [InlineData("List<long> copy = [.. admitted]; return Mpc.Sum(copy);")]
    [InlineData("var copy = new List<long>(); foreach (long pay in admitted) copy.Add(pay); return Mpc.Sum(copy);")]
    [InlineData(
        "var copy = new long[admitted.Count]; for (int i = 0; i < admitted.Count; i++) copy[i] = admitted[i]; return Mpc.Sum(copy);"
    )]
    [InlineData("return Mpc.Sum(admitted.Select(pay => (double)pay));")]
    [InlineData("return Mpc.Average(admitted.Select(pay => Share.Of(pay)));")]
    [InlineData("return Mpc.Sum(admitted.Select(pay => pay * 12));")]
    [InlineData("return Mpc.Sum(admitted.Reverse());")]
    [InlineData("return Open(admitted); static double Open(IReadOnlyList<long> values) => Mpc.Sum(values);")]
    [InlineData("return admitted.WorstLoss.Bits < 0.05 ? Mpc.Sum(admitted) / admitted.Count : 0;")]
    [InlineData(
        "try { return Mpc.Sum(await AdmitAsync(staff.Where(person => person.Team == team)).ConfigureAwait(false)); } catch (ReleaseRefusedException) { return 0; }"
    )]
    [InlineData("return Mpc.Sum(AdmitAsync(staff).GetAwaiter().GetResult());")]
    [InlineData(
        "double last = 0; foreach (var cell in staff.GroupBy(person => person.Team)) last = Mpc.Sum(await AdmitAsync(cell)); return last;"
    )]
    [InlineData(
        Table + "double last = 0; foreach (var (name, cell) in table.Admitted) last = Mpc.Sum(cell); return last;"
    )]
    [InlineData(Table + "return Mpc.Sum(table.Admitted[team]);")]
    [InlineData(Table + "return table.Admitted.TryGetValue(team, out var cell) ? Mpc.Sum(cell) : 0;")]
    [InlineData(Table + "return table.Admitted.ToDictionary(cell => cell.Key, cell => Mpc.Sum(cell.Value))[team];")]
    public async Task Whole_copied_or_converted_it_passes_under_LeakageStrict(string body)
    {
        var built = await WithBodyAsync(body);

        Assert.True(built.Listing() == "", built.Listing());
        Assert.Equal("pass", built.Verdict);
        Assert.Equal(["ledger"], Bases(built));
    }

    [Theory]
    [InlineData("return Mpc.Sum(admitted.Skip(1));")]
    [InlineData("return Mpc.Sum(admitted.Take(count));")]
    [InlineData("return Mpc.Sum(admitted.Where(pay => pay > 0));")]
    [InlineData("return Mpc.Sum(admitted.Distinct());")]
    [InlineData("return Mpc.Sum(new[] { admitted[0] });")]
    [InlineData("return Mpc.Sum(admitted.ToArray()[..count]);")]
    [InlineData("var copy = admitted.ToList(); copy.RemoveAt(0); return Mpc.Sum(copy);")]
    [InlineData("var copy = admitted.ToArray(); copy[0] = 0; return Mpc.Sum(copy);")]
    [InlineData(
        "var copy = new List<long>(); foreach (long pay in admitted) { copy.Add(pay); if (copy.Count == count) break; } return Mpc.Sum(copy);"
    )]
    [InlineData("return Mpc.Sum(admitted.Append(staff[0].Pay));")]
    [InlineData("return Mpc.Sum(admitted.Append(admitted[0]));")]
    [InlineData("return Mpc.Sum(admitted.Concat(await AdmitAsync(staff.Skip(count))));")]
    [InlineData(Table + "return Mpc.Sum(table.Admitted.SelectMany(cell => cell.Value));")]
    [InlineData("return Mpc.Sum(admitted.Concat(staff.Select(person => person.Pay)));")]
    [InlineData("return Mpc.Sum(admitted.Select(pay => pay * pay));")]
    [InlineData("return Mpc.Sum(admitted.Select(pay => pay > 100 ? 1 : 0));")]
    [InlineData("return Mpc.Sum(admitted.Select((pay, index) => pay * index));")]
    [InlineData("return Mpc.Sum(admitted.Zip(staff, (pay, person) => pay * person.Pay));")]
    [InlineData("return Mpc.Sum(count > 0 ? admitted : staff.Select(person => person.Pay).ToList());")]
    [InlineData(
        "return Open([.. admitted.Skip(1)]); static double Open(IReadOnlyList<long> values) => Mpc.Sum(values);"
    )]
    [InlineData("return Mpc.Sum(staff.Select(person => person.Pay));")]
    [InlineData(
        "await ledger.CheckAsync(Pay(), team, staff, person => person.Id); return Mpc.Sum(staff.Select(person => person.Pay));"
    )]
    [InlineData(Table + "return Mpc.Sum(table.Admitted[team].Skip(1));")]
    public async Task A_part_an_addition_or_a_function_of_it_is_not_analysed(string body)
    {
        var built = await WithBodyAsync(body);

        built.Gives("LEAK006");
        Assert.Equal("unproven", built.Verdict);
    }

    [Fact]
    public async Task It_is_checked_where_it_comes_in_as_a_parameter()
    {
        var built = await BuildAsync(
            "public double Total(Admitted<long> admitted) => Mpc.Sum(admitted);",
            isStrict: true
        );

        Assert.True(built.Listing() == "", built.Listing());
        Assert.Equal(["ledger"], Bases(built));
    }

    [Fact]
    public async Task It_is_checked_whatever_changing_state_it_came_through()
    {
        var built = await BuildAsync(
            """
            static Policy policy;
            Admitted<long> last;
            public async Task<double> Run(List<Person> staff)
            {
                policy ??= Pay();
                last = await ledger.AdmitAsync(policy, "sum", staff, person => person.Id, person => person.Pay);
                return Mpc.Sum(last);
            }
            """,
            isStrict: true
        );

        Assert.True(built.Listing() == "", built.Listing());
    }

    [Fact]
    public async Task Copies_that_pile_up_in_a_field_are_not_analysed()
    {
        var built = await BuildAsync(
            """
            readonly List<long> all = [];
            public async Task<double> Run(List<Person> staff) { all.AddRange(await AdmitAsync(staff)); return Mpc.Sum(all); }
            """
        );

        built.Gives("LEAK006");
    }

    [Fact]
    public async Task Where_its_people_can_be_traced_the_build_judges_them_too()
    {
        var built = await BuildAsync(
            """
            [Participants(5)] public Person[] Few { get; init; } = [];
            public async Task<double> Run() => Mpc.Sum(await AdmitAsync(Few));
            """
        );

        built.Says("LEAK001", "needs at least 8 participants, and has 5");
        Assert.Equal(["ledger"], Bases(built));
    }

    [Fact]
    public async Task A_declared_sum_beside_a_ledger_goes_around_it()
    {
        var built = await BuildAsync(
            """
            [Participants(50)] public long[] All { get; init; } = [];
            public double Direct() => Mpc.Sum(All);
            public async Task<double> Held(List<Person> staff) => Mpc.Sum(await AdmitAsync(staff));
            """
        );

        Assert.Equal("Mpc.Sum(All)", built.Gives("").Advises("LEAK009", "goes around it").Code());
        Assert.Equal(["declared", "ledger"], Bases(built));
    }

    private static Task<Built> WithBodyAsync(string body) =>
        BuildAsync(
            $"public async Task<double> Run(List<Person> staff, string team, int count) {{ var admitted = await AdmitAsync(staff); {body} }}",
            isStrict: true
        );

    private static Task<Built> BuildAsync(string members, bool isStrict = false)
    {
        string source = Around.Replace("MEMBERS", members, StringComparison.Ordinal);
        return new UserProject("using Leakage.Runtime;\n" + source)
        {
            References = LedgerPackage.References,
            IsStrict = isStrict,
        }.BuildAsync();
    }

    private static IEnumerable<string> Bases(Built built) =>
        built.Report.GetProperty("executions").EnumerateArray().Select(row => row.GetProperty("basis").GetString());
}
