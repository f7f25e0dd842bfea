namespace Leakage.Reporting;

/// <summary>A scale that starts and ends on round numbers.</summary>
internal sealed record Axis(string Title, IReadOnlyList<double> Ticks, bool IsLogarithmic)
{
    private const int MostSteps = 5;
    private const int MostStepsWithLongLabels = 2;
    private const int MostLogarithmicSteps = 7;

    // Beyond these, a value is rounding noise or as good as infinite.
    private const double Smallest = 1e-18;
    private const double Largest = 1e18;

    // Keeps a value that is round but for its last bits from gaining a step.
    private const double Slack = 1e-9;

    public static Axis Linear(string title, IEnumerable<double> values, bool wholeNumbers = false)
    {
        var finite = values.Where(value => Math.Abs(value) <= Largest).DefaultIfEmpty().ToList();
        double low = finite.Min();
        double high = finite.Max();
        bool isOnePoint = high - low <= Math.Max(Smallest, Math.Abs(low) * 1e-12);
        if (isOnePoint)
        {
            high = low + Math.Max(1, Math.Abs(low) / 10);
        }

        bool hasLongLabels = Math.Max(-low, high) >= 10_000;
        double roughStep = (high - low) / (hasLongLabels ? MostStepsWithLongLabels : MostSteps);
        double step = RoundAtOrAbove(roughStep);
        if (wholeNumbers)
        {
            step = Math.Max(1, step);
        }

        double first = Math.Floor((low / step) + Slack);
        double last = Math.Ceiling((high / step) - Slack);
        int steps = Math.Max(1, (int)(last - first));
        var ticks = Enumerable.Range(0, steps + 1).Select(i => (first + i) * step);
        return new Axis(title, [.. ticks], IsLogarithmic: false);
    }

    public static Axis Logarithmic(string title, IEnumerable<double> values)
    {
        var positive = values.Where(value => value is >= Smallest and <= Largest).DefaultIfEmpty(1).ToList();
        double low = positive.Min();
        double high = Math.Max(positive.Max(), low * 2);
        var round = RoundNumbers(low, high).ToList();
        double first = round.FindLast(number => number <= low * 1.001);
        double last = RoundAtOrAbove(high);
        var ticks = round.FindAll(tick => tick >= first && tick <= last);
        if (ticks.Count > MostLogarithmicSteps + 1)
        {
            ticks = PowersOfTen(low, high);
        }

        return new Axis(title, ticks, IsLogarithmic: true);
    }

    /// <summary>From 0 to 1 along the axis. What lies outside, such as zero on a logarithmic scale, goes to the nearer end.</summary>
    public double Position(double value)
    {
        double low = Ticks[0];
        double high = Ticks[Ticks.Count - 1];
        if (value <= low)
        {
            return 0;
        }

        if (value >= high)
        {
            return 1;
        }

        return IsLogarithmic ? Math.Log(value / low) / Math.Log(high / low) : (value - low) / (high - low);
    }

    /// <summary>A tick's text, as SVG.</summary>
    public string Label(double tick)
    {
        if (tick == 0)
        {
            return "0";
        }

        (string digits, int exponent) = Numbers.Round(tick, 3);
        if (exponent < -4)
        {
            string factor = digits == "1" ? "" : Numbers.Shown(tick / Math.Pow(10, exponent)) + "×";
            return $"{factor}10<tspan dy=\"-5\" font-size=\"10\">−{Numbers.Integer(-exponent)}</tspan>";
        }

        return exponent switch
        {
            >= 6 when IsLogarithmic => Numbers.Shown(tick / 1e6) + "M",
            >= 3 when IsLogarithmic => Numbers.Shown(tick / 1e3) + "k",
            _ => Numbers.Stored(tick),
        };
    }

    /// <summary>Powers of ten around a range, with decades skipped evenly where there would be too many.</summary>
    private static List<double> PowersOfTen(double low, double high)
    {
        int first = Decade(low);
        int last = -Decade(1 / high);
        int stride = DivideRoundingUp(last - first, MostLogarithmicSteps);
        int steps = DivideRoundingUp(last - first, stride);
        return [.. Enumerable.Range(0, steps + 1).Select(i => Math.Pow(10, first + (i * stride)))];
    }

    private static int DivideRoundingUp(int number, int divisor) => ((number - 1) / divisor) + 1;

    private static int Decade(double value) => (int)Math.Floor(Math.Log10(value) + Slack);

    private static double RoundAtOrAbove(double value) =>
        RoundNumbers(value, value).First(number => number >= value * 0.999);

    /// <summary>1, 2 and 5 times each power of ten, from below the range to above it.</summary>
    private static IEnumerable<double> RoundNumbers(double low, double high)
    {
        for (int decade = Decade(low); decade <= Decade(high) + 1; decade++)
        {
            double power = Math.Pow(10, decade);
            yield return power;
            yield return 2 * power;
            yield return 5 * power;
        }
    }
}
