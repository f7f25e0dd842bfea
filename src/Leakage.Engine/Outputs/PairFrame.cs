using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using MathNet.Numerics.Integration;

namespace Leakage.Engine.Outputs;

/// <summary>What a person adds to the two outputs, with a mass. Each hump of a density has its own number.</summary>
internal readonly record struct PairPoint(double Sum, double Square, double Mass, int Hump)
{
    public double this[int axis] => axis == 0 ? Sum : Square;
}

/// <summary>
/// Coordinates for a value and its square in which a crowd's two totals are about uncorrelated, and so fill a small grid.
/// They tell the same as the plain totals. For integers they are integers.
/// </summary>
internal sealed class PairFrame
{
    private const int GaussPoints = 8;

    /// <summary>The radians of a wave that one Gauss panel integrates well.</summary>
    private const double TurnPerPanel = 8;

    /// <summary>A stretch with less mass is not split: its errors are at frequencies where a crowd's transform has died.</summary>
    private const double SlightMass = 1e-3;

    private readonly double centre;
    private readonly double unit;
    private readonly double slope;

    public PairFrame(Kind[] everyone, bool isLattice)
    {
        IsLattice = isLattice;
        double people = everyone.Sum(kind => (double)kind.Count);
        double mean = everyone.Sum(kind => kind.Count * kind.Variable.ValueOf(kind.Variable.Law.Mean)) / people;
        double origin = everyone[0].Variable.Offset;
        if (isLattice)
        {
            unit = Elementary.Gcd(
                everyone.SelectMany(kind => (double[])[kind.Variable.Scale, kind.Variable.Offset - origin])
            );
            centre = origin + unit * Math.Round((mean - origin) / unit);
        }
        else
        {
            unit = everyone.Max(kind => kind.Variable.Scale * Math.Sqrt(kind.Variable.Law.Variance));
            centre = mean;
        }

        double regression = Covariance(everyone, 0, 1) / Covariance(everyone, 0, 0);
        slope = isLattice ? Math.Round(regression) : regression;
    }

    public bool IsLattice { get; }

    public static double MeanOf(PairPoint[] points, int axis) => points.Sum(point => point.Mass * point[axis]);

    /// <summary>Of the totals of some people along two axes.</summary>
    public double Covariance(Kind[] kinds, int axis, int otherAxis)
    {
        double total = 0;
        foreach (var kind in kinds)
        {
            var points = PointsOf(kind.Variable, [0, 0]);
            double mean = MeanOf(points, axis);
            double otherMean = MeanOf(points, otherAxis);
            total +=
                kind.Count * points.Sum(point => point.Mass * (point[axis] - mean) * (point[otherAxis] - otherMean));
        }

        return total;
    }

    public PairPoint PointAt(Variable variable, double draw, double mass, int hump = 0)
    {
        double x = (variable.Offset - centre + variable.Scale * draw) / unit;

        // x (x - 1) is even, so halving it leaves no cell of the lattice unused.
        return new PairPoint(x, x * (x - 1) / 2 - slope * x, mass, hump);
    }

    /// <summary>Every value of an integer, or else quadrature points that resolve waves up to a frequency on each axis.</summary>
    public PairPoint[] PointsOf(Variable variable, double[] frequencies)
    {
        if (IsLattice)
        {
            return [.. variable.Law.Masses().Select(point => PointAt(variable, point.Value, point.Mass))];
        }

        var points = new List<PairPoint>();
        double[] knots = variable.Law.Knots();
        int hump = 0;
        for (int i = 1; i < knots.Length; i++)
        {
            hump += i > 1 && IsValley(variable.Law, knots, i - 1) ? 1 : 0;
            int panels = PanelsBetween(variable, knots[i - 1], knots[i], frequencies);
            double width = (knots[i] - knots[i - 1]) / panels;
            for (int panel = 0; panel < panels; panel++)
            {
                double from = knots[i - 1] + panel * width;
                points.AddRange(GaussPointsOf(variable, new GaussLegendreRule(from, from + width, GaussPoints), hump));
            }
        }

        double total = points.Sum(point => point.Mass);
        return [.. points.Select(point => point with { Mass = point.Mass / total })];
    }

    private static bool IsValley(Law law, double[] knots, int knot) =>
        law.LogDensity(knots[knot]) < law.LogDensity(knots[knot - 1])
        && law.LogDensity(knots[knot]) <= law.LogDensity(knots[knot + 1]);

    private IEnumerable<PairPoint> GaussPointsOf(Variable variable, GaussLegendreRule rule, int hump)
    {
        for (int i = 0; i < GaussPoints; i++)
        {
            double draw = rule.GetAbscissa(i);
            yield return PointAt(variable, draw, rule.GetWeight(i) * Math.Exp(variable.Law.LogDensity(draw)), hump);
        }
    }

    private int PanelsBetween(Variable variable, double from, double to, double[] frequencies)
    {
        double mass = (to - from) * Math.Exp(variable.Law.LogDensity((from + to) / 2));
        var start = PointAt(variable, from, 0);
        var end = PointAt(variable, to, 0);
        double turn =
            frequencies[0] * Math.Abs(end.Sum - start.Sum) + frequencies[1] * Math.Abs(end.Square - start.Square);
        return mass < SlightMass ? 1 : (int)Elementary.Clamp(Math.Ceiling(turn / TurnPerPanel), 1, 1000);
    }
}
