using static System.FormattableString;

namespace Leakage.Reporting.Tests;

/// <summary>Reports of every shape. The figures are plausible, not computed by the engine.</summary>
public static class Samples
{
    private const string First = "PayGapStudy.FirstYear";
    private const string Second = "PayGapStudy.SecondYear";
    private const double Prior = 3.07;
    private const double Budget = 0.1535;

    public static TheoryData<string> Names =>
        ["empty", "passing", "failing", "no-budget", "mixed", "large", "hostile", "huge-names"];

    public static Report Empty { get; } = new("PayGap", Verdict.Pass, [], [], 0, [], 0, [], [], [], Curves.None);

    public static Report Passing =>
        Study(
            Verdict.Pass,
            0.52,
            [
                Row("PayGapStudy.Leavers", 0.041) with
                {
                    Size = 12,
                },
                Row("PayGapStudy.Stayers", 0.039) with
                {
                    Size = 13,
                    Executions = [First, Second],
                },
            ]
        );

    public static Report Failing =>
        Study(
            Verdict.Fail,
            0.92,
            [
                Row("PayGapStudy.Leavers", 0.22),
                Row("PayGapStudy.Joiners", 0.22) with
                {
                    Executions = [Second],
                },
                Row("PayGapStudy.Stayers", 0.031) with
                {
                    Size = 23,
                    Executions = [First, Second],
                },
            ]
        ) with
        {
            Findings =
            [
                new(
                    "LEAK002",
                    $"'{First}' and '{Second}' share 23 of 25 participants and together cost 'PayGapStudy.Leavers' 0.22 bits, over the budget of 0.154.",
                    "Study.cs:18"
                ),
            ],
        };

    public static Report NoBudget =>
        Empty with
        {
            Verdict = Verdict.Unproven,
            Executions = [new(First, "input", 25, "Study.cs:17")],
            Results =
            [
                Row("PayGapStudy.Staff", 0.03) with
                {
                    Size = 25,
                    BudgetBits = null,
                    Verdict = Verdict.Unproven,
                },
            ],
            Findings = [new("LEAK007", $"'{First}' costs 0.03 bits and has no budget.", "Study.cs:17")],
            Curves = new([BySize("'PayGapStudy.Staff'", First, 25, 200) with { BudgetBits = null }], [], []),
        };

    public static ResultRow Disclosed =>
        Row("staff", double.PositiveInfinity) with
        {
            Who = "'staff' (staff.csv line 332)",
            Size = 1,
            Input = "salary",
            LossPercent = null,
            Disclosed = true,
            Recipe = "All - AllButOne",
        };

    public static ResultRow Bounded =>
        Row("contractors", 0.14) with
        {
            Method = "bounds",
            LowerBits = 0.12,
            UpperBits = 0.19,
            Verdict = Verdict.Unproven,
        };

    public static Report Mixed =>
        Failing with
        {
            Results =
            [
                Disclosed,
                Row("board", 0.9) with
                {
                    Size = 6,
                    RequiredParticipants = 14,
                    Targets = 2,
                    Colluders = 1,
                    Metric = "min-entropy",
                },
                Bounded,
                Bounded with
                {
                    UpperBits = double.PositiveInfinity,
                },
                NoBudget.Results[0],
                Row("customers", 7.2e-8) with
                {
                    Size = 10_000_000,
                },
            ],
            NotAnalysed =
            [
                new(
                    "LEAK006",
                    "The participants of 'Load(path)' cannot be traced. Declare them with [Execution].",
                    "Import.cs:40"
                ),
                new("LEAK101", "'bonus.csv' is missing.", ""),
            ],
            ExactCounts = [new("staff", 397)],
            Curves = new(
                [BySize("'customers'", First, 10_000_000, 10_000_000), BySize("'board'", Second, 6, 40)],
                [
                    ByOverlap(First, Second, 0.96) with
                    {
                        Leavers =
                        [
                            .. ByOverlap(First, Second, 0.96).Leavers.SkipLast(1),
                            new(0.96, double.PositiveInfinity),
                        ],
                    },
                ],
                [ByValue(16), ByValue(64)]
            ),
        };

    public static Report Hostile =>
        Named(
            "</title></style></svg>\"'><script>window.ran=1</script><img src=x onerror=ran=1>\u202E\0\uD800\u2028|`\n# ",
            12,
            12,
            12
        );

    public static Report Get(string name) =>
        name switch
        {
            "empty" => Empty,
            "passing" => Passing,
            "failing" => Failing,
            "no-budget" => NoBudget,
            "mixed" => Mixed,
            "large" => Large(500),
            "hostile" => Hostile,
            "huge-names" => Named(new string('W', 3000), 12, 12, 12),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };

    public static ResultRow Row(string set, double loss) =>
        new()
        {
            Who = $"'{set}'",
            Sets = [set],
            Size = 2,
            Input = "input",
            Distribution = "LogNormal(Mu = 1.67, SigmaSquared = 0.146)",
            Executions = [First],
            Metric = "shannon",
            Targets = 1,
            Colluders = 0,
            PriorBits = Prior,
            LossBits = loss,
            LowerBits = loss,
            UpperBits = loss,
            LossPercent = 100 * loss / Prior,
            Method = "grid",
            Disclosed = false,
            BudgetBits = Budget,
            Verdict = loss > Budget ? Verdict.Fail : Verdict.Pass,
        };

