using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Judging;

namespace Leakage.Studies.Charts;

/// <summary>The curves of one cohort in one execution alone.</summary>
/// <param name="Subject">The cohort's quantity and budget.</param>
/// <param name="Who">The cohort in words.</param>
/// <param name="Execution">The execution's name.</param>
/// <param name="Sum">Who is in it.</param>
/// <param name="OwnPart">The cohort's part of that sum.</param>
/// <param name="Participants">All of them, the attacker's people included.</param>
internal sealed record SingleSumChart(
    ChartSubject Subject,
    string Who,
    string Execution,
    SingleSum Sum,
    int OwnPart,
    long Participants
)
{
    private const int Intervals = 16;
    private const double MaxSize = 1e9;
    private const int MaxValues = 64;
    private const long MaxSizeByValue = 100_000;

    private long OwnSize => Sum.Parts[OwnPart].Size;

    /// <summary>The loss as the cohort grows and shrinks.</summary>
    public SizeCurve BySize(WorkMeter meter)
    {
        var calculator = Subject.NewCalculator(meter);
        var points = new List<CurvePoint>();
        foreach (long size in Sampling.CoarseFirst(OwnSize, SizesToShow(), meter))
        {
            var loss = calculator.LossesOf(Sum.Resized(OwnPart, size), [Sum.Output])[OwnPart];
            points.Add(new CurvePoint(Participants - OwnSize + size, loss.Estimate.Bits));
        }

        return new SizeCurve(Who, Execution, Sampling.LeftToRight(points), Today: points[0], Subject.BudgetBits);
    }

    /// <summary>What a target keeps, by their own value. Never for a sample, whose values would stand on the axis.</summary>
    public ValueCurve? ByValue(WorkMeter meter)
    {
        bool isOnePlainSum = Sum.Output.IsPlainSum && Subject.Quantity.Input.Dimensions == 1;
        if (!isOnePlainSum || Subject.Quantity.Model.IsEmpirical || Sum.Parts.Count > 1 || OwnSize > MaxSizeByValue)
        {
            return null;
        }

        var input = Subject.Quantity.Input;
        if (WeightedEntropy.ForEachValue(input, OwnSize - 1, MaxValues, meter) is not { } kept)
        {
            return null;
        }

        List<CurvePoint> points = [.. kept.Select(point => new CurvePoint(point.Value, point.KeptBits))];
        return new ValueCurve(Who, Execution, points, input.PriorBits());
    }

    /// <summary>Evenly on a logarithmic scale, from well below to well above today's size and the size needed.</summary>
    private IEnumerable<double> SizesToShow()
    {
        long fewest = Subject.Budget is { } budget ? budget.Targets + budget.Colluders + 1L : 2;
        double needed = fewest;
        if (Subject.BudgetBits is > 0 and double bits)
        {
            needed = Math.Max(fewest, Math.Min(MaxSize, Planning.NormalSpectators(bits, fewest - 1)));
        }

        double from = Math.Max(Math.Min(fewest, OwnSize), Math.Min(OwnSize, needed) / 8);
        double to = 3 * Math.Max(OwnSize, needed);
        return Sampling.Evenly(Math.Log(from), Math.Log(to), Intervals).Select(Math.Exp);
    }
}
