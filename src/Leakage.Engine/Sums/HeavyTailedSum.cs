using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// The density of a sum of a few heavy-tailed log-normals, tabulated against the logarithm of the sum. An even grid
/// would need millions of cells to hold both the narrow peak and the long tail.
/// </summary>
internal sealed class HeavyTailedSum
{
    /// <summary>The log density of the sum's logarithm, from <see cref="start"/> on, one <see cref="step"/> apart.</summary>
    private readonly double[] logs;
    private readonly double start;
    private readonly double step;

    private HeavyTailedSum(double start, double step, double[] logs)
    {
        this.start = start;
        this.step = step;
        this.logs = logs;
    }

    /// <summary>Few log-normals with positive weights; the sum of many is too narrow for these steps, and needs no such care.</summary>
    public static bool Fits(Term[] terms) =>
        terms.Length is > 0 and <= 4
        && terms.Sum(term => term.Count) <= 12
        && Array.TrueForAll(terms, term => term is { Law: LogNormalLaw { Variance: > 6 }, X: > 1e-6 and < 1e6 });

    /// <summary>With <paramref name="points"/> to each unit of the logarithm.</summary>
    public static HeavyTailedSum Of(Term[] terms, int points, WorkMeter meter)
    {
        double start = terms.Min(term => Math.Log(term.X * term.Law.Range(1e-14).Low));
        double end = terms.Max(term => Math.Log(term.X * term.Law.Range(1e-14).High));
        var axis = new HeavyTailedSum(start, 1.0 / points, new double[(int)((end - start) * points)]);
        var sums = terms.Select(term => axis.OfOneDraw(term).Repeated(term.Count, meter));
        return sums.Aggregate((first, second) => first.Plus(second, meter));
    }

    /// <summary>The entropy of the logarithm, plus the logarithm's mean.</summary>
    public double EntropyBits() =>
        logs.Select((log, i) => Math.Exp(log) * (start + i * step - log)).Sum() * step / Elementary.Ln2;

    public double LogDensity(double sum) => sum > 0 ? At(Math.Log(sum)) - Math.Log(sum) : double.NegativeInfinity;

    public double[] Knots() => [.. Points.Evenly(start, start + (logs.Length - 3) * step, 96).Select(Math.Exp)];

    /// <summary>Another log density on the same points.</summary>
    private HeavyTailedSum Tabulate(Func<double, double> logDensityOfLog) =>
        new(start, step, [.. logs.Select((_, i) => Math.Max(-600, logDensityOfLog(start + i * step)))]);

    private HeavyTailedSum OfOneDraw(Term term) =>
        Tabulate(log => log + term.Law.LogDensity(Math.Exp(log) / term.X) - Math.Log(term.X));

    private HeavyTailedSum Repeated(long count, WorkMeter meter)
    {
        if (count == 1)
        {
            return this;
        }

        return count % 2 == 1
            ? Repeated(count - 1, meter).Plus(this, meter)
            : Plus(this, meter).Repeated(count / 2, meter);
    }

    /// <summary>This part's share of the sum is 1 / (1 + e^-t). In t the integrand is smooth, and the trapezoid rule exact.</summary>
    private HeavyTailedSum Plus(HeavyTailedSum other, WorkMeter meter)
    {
        double pace = 3 * step;
        int reach = logs.Length / 3;
        double[] logShares =
        [
            .. Enumerable.Range(-reach, 2 * reach + 1).Select(k => -Elementary.Log1p(Math.Exp(-k * pace))),
        ];
        return Tabulate(logSum =>
        {
            meter.Spend(2 * logShares.Length);
            double integral = 0;
            for (int k = 0; k < logShares.Length; k++)
            {
                integral += Math.Exp(
                    At(logSum + logShares[k]) + other.At(logSum + logShares[logShares.Length - 1 - k])
                );
            }

            return Math.Log(integral * pace);
        });
    }

    /// <summary>The log density of the sum's logarithm.</summary>
    private double At(double u)
    {
        double position = (u - start) / step;
        return position >= 1 && position < logs.Length - 2 && logs[(int)position - 1] > -200
            ? Interpolation.Cubic(logs, (int)position, position - (int)position)
            : double.NegativeInfinity;
    }
}
