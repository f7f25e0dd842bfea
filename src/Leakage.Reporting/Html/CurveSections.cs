namespace Leakage.Reporting;

/// <summary>The three kinds of curve, each with the words that say how to read it.</summary>
internal static class CurveSections
{
    private const int CurvesShown = 6;
    private const string LossTitle = "Loss (bits)";

    public static void BySize(Page page, Report report)
    {
        if (report.Curves.BySize.Count > 0)
        {
            page.Open("size", "Would more participants help?")
                .Paragraph(
                    "The more people there are in a sum, the less it says about each. Each chart takes one execution alone; "
                        + "executions that share people can reveal more together, so a point below the budget here is not yet a pass."
                );
            Charts(page, report.Curves.BySize.Select(Figure)).Close();
        }
    }

    public static string OverlapFigures(Report report) =>
        string.Join("\n", report.Curves.ByOverlap.Take(CurvesShown).Select(Figure));

    public static void ByValue(Page page, Report report)
    {
        if (report.Curves.ByValue.Count > 0)
        {
            page.Open("value", "Does a person's own value matter?")
                .Paragraph(
                    "Some values are harder to hide than others. Each dot shows how much stays unknown after one execution about a person who has that value "
                        + "(the target's weighted average entropy, or twae). Here higher is safer."
                );
            Charts(page, report.Curves.ByValue.Select(Figure)).Close();
        }
    }

    private static Page Charts(Page page, IEnumerable<string> figures) =>
        page.Add($"<div class=\"charts\">\n{string.Join("\n", figures.Take(CurvesShown))}\n</div>");

    private static string Figure(SizeCurve curve)
    {
        var points = curve.Points.Append(curve.Today).ToList();
        var chart = new LineChart(
            Axis.Logarithmic("Participants (people)", points.Select(point => point.X)),
            LossAxis(points, curve.BudgetBits)
        );
        return chart
            .Level(curve.BudgetBits, "Budget")
            .Line(curve.Points, "first", "Loss")
            .Today(curve.Today)
            .Figure(
                $"{Page.Name(curve.Who)} in {Page.Name(curve.Execution)}",
                $"Today, with {Numbers.People((long)curve.Today.X)}, the loss from this execution alone is {Numbers.Bits(curve.Today.Bits)}. {Budget(curve.BudgetBits)}"
            );
    }

    private static string Figure(OverlapCurve curve)
    {
        static IEnumerable<CurvePoint> InPercent(IEnumerable<CurvePoint> points) =>
            points.Select(point => point with { X = point.X * 100 });

        var chart = new LineChart(
            Axis.Linear("Participants shared (%)", [0, 100]),
            LossAxis(curve.Stayers.Concat(curve.Leavers), curve.BudgetBits)
        );
        return chart
            .Level(curve.BudgetBits, "Budget")
            .Today(curve.TodayFraction * 100)
            .Line(InPercent(curve.Stayers), "first", "In both (stay)")
            .Line(InPercent(curve.Leavers), "second", "In one only (leave or join)")
            .Figure(
                $"{Page.Name(curve.First)} and {Page.Name(curve.Second)}",
                $"Today they share {Numbers.Percent(curve.TodayFraction * 100)} of their participants. {Budget(curve.BudgetBits)}"
            );
    }

    private static string Figure(ValueCurve curve)
    {
        var points = curve.Points.Where(point => Numbers.IsFinite(point.Bits)).ToList();
        var chart = new LineChart(
            Axis.Linear("The person's own value (input's unit)", points.Select(point => point.X), whole: true),
            Axis.Linear("Still unknown (bits)", [0, curve.PriorBits, .. points.Select(point => point.Bits)])
        );
        string caption = points
            .OrderBy(point => point.Bits)
            .Take(1)
            .Select(least =>
            {
                int digits = Numbers.DigitsToTellApart(least.Bits, curve.PriorBits);
                return $"The value {Numbers.Shown(least.X, 12)} is the most exposed: {Numbers.Shown(least.Bits, digits)} of {Numbers.Bits(curve.PriorBits, digits)} stay unknown.";
            })
            .FirstOrDefault()
            ?? "";
        return chart
            .Level(curve.PriorBits, "Unknown before")
            .Dots(points, "Unknown after")
            .Figure($"{Page.Name(curve.Who)} in {Page.Name(curve.Execution)}", caption);
    }

    private static string Budget(double? bits) =>
        bits is { } budget ? $"The budget is {Numbers.Bits(budget)}." : "There is no budget.";

    // A plain scale is easier to read, so it is kept until it would flatten the smaller values.
    private static Axis LossAxis(IEnumerable<CurvePoint> points, double? budget)
    {
        var bits = points
            .Select(point => point.Bits)
            .Append(budget ?? 0)
            .Where(value => value > 0 && Numbers.IsFinite(value))
            .ToList();
        return bits.Count > 0 && bits.Max() > 30 * bits.Min()
            ? Axis.Logarithmic(LossTitle, bits)
            : Axis.Linear(LossTitle, bits.Append(0));
    }
}
