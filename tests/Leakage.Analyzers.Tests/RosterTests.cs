using System.Text;

namespace Leakage.Analyzers.Tests;

public class RosterTests
{
    private const string Types = """
        public enum Sex { Female, Male }
        public record Employee(string Id, Sex Sex, string Rank, int Year, bool Union, double YrsService, int Shoe, [PrivateInput(Distribution.Normal, StdDev = 1)] double Salary);
        """;

    private const string Staff =
        """[Participants("staff", Roster = "staff.csv", IdColumn = "id")] List<Employee> staff;""";

    /// <summary>60 people in two years each.</summary>
    private static readonly Row[] Rows =
    [
        .. Enumerable
            .Range(0, 120)
            .Select(i => new Row(
                $"EMP{7000 + i / 2}",
                i / 2 % 3 == 0,
                "ABC"[i / 2 % 5 % 3],
                2016 + i % 2,
                i % 7 < 4,
                i / 2,
                51_234 + 1_009 * (i / 2)
            )),
    ];

    private static readonly string Csv =
        "id,sex,rank,year,union,yrs.service,salary\n"
        + string.Concat(
            Rows.Select(row =>
                $"{row.Id},{(row.IsFemale ? "Female" : "Male")},{row.Rank},{row.Year},{(row.Union ? "yes" : "no")},{row.Service},{row.Salary}\n"
            )
        );

    public static TheoryData<string, string, int> Filters =>
        new()
        {
            {
                "e.Sex == Sex.Female && e.Year >= 2017",
                "sex = 'Female' AND year >= 2017",
                People(row => row.IsFemale && row.Year >= 2017)
            },
            { "e.Rank is \"A\" or \"B\"", "rank IN ('A', 'B')", People(row => row.Rank != 'C') },
            {
                "new[] { \"A\", \"C\" }.Contains(e.Rank) && !e.Union",
                "rank <> 'B' AND NOT union = TRUE",
                People(row => row.Rank != 'B' && !row.Union)
            },
            {
                "10 < e.YrsService || e.Sex != Sex.Male",
                "[yrs.service] > 10 OR (sex = 'female')",
                People(row => row.Service > 10 || row.IsFemale)
            },
            {
                "e is { YrsService: >= 10 and < 40, Union: true }",
                "yrs.service BETWEEN 10 AND 39 AND union = 'yes'",
                People(row => row is { Service: >= 10 and < 40, Union: true })
            },
            {
                "(e.Rank, e.Year) == (\"A\", 2016) || e.Rank.Equals(\"C\")",
                "rank = 'A' AND year = 2016 OR rank = 'C'",
                People(row => (row.Rank, row.Year) == ('A', 2016) || row.Rank == 'C')
            },
        };

    [Theory]
    [MemberData(nameof(Filters))]
    public async Task A_filter_means_the_same_in_linq_and_in_an_attribute(string predicate, string where, int people)
    {
        var built = await Build(
            $"[Execution(\"stated\", \"staff\", Where = \"{where}\")]",
            $"double Run() => Mpc.Sum(staff.Where(e => {predicate}).Select(e => e.Salary));"
        );
        Assert.Equal($"stated {people}; S.Run {people}", built.Gives("").Executions);
    }

