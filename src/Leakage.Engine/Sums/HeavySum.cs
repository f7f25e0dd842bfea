using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Sums;

/// <summary>
/// The density of a sum of a few heavy-tailed log-normals, tabulated against the logarithm of the sum. An even grid
/// would need millions of cells to hold both the narrow peak and the long tail.
/// </summary>
internal sealed class HeavySum
{
    private readonly double[] logs;
    private readonly double start;
    private readonly double step;

    private HeavySum(double start, double step, double[] logs) =>
        (this.start, this.step, this.logs) = (start, step, logs);

    /// <summary>Few log-normals with positive weights; the sum of many is too narrow for these steps, and needs no such care.</summary>
    public static bool Fits(Term[] terms) =>
        terms.Length is > 0 and <= 4
        && terms.Sum(term => term.Count) <= 12
        && Array.TrueForAll(terms, term => term is { Law: LogNormalLaw { Variance: > 6 }, X: > 1e-6 and < 1e6 });

    /// <summary>With <paramref name="points"/> to each unit of the logarithm.</summary>
    public static HeavySum Of(Term[] terms, int points, WorkMeter meter)
    {
        double start = terms.Min(term => Math.Log(term.X * term.Law.Range(1e-14).Low)),
            end = terms.Max(term => Math.Log(term.X * term.Law.Range(1e-14).High));
        return terms
            .Select(term =>
                Power(Tabulate(u => u + term.Law.LogDensity(Math.Exp(u) / term.X) - Math.Log(term.X)), term.Count)
            )
            .Aggregate(Add);

        HeavySum Tabulate(Func<double, double> log) =>
            new(
                start,
                1.0 / points,
                [
                    .. Enumerable
                        .Range(0, (int)((end - start) * points))
                        .Select(i => Math.Max(-600, log(start + (double)i / points))),
                ]
            );

        HeavySum Power(HeavySum one, long count) =>
            count == 1 ? one
            : count % 2 == 1 ? Add(Power(one, count - 1), one)
            : Power(Add(one, one), count / 2);

        // The first part's share of the sum is 1 / (1 + e^-t); in t the integrand is smooth, and the trapezoid rule exact.
        HeavySum Add(HeavySum first, HeavySum second)
        {
            double pace = 3.0 / points;
            int reach = (int)((end - start) / pace);
            double[] shares =
            [
                .. Enumerable.Range(-reach, 2 * reach + 1).Select(k => -Elementary.Log1p(Math.Exp(-k * pace))),
            ];
            return Tabulate(u =>
            {
                meter.Spend(2 * shares.Length);
                double sum = 0;
                for (int k = 0; k < shares.Length; k++)
                {
                    sum += Math.Exp(first.At(u + shares[k]) + second.At(u + shares[shares.Length - 1 - k]));
                }

                return Math.Log(sum * pace);
            });
        }
    }

    public double EntropyBits() =>
        logs.Select((log, i) => Math.Exp(log) * (start + i * step - log)).Sum() * step / Elementary.Ln2;

    public double LogDensity(double sum) => sum > 0 ? At(Math.Log(sum)) - Math.Log(sum) : double.NegativeInfinity;

    public double[] Knots() => [.. Calculus.Evenly(start, start + (logs.Length - 3) * step, 96).Select(Math.Exp)];

    /// <summary>The log density of the sum's logarithm.</summary>
    private double At(double u)
    {
        double position = (u - start) / step;
        return position >= 1 && position < logs.Length - 2 && logs[(int)position - 1] > -200
            ? Calculus.Cubic(logs, (int)position, position - (int)position)
            : double.NegativeInfinity;
    }
}
