namespace Leakage.Reporting;

/// <summary>A scale that starts and ends on round numbers.</summary>
internal sealed record Axis(string Title, IReadOnlyList<double> Ticks, bool IsLogarithmic)
{
    private const int MostSteps = 5;
    private const int MostDecadeSteps = 7;

    // Beyond these, a value is rounding noise or as good as infinite.
    private const double Smallest = 1e-18;
    private const double Largest = 1e18;

    public static Axis Linear(string title, IEnumerable<double> values, bool whole = false)
    {
        var finite = values.Where(value => Math.Abs(value) <= Largest).DefaultIfEmpty().ToList();
        double low = finite.Min();
        double high =
            finite.Max() - low > Math.Max(Smallest, Math.Abs(low) * 1e-12)
                ? finite.Max()
                : low + Math.Max(1, Math.Abs(low) / 10);

        // Long labels need more room.
        double rough = (high - low) / (Math.Max(-low, high) >= 10_000 ? 2 : MostSteps);
        double step = Math.Max(whole ? 1 : 0, RoundNumbers(rough, rough * 10).First(number => number >= rough * 0.999));
        double first = Math.Floor((low / step) + 1e-9);
        int steps = Math.Max(1, (int)(Math.Ceiling((high / step) - 1e-9) - first));
        return new(title, [.. Enumerable.Range(0, steps + 1).Select(i => (first + i) * step)], IsLogarithmic: false);
    }

    public static Axis Logarithmic(string title, IEnumerable<double> values)
    {
        var positive = values.Where(value => value is >= Smallest and <= Largest).DefaultIfEmpty(1).ToList();
        double low = positive.Min();
        double high = Math.Max(positive.Max(), low * 2);
        var round = RoundNumbers(low, high).ToList();
        var fine = round
            .Where(tick =>
                tick >= round.FindLast(number => number <= low * 1.001)
                && tick <= round.Find(number => number >= high * 0.999)
            )
            .ToList();
        if (fine.Count <= MostDecadeSteps + 1)
        {
            return new(title, fine, IsLogarithmic: true);
        }

        int first = Decade(low);
        int decades = -Decade(1 / high) - first;
        int stride = ((decades - 1) / MostDecadeSteps) + 1;
        return new(
            title,
            [.. Enumerable.Range(0, ((decades - 1) / stride) + 2).Select(i => Math.Pow(10, first + (i * stride)))],
            IsLogarithmic: true
        );
    }

    /// <summary>From 0 to 1 along the axis. What lies outside, such as zero on a logarithmic scale, goes to the nearer end.</summary>
    public double Position(double value)
    {
        double low = Ticks[0];
        double high = Ticks[Ticks.Count - 1];
        return value <= low ? 0
            : value >= high ? 1
            : IsLogarithmic ? Math.Log(value / low) / Math.Log(high / low)
            : (value - low) / (high - low);
    }

    public string Label(double tick)
    {
        if (tick == 0)
        {
            return "0";
        }

        (string digits, int exponent) = Numbers.Round(tick, 3);
        return exponent switch
        {
            < -4 => (digits == "1" ? "" : Numbers.Shown(tick / Math.Pow(10, exponent)) + "×")
                + $"10<tspan dy=\"-5\" font-size=\"10\">−{Numbers.Integer(-exponent)}</tspan>",
            >= 6 when IsLogarithmic => Numbers.Shown(tick / 1e6) + "M",
            >= 3 when IsLogarithmic => Numbers.Shown(tick / 1e3) + "k",
            _ => Numbers.Stored(tick),
        };
    }

    private static int Decade(double value) => (int)Math.Floor(Math.Log10(value) + 1e-9);

    /// <summary>1, 2 and 5 times each power of ten, from below the range to above it.</summary>
    private static IEnumerable<double> RoundNumbers(double low, double high) =>
        Enumerable
            .Range(Decade(low), Decade(high) - Decade(low) + 2)
            .Select(decade => Math.Pow(10, decade))
            .SelectMany(power => new[] { power, 2 * power, 5 * power });
}
