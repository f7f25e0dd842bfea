using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>What the report's charts are to show, for the worst-off cohorts. Planning them is cheap; drawing them is not.</summary>
internal sealed class CurvePlan(IReadOnlyList<CurvePlan.OneSum> sums, IReadOnlyList<CurvePlan.TwoSums> pairs)
{
    private const int Charts = 2;
    private const int MaxParts = 8;
    private const int MaxValues = 64;
    private const double Work = WorkMeter.DefaultLimit / 8;

    private readonly Once<Curves> drawn = new();

    public static CurvePlan For(
        IReadOnlyList<Result> worstFirst,
        Population population,
        SingleExecutions singles,
        Overlaps overlaps
    )
    {
        var subjects = worstFirst
            .Take(200)
            .GroupBy(result => result.Cohort.Quantity, (_, same) => same.First())
            .Take(Charts)
            .ToList();
        return new CurvePlan(
            [.. subjects.Select(Smallest).Where(sum => sum.Parts.Length <= MaxParts)],
            [.. subjects.Select(Closest).OfType<TwoSums>()]
        );

        OneSum Smallest(Result result)
        {
            int execution = overlaps.Smallest(result.Cohort.Executions);
            var (parts, own) = singles.Parts(result.Component, execution, result.Cohort);
            var subject = new Subject(result.Cohort.Quantity, result.Budget);
            return new OneSum(
                subject,
                population.Who(result.Cohort),
                population.Study.Executions[execution].Name,
                parts,
                own,
                population.Participants[execution] ?? 0
            );
        }

        TwoSums? Closest(Result result) =>
            overlaps.Greatest(result.Cohort.Executions) is { } pair
                ? new TwoSums(
                    new Subject(result.Cohort.Quantity, result.Budget),
                    population.Study.Executions[pair.First].Name,
                    population.Study.Executions[pair.Second].Name,
                    overlaps.Size(pair.First),
                    overlaps.Size(pair.Second),
                    pair.Shared
                )
                : null;
    }

    public Curves Draw(CancellationToken cancellation) =>
        drawn.Get(
            () =>
                new Curves(
                    [.. sums.Select(sum => BySize(sum, new WorkMeter(cancellation, Work)))],
                    [.. pairs.Select(pair => ByOverlap(pair, new WorkMeter(cancellation, Work)))],
                    [.. sums.Select(sum => ByValue(sum, new WorkMeter(cancellation))).OfType<ValueCurve>()]
                ),
            cancellation
        );

    private static SizeCurve BySize(OneSum sum, WorkMeter meter)
    {
        var analysis = sum.Subject.Analysis(meter);
        long size = sum.Parts[sum.Own].Size,
            fewest = sum.Subject.Budget is { } budget ? budget.Targets + budget.Colluders + 1L : 2;
        double needed =
            sum.Subject.BudgetBits > 0
                ? Math.Min(1e9, Planning.NormalSpectators(sum.Subject.BudgetBits.Value, fewest - 1))
                : 0;
        double from = Math.Max(Math.Min(fewest, size), Math.Min(size, Math.Max(needed, fewest)) / 8),
            to = 3 * Math.Max(Math.Max(size, fewest), needed);
        List<CurvePoint> points =
        [
            .. CoarseFirst(size, Evenly(Math.Log(from), Math.Log(to), 16).Select(Math.Exp), meter).Select(Point),
        ];
        return new SizeCurve(
            sum.Who,
            sum.Execution,
            [.. points.OrderBy(point => point.X)],
            points[0],
            sum.Subject.BudgetBits
        );

        CurvePoint Point(long count) =>
            new(
                sum.Participants - size + count,
                analysis
                    .LossesOf([
                        .. sum.Parts.Select((part, index) => index == sum.Own ? part with { Size = count } : part),
                    ])[sum.Own]
                    .Estimate.Bits
            );
    }

