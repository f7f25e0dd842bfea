using Leakage.Studies.Model;
using Leakage.Studies.Records;

namespace Leakage.Analyzers.Tests;

public class ProjectBoundaryTests
{
    private const string Total =
        UserProject.Normal
        + """
            public static class Payroll
            {
                [Participants("staff", 40)] public static double[] Staff;
                [Participants(30)] public static double[] Board;
                public static double Total() => Mpc.Sum(Staff) + Mpc.Sum(Board);
            }
            """;

    private const string Version1 =
        "1:AAABAAAACXNldCBzdGFmZgVzdGFmZigAAAAAAAAAAAABAAAAAQAAAJqZmZmZmbk/AAAAAAAAAAABAAAAAAAAAAEAAAAFaW5wdXQBAAAAAQAAAAQAAAACAAAAAAAAAAAAAAAAAAAAAADwPwAAAAAAAPA/AAAAAAEuAQAAAAVUb3RhbAdMaWJyYXJ5AQAAAAlzZXQgc3RhZmYAAAAAAAAAACgAAAAAAAAAAAAAAAAA8D8FaW5wdXQBAAAAAQAAAAQAAAACAAAAAAAAAAAAAAAAAAAAAADwPwAAAAAAAPA/AAAAAAEuAQAAAAEAAACamZmZmZm5PwAAAAAAAAAAAQAAAAAAAAA=";

    [Theory]
    [InlineData("double Most() => Mpc.Sum(Payroll.Staff.Skip(1));", "Payroll.Total - S.Most")]
    [InlineData("double Most() => Mpc.Sum(Payroll.Board.Skip(1));", "Payroll.Total#2 - S.Most")]
    [InlineData(
        """[Participants("staff")] double[] mine; double Most() => Mpc.Sum(mine.Take(39));""",
        "Payroll.Total - S.Most"
    )]
    [InlineData(
        """[Participants("one", 1), PrivateInput(Distribution.Normal, StdDev = 1)] double[] one; [Execution("More", "staff", "one")] void More() { }""",
        "More - Payroll.Total"
    )]
    public async Task A_librarys_total_and_the_applications_part_disclose_in_the_application(
        string members,
        string recipe
    ) =>
        Assert.Contains(
            recipe,
            (await Application(members, await Library(Total)))
                .Diagnostics.Single(diagnostic => diagnostic.Id == "LEAK003")
                .Text(),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_librarys_own_findings_are_not_repeated()
    {
        var library = await new UserProject(
            UserProject.Normal + "public class L { [Participants(3)] double[] few; double Run() => Mpc.Sum(few); }"
        )
        {
            Name = "Library",
        }.BuildAsync();
        Assert.Equal("", (await Application("", library.Gives("LEAK001").AsReference())).Gives("").Executions);
    }

    [Fact]
    public async Task Two_libraries_that_meet_in_an_application_are_judged_there()
    {
        var sets = await Library(
            UserProject.Normal
                + """public static class Payroll { [Participants("staff", 40)] public static double[] Staff; }"""
        );
        async Task<MetadataReference> Revealing(string name, string people) => (
                await new UserProject($"class {name} {{ double Run() => Mpc.Sum({people}); }}")
                {
                    Name = name,
                    HasLibrary = false,
                    References = [sets],
                }.BuildAsync()
            ).Gives("").AsReference();

        (
            await Application(
                "",
                sets,
                await Revealing("First", "Payroll.Staff"),
                await Revealing("Second", "Payroll.Staff.Skip(1)")
            )
        ).Says("LEAK003", "First.Run - Second.Run");
    }

    [Fact]
    public async Task A_different_count_for_the_same_name_is_an_error() =>
        (await Application("""[Participants("staff", 41)] double[] mine;""", await Library(Total))).Says(
            "LEAK100",
            "a count of 40"
        );

    [Fact]
    public async Task A_set_passed_to_a_librarys_parameter_for_another_is_reported() =>
        (
            await Application(
                "void Run() => Payroll.Open(Payroll.Staff);",
                await Library(
                    Total.Replace(
                        "public static double Total()",
                        "public static double Open([Participants(9)] double[] nine) => Mpc.Sum(nine); static double Total()",
                        StringComparison.Ordinal
                    )
                )
            )
        ).Says("LEAK006", "not just the whole");

    [Fact]
    public async Task A_librarys_untraced_sum_is_reported_where_its_people_are_summed_again() =>
        (
            await Application(
                "double Run() => Mpc.Sum(Payroll.Staff);",
                (
                    await new UserProject(Total, "class L { double Run(double[] any) => Mpc.Sum(any); }")
                    {
                        Name = "Library",
                    }.BuildAsync()
                ).AsReference()
            )
        ).Says("LEAK006", "could not record");

    [Fact]
    public async Task Rosters_do_not_cross_and_say_so()
    {
        (string, string)[] files =
        [
            ("staff.csv", "id,year\n" + string.Concat(Enumerable.Range(0, 20).Select(i => $"p{i},2025\n"))),
        ];
        const string Roster =
            """[Participants(Roster = "staff.csv", IdColumn = "id")] public static double[] Staff; static double Total() => Mpc.Sum(Staff);""";
        var library = (
            await new UserProject(UserProject.Normal + $"public class Payroll {{ {Roster} }}")
            {
                Name = "Library",
                Files = files,
            }.BuildAsync()
        )
            .Gives("")
            .AsReference();
        (await Application("double Run() => Mpc.Sum(Payroll.Staff);", library)).Says("LEAK006", "rosters do not cross");
        (
            await (
                UserProject.Class(UserProject.Normal, Roster) with
                {
                    HasLibrary = false,
                    References = [library],
                    Files = files,
                }
            ).BuildAsync()
        ).Says("LEAK006", "rosters do not cross");
    }

    [Fact]
    public async Task A_library_built_without_the_generator_is_reported() =>
        (
            await Application(
                "double Run() => Mpc.Sum(Payroll.Staff);",
                new Built(new UserProject(Total) { Name = "Library" }.Compile(), []).AsReference()
            )
        ).Says("LEAK006", "has no record");

    /// <summary>A set "staff" of 40 normal inputs with a budget of 0.1 bits, summed in "Total". It must open in every later release.</summary>
    [Fact]
    public async Task A_version_1_record_opens() =>
        (
            await Application(
                """[Participants("staff")] double[] mine; double Most() => Mpc.Sum(mine.Skip(1));""",
                Recorded(Version1)
            )
        ).Says("LEAK003", "Total - S.Most");

    /// <summary>The MultiYear sample as 0.1.0 recorded it: four sums of 24 from 60 people, each 12 further on.</summary>
    [Fact]
    public void A_record_written_by_the_first_release_opens_whole()
    {
        string text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "record-0.1.0.txt")).Trim();