    [Theory]
    [InlineData("foreach (var g in staff.GroupBy(e => (e.Sex, e.Year))) Mpc.Sum(g.Select(e => e.Salary));")]
    [InlineData("staff.GroupBy(e => new { e.Sex, e.Year }).Select(g => Mpc.Sum(g.Select(e => e.Salary))).ToList();")]
    [InlineData("staff.GroupBy(e => (e.Sex, e.Year), e => e.Salary).ToDictionary(g => g.Key, g => Mpc.Sum(g));")]
    [InlineData("staff.GroupBy(e => (e.Sex, e.Year), (key, rows) => Mpc.Sum(rows.Select(e => e.Salary)));")]
    [InlineData(
        "var all = from e in staff group e by new { e.Sex, e.Year } into g let pay = g.Select(e => e.Salary) orderby g.Key.Year select Mpc.Sum(pay);"
    )]
    [InlineData(
        "foreach (var g in staff.GroupBy(e => e.Sex)) foreach (var h in g.GroupBy(e => e.Year)) Mpc.Sum(h.Select(e => e.Salary));"
    )]
    [InlineData(
        "foreach (var sex in Enum.GetValues<Sex>()) for (int year = 2016; year <= 2017; year++) Mpc.Sum(from e in staff where e.Sex == sex && e.Year == year select e.Salary);"
    )]
    [InlineData(
        "var all = from sex in Enum.GetValues<Sex>() from year in new[] { 2016, 2017 } select Mpc.Sum(staff.Where(e => e.Sex == sex && e.Year == year).Select(e => e.Salary));"
    )]
    [InlineData(
        "var bySex = staff.ToLookup(e => e.Sex); foreach (var sex in new HashSet<Sex> { Sex.Female, Sex.Male }) for (int y = 2016; y < 2020; y++) Mpc.Sum(bySex[sex].Where(e => e.Year == y).Select(e => e.Salary));"
    )]
    [InlineData(
        "foreach (var key in staff.Select(e => (e.Sex, e.Year)).Distinct()) Mpc.Sum(staff.Where(e => e.Sex == key.Sex && e.Year == key.Year).Select(e => e.Salary));"
    )]
    public async Task Each_cell_of_a_grouping_is_an_execution(string statement)
    {
        var built = await Build("", $"void Run() {{ {statement} }}");
        Assert.Equal("20 20 40 40", built.Gives("").Sizes);
        Assert.Equal(0.5 * Math.Log2(20.0 / 19), built.WorstBits, 1e-9);
    }

    [Theory]
    [InlineData(
        "foreach (var g in staff.GroupBy(e => e.Sex).Where(g => g.Count() > 40)) Mpc.Sum(g.Select(e => e.Salary));"
    )]
    [InlineData(
        "foreach (var g in staff.GroupBy(e => e.Sex)) { if (g.Count() <= 40) continue; Mpc.Sum(g.Select(e => e.Salary)); }"
    )]
    [InlineData(
        "foreach (var g in staff.GroupBy(e => e.Sex)) if (g.Key == Sex.Male) Mpc.Sum(g.Select(e => e.Salary));"
    )]
    public async Task A_withheld_cell_is_no_execution(string statement) =>
        Assert.Equal("S.Run[sex=Male] 40", (await Build("", $"void Run() {{ {statement} }}")).Gives("").Executions);

    [Fact]
    public async Task GroupBy_in_an_attribute_names_its_cells() =>
        Assert.Equal(
            "pay[sex=Female, year=2016] 20; pay[sex=Female, year=2017] 20; pay[sex=Male, year=2016] 40; pay[sex=Male, year=2017] 40",
            (await Build("""[Execution("pay", "staff", GroupBy = "sex, Year")]""", "")).Executions
        );

    [Theory]
    [InlineData("string", "LEAK101")]
    [InlineData("double", "")]
    public async Task Two_spellings_of_a_number_are_one_cell_unless_the_program_reads_text(string type, string rule) =>
        (
            await (
                UserProject.Class(
                    UserProject.Normal,
                    $$"""
                    record Row({{type}} Grade, [PrivateInput(Distribution.Normal, StdDev = 1)] double Pay);
                    void Run([Participants(Roster = "heads.csv", CountColumn = "n")] Row[] staff) { foreach (var g in staff.GroupBy(e => e.Grade)) Mpc.Sum(g.Select(e => e.Pay)); }
                    """
                ) with
                {
                    Files = [("heads.csv", "grade,n\n1.1,40\n1.10,1\n")],
                }
            ).BuildAsync()
        ).Gives(rule);

    [Fact]
    public async Task A_disclosed_person_is_pointed_to_by_line() =>
        (
            await Build("""[Execution("All", "staff"), Execution("Most", "staff", Where = "yrs.service <= 58")]""", "")
        ).Says("LEAK003", "staff.csv line 120", "All - Most");

    [Fact]
    public async Task Equal_ids_are_one_person_across_files()
    {
        static string Year(int from, int to) =>
            "nr,site\n" + string.Concat(Enumerable.Range(from, to - from).Select(id => $"{id},north\n"));
        var project = UserProject.Class(
            UserProject.Normal
                + """
                [Participants("a", Roster = "data/a.csv", IdColumn = "nr"), Participants("b", Roster = "data\\b.csv", IdColumn = "NR"), Execution("A", "a"), Execution("B", "b")]
                """,
            ""
        );
        (await (project with { Files = [("data/a.csv", Year(0, 30)), ("data/b.csv", Year(1, 30))] }).BuildAsync()).Says(
            "LEAK003",
            "a.csv line 2"
        );
        (
            await (project with { Files = [("data/a.csv", Year(0, 30)), ("data/b.csv", Year(15, 45))] }).BuildAsync()
        ).Gives("");
        var forgetful = new UserProject(project.Sources[0].Replace(", IdColumn = \"NR\"", "", StringComparison.Ordinal))
        {
            Files = [("data/a.csv", Year(0, 30)), ("data/b.csv", Year(1, 30))],
        };
        (await forgetful.BuildAsync()).Says("LEAK100", "Give both an IdColumn");
    }