    private static OverlapCurve ByOverlap(TwoSums pair, WorkMeter meter)
    {
        var (analysis, input) = (pair.Subject.Analysis(meter), pair.Subject.Quantity.Input);
        long smaller = Math.Min(pair.FirstSize, pair.SecondSize),
            larger = Math.Max(pair.FirstSize, pair.SecondSize);
        List<CurvePoint> stayers = [],
            leavers = [];
        foreach (long shared in CoarseFirst(pair.Shared, Evenly(0, smaller, 12), meter))
        {
            SparseCohort[] cohorts =
            [
                .. new SparseCohort[]
                {
                    new(input, shared, [0, 1], [1, 1]),
                    new(input, smaller - shared, [0], [1]),
                    new(input, larger - shared, [1], [1]),
                }.Where(cohort => cohort.Size > 0),
            ];
            var losses = analysis
                .LossesOf(cohorts)
                .Select((outcome, index) => (cohorts[index].Executions.Length, outcome.Estimate.Bits))
                .ToLookup(loss => loss.Length, loss => loss.Bits);
            stayers.AddRange(losses[2].Select(bits => new CurvePoint((double)shared / larger, bits)));
            leavers.AddRange(
                losses[1]
                    .OrderByDescending(bits => bits)
                    .Take(1)
                    .Select(bits => new CurvePoint((double)shared / larger, bits))
            );
        }

        return new OverlapCurve(
            pair.First,
            pair.Second,
            [.. stayers.OrderBy(point => point.X)],
            [.. leavers.OrderBy(point => point.X)],
            (double)pair.Shared / larger,
            pair.Subject.BudgetBits
        );
    }

    /// <summary>Today's count, then every fourth, then the rest: where the work runs out, the curve is coarser and not shorter.</summary>
    private static IEnumerable<long> CoarseFirst(long today, IEnumerable<double> counts, WorkMeter meter) =>
        counts
            .Select((count, index) => (Count: (long)Math.Round(count), Level: index % 4 == 0 ? 0 : 1 + index % 2))
            .OrderBy(point => point.Level)
            .Prepend((Count: today, Level: 0))
            .TakeWhile(point => point.Level == 0 || !meter.IsExhausted)
            .Select(point => point.Count)
            .Distinct();

    /// <summary>Never for a sample, whose values would stand on the axis.</summary>
    private static ValueCurve? ByValue(OneSum sum, WorkMeter meter)
    {
        var input = sum.Subject.Quantity.Input;
        if (sum.Subject.Quantity.Model.IsEmpirical || sum.Parts is not [{ Size: <= 100_000 } only])
        {
            return null;
        }

        if (WeightedEntropy.ForEachValue(input, only.Size - 1, MaxValues, meter) is not { } kept)
        {
            return null;
        }

        return new ValueCurve(
            sum.Who,
            sum.Execution,
            [.. kept.Select(point => new CurvePoint(point.Value, point.KeptBits))],
            input.PriorBits()
        );
    }

    private static IEnumerable<double> Evenly(double from, double to, int intervals) =>
        Enumerable.Range(0, intervals + 1).Select(i => from + (to - from) * i / intervals);

    internal sealed record Subject(Quantity Quantity, BudgetModel? Budget)
    {
        public double? BudgetBits =>
            Budget?.InBits(Budget.Targets * Quantity.Input.PriorBits(Budget.Metric)) is >= 0 and var bits ? bits : null;

        public LossCalculator Analysis(WorkMeter meter) =>
            new(Budget is null ? Attack.Default : new Attack(Budget.Metric, Budget.Targets, Budget.Colluders), meter);
    }

    internal sealed record OneSum(
        Subject Subject,
        string Who,
        string Execution,
        SparseCohort[] Parts,
        int Own,
        long Participants
    );

    internal sealed record TwoSums(
        Subject Subject,
        string First,
        string Second,
        long FirstSize,
        long SecondSize,
        long Shared
    );
}
