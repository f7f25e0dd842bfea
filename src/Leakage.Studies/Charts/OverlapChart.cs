using Leakage.Engine;
using Leakage.Reporting;

namespace Leakage.Studies.Charts;

/// <summary>The loss from two executions alone, as they share more or fewer people and keep their sizes.</summary>
internal sealed record OverlapChart(
    ChartSubject Subject,
    string First,
    string Second,
    long SmallerSize,
    long LargerSize,
    long Shared
)
{
    private const int Intervals = 12;

    public OverlapCurve Draw(WorkMeter meter)
    {
        var calculator = Subject.NewCalculator(meter);
        var stayers = new List<CurvePoint>();
        var leavers = new List<CurvePoint>();
        foreach (long shared in Sampling.CoarseFirst(Shared, Sampling.Evenly(0, SmallerSize, Intervals), meter))
        {
            double fraction = (double)shared / LargerSize;
            List<double> bits = [.. calculator.LossesOf(CohortsSharing(shared)).Select(loss => loss.Estimate.Bits)];
            if (shared > 0)
            {
                stayers.Add(new CurvePoint(fraction, bits[0]));
                bits.RemoveAt(0);
            }

            if (bits.Count > 0)
            {
                leavers.Add(new CurvePoint(fraction, bits.Max()));
            }
        }

        return new OverlapCurve(
            First,
            Second,
            Sampling.LeftToRight(stayers),
            Sampling.LeftToRight(leavers),
            TodayFraction: (double)Shared / LargerSize,
            Subject.BudgetBits
        );
    }

    /// <summary>Those in both first, and then those in one, without the cohorts that are empty.</summary>
    private SparseCohort[] CohortsSharing(long shared)
    {
        var input = Subject.Quantity.Input;
        SparseCohort[] cohorts =
        [
            new(input, shared, [0, 1], [1, 1]),
            new(input, SmallerSize - shared, [0], [1]),
            new(input, LargerSize - shared, [1], [1]),
        ];
        return Array.FindAll(cohorts, cohort => cohort.Size > 0);
    }
}
