namespace Leakage.Reporting;

/// <summary>Each kind of curve as a chart with its title and caption.</summary>
internal static class CurveFigures
{
    private const int MostOfEachKind = 6;
    private const string LossTitle = "Loss (bits)";

    // A plain scale is easier to read, so it is kept until it would flatten the smaller values.
    private const double WidestRatioOnPlainScale = 30;

    public static string Draw(IEnumerable<SizeCurve> curves) => Lines(curves.Select(Figure));

    public static string Draw(IEnumerable<OverlapCurve> curves) => Lines(curves.Select(Figure));

    public static string Draw(IEnumerable<ValueCurve> curves) => Lines(curves.Select(Figure));

    private static string Lines(IEnumerable<string> figures) => string.Join("\n", figures.Take(MostOfEachKind));

    private static string Figure(SizeCurve curve)
    {
        var points = curve.Points.Append(curve.Today).ToList();
        var sizes = Axis.Logarithmic("Participants (people)", points.Select(point => point.X));
        var chart = new LineChart(sizes, LossAxis(points, curve.BudgetBits));
        chart.AddLevel(curve.BudgetBits, "Budget");
        chart.AddCurve(curve.Points, "first", "Loss");
        chart.AddTodayPoint(curve.Today);

        string people = Numbers.People((long)curve.Today.X);
        string loss = Numbers.Bits(curve.Today.Bits);
        return chart.ToFigure(
            $"{Markup.Name(curve.Who)} in {Markup.Name(curve.Execution)}",
            $"Today, with {people}, the loss from this execution alone is {loss}. {BudgetSentence(curve.BudgetBits)}"
        );
    }

    private static string Figure(OverlapCurve curve)
    {
        double todayPercent = curve.TodayFraction * 100;
        var shares = Axis.Linear("Participants shared (%)", [0, 100]);
        var chart = new LineChart(shares, LossAxis(curve.Stayers.Concat(curve.Leavers), curve.BudgetBits));
        chart.AddLevel(curve.BudgetBits, "Budget");
        chart.AddTodayLine(todayPercent);
        chart.AddCurve(curve.Stayers.Select(InPercent), "first", "In both (stay)");
        chart.AddCurve(curve.Leavers.Select(InPercent), "second", "In one only (leave or join)");
        return chart.ToFigure(
            $"{Markup.Name(curve.First)} and {Markup.Name(curve.Second)}",
            $"Today they share {Numbers.Percent(todayPercent)} of their participants. {BudgetSentence(curve.BudgetBits)}"
        );
    }

    private static string Figure(ValueCurve curve)
    {
        var points = curve.Points.Where(point => Numbers.IsFinite(point.Bits)).ToList();
        var chart = new LineChart(
            Axis.Linear("The person's own value (input's unit)", points.Select(point => point.X), wholeNumbers: true),
            Axis.Linear("Still unknown (bits)", [0, curve.PriorBits, .. points.Select(point => point.Bits)])
        );
        chart.AddLevel(curve.PriorBits, "Unknown before");
        chart.AddDots(points, "Unknown after");
        return chart.ToFigure(
            $"{Markup.Name(curve.Who)} in {Markup.Name(curve.Execution)}",
            MostExposedSentence(points, curve.PriorBits)
        );
    }

    private static CurvePoint InPercent(CurvePoint point) => point with { X = point.X * 100 };

    private static string MostExposedSentence(List<CurvePoint> points, double priorBits)
    {
        if (points.Count == 0)
        {
            return "";
        }

        var exposed = points.OrderBy(point => point.Bits).First();
        int digits = Numbers.DigitsToTellApart(exposed.Bits, priorBits);
        string kept = $"{Numbers.Shown(exposed.Bits, digits)} of {Numbers.Bits(priorBits, digits)}";
        return $"The value {Numbers.Shown(exposed.X, digits: 12)} is the most exposed: {kept} stay unknown.";
    }

    private static string BudgetSentence(double? bits) =>
        bits is { } budget ? $"The budget is {Numbers.Bits(budget)}." : "There is no budget.";

    private static Axis LossAxis(IEnumerable<CurvePoint> points, double? budget)
    {
        var bits = points.Select(point => point.Bits).Append(budget ?? 0);
        var positive = bits.Where(value => value > 0 && Numbers.IsFinite(value)).ToList();
        bool isWide = positive.Count > 0 && positive.Max() > WidestRatioOnPlainScale * positive.Min();
        return isWide ? Axis.Logarithmic(LossTitle, positive) : Axis.Linear(LossTitle, positive.Append(0));
    }
}