    [Fact]
    public async Task Counts_weights_attackers_and_distributions_come_from_rows()
    {
        var built = await (
            UserProject.Class(
                """
                [Participants("all", Roster = "heads.csv", CountColumn = "n", WeightColumn = "fte"), Participants("hr", Roster = "heads.csv", CountColumn = "n", Where = "job = 'HR'", Attacker = true)]
                [PrivateInput(Distribution.Normal, StdDev = 1), PrivateInput(Distribution.Normal, StdDev = 3, Where = "job = 'Chief'"), LossBudget(Bits = 1), Execution("total", "all")]
                """,
                ""
            ) with
            {
                Files = [("heads.csv", "job;n;fte\nClerk;40;0,5\nChief;2;1\nHR;1.000,0;1\nNobody;0;1\n")],
            }
        ).BuildAsync();
        Assert.Equal(0.5 * Math.Log2(1 + 9 / (9 + 40 * 0.25)), built.Gives("").WorstBits, 1e-9);
        Assert.Equal("total 1042", built.Executions);
    }

    /// <summary>Rounded with halves up, the sample is 0, 1, 10 with frequencies 0.5, 0.3, 0.2: a reference case.</summary>
    [Fact]
    public async Task A_sample_is_rounded_to_its_resolution()
    {
        var built = await (
            UserProject.Class(
                """[PrivateInput(Distribution.Empirical, File = "pay.csv", Column = "pay", Resolution = 100), LossBudget(Percent = 50)]""",
                "double Run([Participants(6)] double[] six) => Mpc.Sum(six);"
            ) with
            {
                Files = [("pay.csv", "pay\n-50\n0\n12\n49\n49.9\n50\n100\n149\n950\n1049\n")],
            }
        ).BuildAsync();
        Assert.Equal(0.28687724162, built.Gives("").WorstBits, 1e-6);
    }

    [Theory]
    [InlineData("e => e.Shoe > 40", "LEAK006", "no column in staff.csv")]
    [InlineData("e => e.Salary > 40", "LEAK006", "tests a person's input")]
    [InlineData("e => e.Year % 2 == 0", "LEAK006", "cannot be traced")]
    [InlineData("e => e.Rank.StartsWith(\"A\")", "LEAK006", "cannot be traced")]
    [InlineData("e => e.Rank == \"AA\"", "LEAK101", "'A'")]
    public async Task A_filter_that_the_roster_cannot_answer_is_reported(
        string predicate,
        string rule,
        string message
    ) =>
        (await Build("", $"double Run() => Mpc.Sum(staff.Where({predicate}).Select(e => e.Salary));")).Says(
            rule,
            message
        );

    [Theory]
    [InlineData(
        """[Participants("x", Roster = "data/stuff.csv")]""",
        "LEAK101",
        """<AdditionalFiles Include="data/stuff.csv" />"""
    )]
    [InlineData(
        """[Participants("x", Roster = "staff.csv", IdColumn = "id", WeightColumn = "rank")]""",
        "LEAK101",
        "staff.csv line 2"
    )]
    [InlineData("""[Participants("x", Roster = "staff.csv")]""", "LEAK100", "different IdColumn")]
    [InlineData("""[Execution("x", "staff", GroupBy = "rnak")]""", "LEAK101", "Did you mean 'rank'?")]
    [InlineData("""[Execution("x", "staff", Where = "sex = 'Femal'")]""", "LEAK101", "'Female'")]
    [InlineData("""[Execution("x", "staff", Where = "year = 2016 AND year = 2017")]""", "LEAK101", "No row")]
    [InlineData("""[Execution("x", "staff", Where = "salary > 60000")]""", "LEAK006", "holds the private input")]
    [InlineData(
        """[Participants("rich", Roster = "staff.csv", IdColumn = "id", Where = "salary > 60000"), Execution("x", "rich")]""",
        "LEAK006",
        "holds the private input"
    )]
    [InlineData(
        """[PrivateInput(Distribution.Normal, StdDev = 1, Where = "year = 2016", Name = "pay"), Execution("x", "staff")]""",
        "LEAK006",
        "line 3 of staff.csv"
    )]
    [InlineData(
        """[PrivateInput(Distribution.Normal, StdDev = 1), PrivateInput(Distribution.Normal, StdDev = 2, Where = "year = 2016"), Execution("x", "staff")]""",
        "LEAK100",
        "two different distributions"
    )]
    public async Task Bad_data_or_declarations_name_their_cause(string attributes, string rule, string message) =>
        (await Build(attributes, "")).Says(rule, message);

