namespace Leakage.Reporting;

/// <summary>The data of the charts: a few curves of each kind, for the worst-off cohorts.</summary>
public sealed record Curves(
    IReadOnlyList<SizeCurve> BySize,
    IReadOnlyList<OverlapCurve> ByOverlap,
    IReadOnlyList<ValueCurve> ByValue
)
{
    public static Curves None { get; } = new([], [], []);
}

/// <summary>A point of a curve. <c>Bits</c> can be positive infinity.</summary>
public readonly record struct CurvePoint(double X, double Bits);

/// <summary>A cohort's loss from one execution alone, against the number of participants in it.</summary>
public sealed record SizeCurve(
    string Who,
    string Execution,
    IReadOnlyList<CurvePoint> Points,
    CurvePoint Today,
    double? BudgetBits
);

/// <summary>The loss from two executions alone, against the fraction that they share, for those in both and those in one.</summary>
public sealed record OverlapCurve(
    string First,
    string Second,
    IReadOnlyList<CurvePoint> Stayers,
    IReadOnlyList<CurvePoint> Leavers,
    double TodayFraction,
    double? BudgetBits
);

/// <summary>twae: the entropy that a target keeps after one execution alone, against the target's own value.</summary>
public sealed record ValueCurve(string Who, string Execution, IReadOnlyList<CurvePoint> Points, double PriorBits);
