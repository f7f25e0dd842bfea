namespace Leakage.Analyzers.Tests;

/// <summary>Variances, histograms and vectors. The figures for ten ratings come from an enumeration of their answers.</summary>
public class RevealedOutputTests
{
    private const string Opener = """
        public static class Open
        {
            [SecureVariance] public static double Variance(IEnumerable<long> inputs) => 0;
            [SecureHistogram] public static long Median(IEnumerable<long> inputs) => 0;
            [SecureHistogram] public static long[] Tally(IEnumerable<long[]> ballots) => [];
            [SecureSum] public static long[] Vectors(IEnumerable<long[]> inputs) => [];
        }
        """;

    private const string Ratings = "[PrivateInput(Distribution.Uniform, Min = 1, Max = 5), LossBudget(Bits = 0.1)]";
    private const string Team = """[Participants("team", 10)] long[] team; """;
    private const string Halves = "[Participants(5)] long[] a; [Participants(5)] long[] b; int limit; ";
    private const double VarianceBits = 0.175673389;
    private const double HistogramBits = 0.337704296;

    [Theory]
    [InlineData("void M() => Open.Variance(team);")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => x * x));")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => 2 * ((x - 3) * (x - 3))));")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => (long)Math.Pow(x, 2)));")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => Share.Of(x * x)));")]
    [InlineData("void M() { Mpc.Sum(team); Mpc.Sum(team.Select(x => x * x)); }")]
    [InlineData("""[Execution("v", "team", Reveals = Reveals.Variance)] void M() { }""")]
    [InlineData("""[Execution("v", "team")] void M() => Open.Variance(team);""")]
    [InlineData("""[Execution("v", "team")] void M(long[] any) => Open.Variance(any);""")]
    [InlineData(
        """void T() => Mpc.Sum(team); [Execution("v", "team")] void M() => Mpc.Sum(team.Select(x => x * x));"""
    )]
    [InlineData("""[SecureVariance] static long V([Participants("team")] long[] inputs) => 0;""")]
    public async Task A_variance_is_judged_with_its_squares(string members)
    {
        var built = await BuildAsync(Ratings, Team + members);

        built.Says("LEAK001", "judged as a variance");
        Assert.Equal(VarianceBits, built.WorstBits, 1e-6);
        Assert.Contains("variance", RevealsOf(built));
    }

    [Theory]
    [InlineData("void M() => Open.Median(team);")]
    [InlineData("void M() => Open.Variance(team.Select(x => x * x));")]
    [InlineData("void M() => Open.Tally(team.Select(x => new[] { x == 1 ? 1L : 0L, x == 2 ? 1L : 0L }));")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => x == 3 ? 1 : 0));")]
    [InlineData("void M() { for (int k = 1; k <= 5; k++) Mpc.Sum(team.Select(x => x == k ? 1 : 0)); }")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => x * x * x));")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => (int)(byte)(x * x)));")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => Math.Min(x, 3)));")]
    [InlineData("void M() => Mpc.Sum(team.Select(x => 1L << (int)(8 * x)));")]
    [InlineData("void M() => Mpc.Sum(team.Where(x => x > 1 && x < 5));")]
    [InlineData("void M() => Mpc.Sum(team.Take(4).Concat(team.Skip(4)).Select(x => x > 3 ? 1 : 0));")]
    [InlineData("""[Execution("h", "team", Reveals = Reveals.Histogram)] void M() { }""")]
    [InlineData(
        """[Execution("h", "team")] void M() { for (int k = 1; k <= 5; k++) Mpc.Sum(team.Select(x => x == k ? 1L : 0L)); }"""
    )]
    public async Task A_function_of_a_discrete_value_is_judged_as_the_histogram(string members)
    {
        var built = await BuildAsync(Ratings, Team + members);

        built.Says("LEAK001", "judged as a histogram");
        Assert.Equal(HistogramBits, built.WorstBits, 1e-6);
    }

    [Theory]
    [InlineData("Mpc.Sum(a.Select(x => x > limit ? 1 : 0))")]
    [InlineData("Mpc.Sum(a.Select((x, i) => x * i))")]
    [InlineData("Mpc.Sum(a.Select((x, i) => i == 0 ? x * x : 0))")]
    [InlineData("Mpc.Sum(a.Select(x => x * x * Random.Shared.Next()))")]
    [InlineData("Mpc.Sum(a.Select(x => x > b[0] ? 1 : 0))")]
    [InlineData("Mpc.Sum(a.Where(x => x > 2 && Random.Shared.Next() > 5))")]
    [InlineData("Mpc.Sum(a.Where(x => x > 2).Take(1))")]
    [InlineData("Mpc.Sum(a.Where(x => x > 2).Skip(1))")]
    [InlineData("Mpc.Sum(a.Where(x => x > 2).Take(limit))")]
    [InlineData("Mpc.Sum(a.Where(x => x > 2).Where((x, i) => i % 2 == 0))")]
    [InlineData("Mpc.Sum(a.Where(x => x > 2).Select((x, i) => x * i))")]
    [InlineData("Mpc.Sum(a.TakeWhile(x => x > 2))")]
    [InlineData("Mpc.Sum(a.SkipWhile(x => x > 2))")]
    [InlineData("Mpc.Sum(a.Where(x => x > 2).Concat(b))")]
    [InlineData("Mpc.Sum(a.Select(x => x * x).Concat(b))")]
    [InlineData("Mpc.Sum(a.Select(x => x == 1 ? 1 : 0).Concat(b.Select(x => x == 2 ? 100 : 0)))")]
    [InlineData("Mpc.Sum(a.Concat(b.Select(x => x + 100)).Select(x => x * x))")]
    [InlineData("Open.Median(a.Concat(b.Select(x => x + 100)))")]
    [InlineData("Open.Median(a.Select((x, i) => i == 0 ? x + 100 : x))")]
    [InlineData("Open.Variance([a.Sum(), b.Sum()])")]
    [InlineData("Open.Variance(a.Concat(a.Select(x => -x)))")]
    public async Task What_a_histogram_does_not_bound_is_not_analysed(string call) =>
        (await BuildAsync(Ratings, $"{Halves} void M() => {call};")).Gives("LEAK006");

    [Fact]
    public async Task A_median_of_a_continuous_input_is_listed_as_not_analysed()
    {
        var built = await BuildAsync(UserProject.Normal, Team + "void M() { Mpc.Sum(team); Open.Median(team); }");

        built.Says("LEAK006", "somebody's exact value");
        Assert.Equal("unproven", built.Verdict);
        Assert.Single(built.Report.GetProperty("notAnalysed").EnumerateArray());
    }

    [Fact]
    public async Task A_threshold_on_a_continuous_input_is_not_analysed() =>
        (await BuildAsync(UserProject.Normal, Team + "void M() => Mpc.Sum(team.Select(x => x > 3 ? 1 : 0));")).Gives(
            "LEAK006"
        );

    [Fact]
    public async Task The_advised_number_of_people_is_the_least_for_a_histogram()
    {
        static string Members(double count) => $"[Participants({count})] long[] team; void M() => Open.Median(team);";

        double required = (await BuildAsync(Ratings, Members(10))).Says("LEAK001").Figure("requiredParticipants");

        (await BuildAsync(Ratings, Members(required))).Gives("");
        (await BuildAsync(Ratings, Members(required - 1))).Gives("LEAK001");
    }

    [Fact]
    public async Task Vectors_are_in_doubt_until_something_says_what_they_are()
    {
        static Task<Built> WithAsync(string options, string method) =>
            BuildAsync(
                $"[PrivateInput(Distribution.Uniform, Min = 0, Max = 15{options}), LossBudget(Bits = 0.1)]",
                $"[Participants(8)] long[][] vectors; void M() => Open.{method}(vectors);"
            );

        var plain = await WithAsync("", "Vectors");
        plain.Advises("LEAK009", "[SecureHistogram]");

        (await WithAsync(", Dimensions = 1", "Vectors")).Gives("").AdvisesNothingOf("LEAK009");
        Assert.Equal(
            16 * plain.WorstBits,
            (await WithAsync(", Dimensions = 16", "Vectors")).AdvisesNothingOf("LEAK009").WorstBits,
            1e-8
        );
        Assert.Equal(1.405461018, (await WithAsync("", "Tally")).AdvisesNothingOf("LEAK009").WorstBits, 1e-6);
    }

    [Fact]
    public async Task A_marked_method_may_use_what_its_mark_covers_and_no_more()
    {
        const string Covered = """
            [SecureVariance] static double V(long[] all) => Mpc.Sum(all.Select(x => x * x)) - Mpc.Sum(all);
            [SecureHistogram] static double H(long[] all) => Mpc.Sum(all.Select(x => x == 1 ? 1 : 0)) + Mpc.Sum(all.Where(x => x > 2));
            [Participants(100)] long[] crowd; void M() { V(crowd); H(crowd); }
            """;
        const string Uncovered = "[SecureSum] static double V(long[] all) => Open.Variance(all); void M() => V(team);";

        (await BuildAsync(Ratings, Covered)).Gives("").AdvisesNothingOf("LEAK009");
        (await BuildAsync(Ratings, Team + Uncovered)).Says("LEAK006", "Mark it [SecureVariance]");
    }

    [Fact]
    public async Task Ballots_may_be_added_and_then_opened()
    {
        const string Members = """
            class Box
            {
                readonly uint[,] shares = new uint[3, 5];
                [SecureAdd(Into = "this")] public void Add(Box other) { }
                [SecureHistogram] public uint[] Open() => [];
            }
            [Participants(10)] Box[] ballots;
            void M() { var total = new Box(); foreach (var ballot in ballots) total.Add(ballot); total.Open(); }
            """;

        Assert.Equal(HistogramBits, (await BuildAsync(Ratings, Members)).Gives("LEAK001").WorstBits, 1e-6);
    }

    [Fact]
    public async Task A_table_of_tallies_gets_a_plan()
    {
        const string Table = """
            [Participants("voters", Roster = "voters.csv", CountColumn = "count")]
            [Execution("tally", "voters", GroupBy = "precinct", Reveals = Reveals.Histogram)]
            [Execution("total", "voters", Reveals = Reveals.Histogram)]
            """;
        var project = UserProject.Class(Ratings + Table, "") with
        {
            Files = [("voters.csv", "precinct,count\nHill,10\nPort,400\nTown,900\n")],
        };

        var built = await project.BuildAsync();
        string[] withheld = [.. built.Report.GetProperty("withhold").EnumerateArray().Select(name => name.GetString())];

        Assert.Equal(HistogramBits, built.WorstBits, 1e-6);
        Assert.Contains("tally[precinct=Hill]", withheld);
        Assert.Equal(2, withheld.Length);
    }

    [Fact]
    public async Task What_a_library_opens_reaches_its_application()
    {
        const string Members = """
            [Participants("all", 200)] public static long[][] All;
            [SecureSum, OutputNoise(Noise.Laplace, StdDev = 2, Draws = 2)] static long Noisy(long[][] inputs) => 0;
            [SecureVariance] static long Spread(long[][] inputs) => 0;
            public static long Publish() => Noisy(All) + Spread(All);
            """;
        const string Vectors =
            "[PrivateInput(Distribution.Normal, StdDev = 1, Dimensions = 3), LossBudget(Bits = 0.1)]";
        var library = await (
            UserProject.Class(Vectors, Members) with
            {
                Name = "Library",
                HasLibrary = false,
            }
        ).BuildAsync();
        var application = new UserProject("""[Execution("again", "all")] class Application { }""")
        {
            References = [library.Gives("").AsReference()],
        };

        var built = await application.BuildAsync();
        var noises = built
            .Report.GetProperty("executions")
            .EnumerateArray()
            .Select(row => row.GetProperty("noise").ToString());

        Assert.Equal(library.WorstBits, built.WorstBits, 1e-9);
        Assert.Contains("variance", RevealsOf(built));
        Assert.Contains("""{ "kind": "Laplace", "stdDev": 2, "draws": 2 }""", noises);
    }

    [Theory]
    [InlineData("[SecureSum, SecureVariance] static long V(long[] all) => 0;", "Keep only [SecureVariance]")]
    [InlineData("""[Execution("v", "team", Reveals = (Reveals)7)] void M() { }""", "Reveals must be")]
    [InlineData("[PrivateInput(Distribution.Poisson, Lambda = 1, Dimensions = 0)] void M() { }", "Dimensions")]
    [InlineData("[OutputNoise(Noise.Normal)] void M() { }", "needs StdDev")]
    [InlineData("[OutputNoise(Noise.Normal, StdDev = -1)] void M() { }", "StdDev")]
    [InlineData("[OutputNoise(Noise.Normal, StdDev = 1, Draws = 0)] void M() { }", "Draws")]
    [InlineData("[OutputNoise((Noise)9, StdDev = 1)] void M() { }", "member of Noise")]
    [InlineData("[OutputNoise(Noise.DiscreteLaplace, StdDev = 1)] void M() => Mpc.Sum(team);", "Use Noise.Laplace")]
    [InlineData(
        "[Participants(9), PrivateInput(Distribution.Normal, StdDev = 1, Dimensions = 2)] long[] pairs; void M() => Mpc.Sum(team.Concat(pairs));",
        "the same Dimensions"
    )]
    public async Task An_invalid_combination_is_reported_with_its_cause(string members, string cause) =>
        (await BuildAsync(UserProject.Normal, Team + members)).Says("LEAK100", cause);

    [Theory]
    [InlineData("Tallies()", "")]
    [InlineData("Kept", "")]
    [InlineData("Sums().Revealing(Output.Variance).WithBudget(Budget.Bits(1))", "")]
    [InlineData("Sums()", "LEAK006")]
    [InlineData("Tallies().Revealing(Output.Sum)", "LEAK006")]
    [InlineData("unknown", "LEAK006")]
    public async Task Admitted_values_may_be_opened_as_far_as_their_policy_is_shown_to_cover(
        string policy,
        string rules
    )
    {
        string source = $$"""
            using Leakage.Engine; using Leakage.Runtime;
            {{Ratings}}
            public static partial class Service
            {
                [GeneratedPolicy("rating")] private static partial Policy Sums();
                [GeneratedPolicy("rating", Reveals = Reveals.Histogram)] private static partial Policy Tallies();
                static readonly Policy Kept = Tallies();
                public static async Task M(Ledger ledger, Policy unknown, List<(string Id, long Rating)> people)
                {
                    var admitted = await ledger.AdmitAsync({{policy}}, "all", people, p => p.Id, p => p.Rating);
                    Open.Variance(admitted);
                    var table = await ledger.AdmitCellsAsync(Kept, people.GroupBy(p => p.Id), p => p.Id, p => p.Rating);
                    foreach (var cell in table.Admitted) Open.Median(cell.Value);
                    foreach (var (name, values) in table.Admitted) Open.Median(values);
                }
            }
            """;

        (await new UserProject(source, Opener) { References = LedgerPackage.References }.BuildAsync()).Gives(rules);
    }

    private static Task<Built> BuildAsync(string attributes, string members) =>
        UserProject.Class(attributes, members, Opener).BuildAsync();

    private static IEnumerable<string> RevealsOf(Built built) =>
        built.Report.GetProperty("executions").EnumerateArray().Select(row => row.GetProperty("reveals").GetString());
}