    [Fact]
    public async Task Ids_that_may_or_may_not_be_one_person_are_refused() =>
        (
            await Build(
                """[Execution("x", "staff")]""",
                "",
                Csv.Replace("EMP7059,Male,B,2017", "emp7059,Male,B,2017", StringComparison.Ordinal)
            )
        ).Says("LEAK101", "staff.csv line 121");

    [Fact]
    public async Task An_empty_cell_is_null_and_a_column_of_addresses_is_never_shown()
    {
        var built = await (
            UserProject.Class(
                "[LossBudget(Bits = 9)]",
                """
                record Row(string Mail, int? Age, [PrivateInput(Distribution.Normal, StdDev = 1)] double Pay);
                [Participants(Roster = "few.csv")] Row[] rows;
                void Run() { Mpc.Sum(rows.Where(r => r.Age >= 18).Select(r => r.Pay)); foreach (var g in rows.Where(r => !r.Age.HasValue).GroupBy(r => r.Mail)) Mpc.Sum(g.Select(r => r.Pay)); }
                """
            ) with
            {
                Files =
                [
                    ("few.csv", "mail,age\na@example.org,17\nb@example.org,\nc@example.org,40\nd@example.org,50\n"),
                ],
            }
        ).BuildAsync();
        Assert.Equal("S.Run 2; S.Run[line 3] 1", built.Gives("LEAK003").Executions);
    }

    [Fact]
    public async Task Very_deep_or_long_conditions_are_refused()
    {
        (
            await Build(
                $"[Execution(\"x\", \"staff\", Where = \"{new string('(', 5000)}year = 2016{new string(')', 5000)}\")]",
                ""
            )
        ).Says("LEAK102", "64");
        (
            await Build(
                "",
                $"double Run() => Mpc.Sum(staff.Where(e => {string.Join(" || ", Enumerable.Repeat("e.Year == 2016", 3000))}).Select(e => e.Salary));"
            )
        ).Says("LEAK102", "250");
    }

    [Fact]
    public async Task No_id_or_sample_value_leaves_the_build()
    {
        var built = await Build(
            """
            [PrivateInput(Distribution.Empirical, File = "staff.csv", Column = "salary", Resolution = 1009, Name = "pay"), Participants("few", 3)]
            [Execution("each", "staff", GroupBy = "id", Input = "pay"), Execution("few", "few")]
            """,
            "void Run() { foreach (var g in staff.GroupBy(e => e.Id)) Mpc.Sum(g.Select(e => e.Salary)); }"
        );
        byte[] assembly = built.Emit();
        string everything =
            string.Concat(
                built.Diagnostics.Select(diagnostic => diagnostic.Text() + string.Concat(diagnostic.Properties.Values))
            )
            + built.File("report.json")
            + built.File("report.md")
            + built.File("report.html")
            + Encoding.Latin1.GetString(assembly).Replace("\0", "", StringComparison.Ordinal);
        byte[] record = Convert.FromBase64String(
            ((string)built.Compilation.Assembly.GetAttributes().Single().ConstructorArguments[1].Value)[2..]
        );

        Assert.Contains("each[line 2]", everything, StringComparison.Ordinal);
        Assert.DoesNotContain("EMP70", everything, StringComparison.Ordinal);
        Assert.All(Rows, row => Assert.DoesNotMatch($"(?<![.#\\d]){row.Salary}", everything));
        Assert.InRange(record.Length, 1, 100);
    }

    private static int People(Func<Row, bool> test) => Rows.Where(test).DistinctBy(row => row.Id).Count();

    private static Task<Built> Build(string attributes, string members, string csv = null) =>
        (
            UserProject.Class("[LossBudget(Bits = 9)]" + attributes, Staff + members, Types) with
            {
                Files = [("staff.csv", csv ?? Csv)],
            }
        ).BuildAsync();

    private sealed record Row(string Id, bool IsFemale, char Rank, int Year, bool Union, int Service, int Salary);
}