        var record = RecordFormat.Read("MultiYear", text);

        var members = Assert.Single(record.Sets).Set;
        Assert.Equal(("PanelStudy.Members", 60L, true), (members.Name, members.Count, members.IsSliced));
        Assert.Equal(2.5, Assert.Single(members.Budgets).Percent);
        Assert.Equal("PanelStudy.Averages[year=2022]", record.Executions[0].Name);

        var slices = record.Executions.Select(execution => Assert.Single(execution.Slices)).ToList();
        Assert.Equal(
            [(0L, 24L), (12L, 24L), (24L, 24L), (36L, 24L)],
            slices.Select(slice => (slice.Start, slice.Count))
        );

        var input = Assert.Single(slices[0].Inputs.Cases).Input;
        Assert.Equal(Family.LogNormal, Assert.Single(input.Parts).Family);
        Assert.Equal(10_000, input.Resolution);
    }

    [Theory]
    [InlineData("3:AAAA")]
    [InlineData("1:AAD///9/")]
    public async Task A_later_or_damaged_record_is_reported(string record) =>
        (await Application("", Recorded(record))).Says("LEAK006", "cannot read");

    private static MetadataReference Recorded(string record) =>
        new Built(
            new UserProject($"""[assembly: System.Reflection.AssemblyMetadata("Leakage.Record", "{record}")]""")
            {
                Name = "Library",
            }.Compile(),
            []
        ).AsReference();

    private static async Task<MetadataReference> Library(string source) =>
        (await new UserProject(source) { Name = "Library" }.BuildAsync()).Gives("").AsReference();

    private static Task<Built> Application(string members, params MetadataReference[] references) =>
        (UserProject.Class("", members) with { HasLibrary = false, References = references }).BuildAsync();
}
