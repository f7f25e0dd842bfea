using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Charts;

/// <summary>
/// What the report's charts are to show, for the worst-off cohorts. Planning them is cheap; drawing them is not.
/// </summary>
internal sealed class CurvePlan(IReadOnlyList<SingleSumChart> sums, IReadOnlyList<OverlapChart> pairs)
{
    private const int ResultsToConsider = 200;
    private const int MaxSubjects = 2;
    private const int MaxParts = 8;
    private const double WorkPerCurve = WorkMeter.DefaultLimit / 8;

    private readonly Once<Curves> drawn = new();

    /// <summary>Charts the worst cohort of each of the worst quantities.</summary>
    public static CurvePlan For(IReadOnlyList<CohortResult> worstFirst, Population population, SingleExecutions singles)
    {
        var sums = new List<SingleSumChart>();
        var pairs = new List<OverlapChart>();
        var worstOfEachQuantity = worstFirst.Take(ResultsToConsider).FirstOfEach(result => result.Cohort.Quantity);
        foreach (var result in worstOfEachQuantity.Take(MaxSubjects))
        {
            var sum = SmallestSum(result, population, singles);
            if (sum.Sum.Parts.Count <= MaxParts)
            {
                sums.Add(sum);
            }

            if (
                population.Overlaps.Greatest(result.Cohort.Executions) is { } overlap
                && IsOfPlainSums(overlap, result.Component)
            )
            {
                pairs.Add(ChartOf(overlap, sum.Subject, population));
            }
        }

        return new CurvePlan(sums, pairs);
    }

    public Curves Draw(CancellationToken cancellation) => drawn.Get(() => DrawAll(cancellation), cancellation);

    private static SingleSumChart SmallestSum(CohortResult result, Population population, SingleExecutions singles)
    {
        int execution = population.Overlaps.Smallest(result.Cohort.Executions);
        var sum = singles.SumOf(result.Component, execution);
        return new SingleSumChart(
            new ChartSubject(result.Cohort.Quantity, result.Budget),
            population.Who(result.Cohort),
            population.NameOf(execution),
            sum,
            sum.PartOf(result.Cohort),
            population.Participants[execution] ?? 0
        );
    }

    /// <summary>Other outputs have only bounds for most overlaps, which make no curve.</summary>
    private static bool IsOfPlainSums(Overlap overlap, Component component) =>
        component.OutputOf(overlap.First).IsPlainSum && component.OutputOf(overlap.Second).IsPlainSum;

    private static OverlapChart ChartOf(Overlap overlap, ChartSubject subject, Population population) =>
        new(
            subject,
            population.NameOf(overlap.First),
            population.NameOf(overlap.Second),
            population.Overlaps.SmallerSizeOf(overlap),
            population.Overlaps.LargerSizeOf(overlap),
            overlap.Shared
        );

    private Curves DrawAll(CancellationToken cancellation) =>
        new(
            [.. sums.Select(sum => sum.BySize(new WorkMeter(cancellation, WorkPerCurve)))],
            [.. pairs.Select(pair => pair.Draw(new WorkMeter(cancellation, WorkPerCurve)))],
            [.. sums.Select(sum => sum.ByValue(new WorkMeter(cancellation))).OfType<ValueCurve>()]
        );
}
