using Leakage.Engine;
using Leakage.Reporting;

namespace Leakage.Studies.Charts;

/// <summary>Chooses the counts at which a curve is computed.</summary>
internal static class Sampling
{
    public static IEnumerable<double> Evenly(double from, double to, int intervals) =>
        Enumerable.Range(0, intervals + 1).Select(step => from + (to - from) * step / intervals);

    /// <summary>
    /// Today's count, then every fourth, then the rest while the meter allows. So where the work runs out, the curve is
    /// coarser and not shorter.
    /// </summary>
    public static IEnumerable<long> CoarseFirst(long today, IEnumerable<double> counts, WorkMeter meter)
    {
        List<long> rounded = [.. counts.Select(count => (long)Math.Round(count))];
        var everyFourth = rounded.Where((_, index) => index % 4 == 0);
        var halfway = rounded.Where((_, index) => index % 4 == 2);
        var rest = rounded.Where((_, index) => index % 2 == 1);
        var optional = halfway.Concat(rest).TakeWhile(_ => !meter.IsExhausted);
        return everyFourth.Prepend(today).Concat(optional).Distinct();
    }

    public static List<CurvePoint> LeftToRight(IEnumerable<CurvePoint> points) => [.. points.OrderBy(point => point.X)];
}