    public static Report Large(int executions)
    {
        string[] names = [.. Enumerable.Range(1, executions).Select(i => Invariant($"Payroll.Monthly[month={i}]"))];
        var sizeCurves = names.Take(4).Select(name => BySize("'staff'", name, 400, 4000));
        var overlapCurves = names.Take(4).Select(name => ByOverlap(name, names[4], 0.95));
        return Empty with
        {
            Assembly = "Payroll",
            Verdict = Verdict.Fail,
            Executions = [.. names.Select((name, i) => new ExecutionRow(name, "salary", 400 + i, "Payroll.cs:31"))],
            Overlaps = [.. Enumerable.Range(0, 1000).Select(Overlap)],
            OmittedOverlaps = 48_211,
            Results = [.. Enumerable.Range(0, 1000).Select(Result)],
            OmittedResults = 2_412,
            Findings = [.. Enumerable.Range(0, 3000).Select(Finding)],
            ExactCounts = [new("staff", 5200)],
            Curves = new([.. sizeCurves], [.. overlapCurves], []),
        };

        OverlapRow Overlap(int i)
        {
            int first = i % 250;
            int shared = 398 - (i / 4);
            return new OverlapRow(names[first], names[first + 1 + (i / 250)], shared, shared / 400.0);
        }

        ResultRow Result(int i) =>
            Row("staff", 0.4 / (1 + (i / 9.0))) with
            {
                Who = Invariant($"'staff' (staff.csv line {i + 2})"),
                Size = 1 + (i % 5),
                Input = "salary",
                Executions = i % 50 == 0 ? names : [.. names.Skip(i % 200).Take(12)],
            };

        FindingRow Finding(int i) =>
            new(
                i < 2999 ? "LEAK004" : "LEAK002",
                $"'{names[i % 250]}' and '{names[(i % 250) + 1]}' share 99% of their participants, outside 40% to 60%.",
                "Payroll.cs:31"
            );
    }

    /// <summary>A report in which every text that a user controls holds the given one.</summary>
    public static Report Named(string text, int executions, int results, int findings)
    {
        string[] names = [.. Enumerable.Range(0, executions).Select(i => Invariant($"{text}{i}"))];
        FindingRow[] rows = [.. Enumerable.Repeat(new FindingRow("LEAK003", text, text), findings)];
        var valueCurve = ByValue(8) with { Who = text, Execution = text };
        return Empty with
        {
            Assembly = text,
            Verdict = Verdict.Fail,
            Executions = [.. names.Select(name => new ExecutionRow(name, text, 25, text))],
            Overlaps = [.. names.Skip(1).Take(1000).Select(name => new OverlapRow(names[0], name, 24, 0.999))],
            Results = [.. names.Take(results).Select(Result)],
            Findings = rows,
            NotAnalysed = rows,
            ExactCounts = [.. names.Select(name => new ExactCountRow(name, 25))],
            Withhold = names,
            Grids = [.. names.Take(20).Select(Grid)],
            Curves = new([BySize(text, text, 25, 100)], [ByOverlap(text, text, 0.5)], [valueCurve]),
        };

        CellGrid Grid(string title) => new(title, [text, text], [.. names.Take(800).Select(Cell)]);

        GridCell Cell(string name, int i) => new([names[i / 8], names[i % 8]], 25, (CellState)(i % 3));

        ResultRow Result(string name) =>
            Disclosed with
            {
                Who = name,
                Sets = [text],
                Input = text,
                Distribution = name,
                Recipe = text,
                Executions = [.. names.Take(4)],
            };
    }

    private static Report Study(Verdict verdict, double overlap, ResultRow[] results) =>
        Empty with
        {
            Verdict = verdict,
            Executions = [new(First, "input", 25, "Study.cs:17"), new(Second, "input", 25, "Study.cs:18")],
            Overlaps = [new(First, Second, (long)Math.Round(25 * overlap), overlap)],
            Results = results,
            Curves = new(
                [.. results.Take(2).Select(row => BySize(row.Who, row.Executions[0], 25, 100))],
                [ByOverlap(First, Second, overlap)],
                []
            ),
        };

    private static double NormalLoss(double leverage) => -Math.Log2(1 - leverage) / 2;

    private static SizeCurve BySize(string who, string execution, int today, int most)
    {
        static CurvePoint At(double size) => new(size, NormalLoss(1 / size));

        var sizes = Enumerable.Range(0, 40).Select(i => Math.Round(2 * Math.Pow(most / 2.0, i / 39.0)));
        return new SizeCurve(who, execution, [.. sizes.Distinct().Select(At)], At(today), Budget);
    }

    private static OverlapCurve ByOverlap(string first, string second, double today)
    {
        static CurvePoint Stayer(int shared) => new(shared / 25.0, NormalLoss(2.0 / (25 + shared)));
        static CurvePoint Leaver(int shared) => new(shared / 25.0, NormalLoss(25.0 / (625 - (shared * shared))));

        var stayers = Enumerable.Range(1, 25).Select(Stayer);
        var leavers = Enumerable.Range(0, 25).Select(Leaver);
        return new OverlapCurve(first, second, [.. stayers], [.. leavers], today, Budget);
    }

    private static ValueCurve ByValue(int values)
    {
        double prior = Math.Log2(values);
        CurvePoint At(int value) => new(value, prior - 1.23 + (0.8 * Math.Sin(Math.PI * value / (values - 1))));

        return new ValueCurve("'board'", Second, [.. Enumerable.Range(0, values).Select(At)], prior);
    }
}
