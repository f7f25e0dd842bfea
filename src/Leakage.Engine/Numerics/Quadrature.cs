using MathNet.Numerics.Integration;

namespace Leakage.Engine.Numerics;

/// <summary>Integrals from the first to the last of some ascending knots, which mark the integrand's features.</summary>
internal static class Quadrature
{
    public const int GaussPoints = 12;
    private const int MaxDepth = 30;

    /// <summary>For a function that is smooth on the scale of its knots.</summary>
    public static double OfSmooth(Func<double, double> function, double[] knots) =>
        Enumerable
            .Range(1, knots.Length - 1)
            .Sum(i => GaussLegendreRule.Integrate(function, knots[i - 1], knots[i], GaussPoints));

    /// <summary>
    /// For a function with kinks and jumps in unknown places: adaptive Simpson, to the greater of two tolerances on the
    /// whole integral. NaN if it does not settle. MathNet's adaptive rule has only a relative tolerance, which a stretch
    /// that holds nothing but rounding noise never meets.
    /// </summary>
    public static double OfKinked(Func<double, double> function, double[] knots, double relative, double absolute)
    {
        double[] atKnots = [.. knots.Select(function)];
        var panels = new Panel[knots.Length - 1];
        for (int i = 0; i < panels.Length; i++)
        {
            panels[i] = Panel.Of(function, knots[i], knots[i + 1], atKnots[i], atKnots[i + 1]);
        }

        double rough = panels.Sum(panel => panel.Area);
        double tolerance = Math.Max(absolute, relative * Math.Abs(rough)) / knots.Length;
        int splitsLeft = 20_000 + 20 * knots.Length;
        return panels.Sum(panel => Refine(panel, depth: 0));

        double Refine(Panel panel, int depth)
        {
            double centre = 0.5 * (panel.From + panel.To);
            var left = Panel.Of(function, panel.From, centre, panel.AtStart, panel.AtCentre);
            var right = Panel.Of(function, centre, panel.To, panel.AtCentre, panel.AtEnd);
            double fine = left.Area + right.Area;
            bool isRough = Math.Abs(fine - panel.Area) > tolerance;
            if (!isRough || depth >= MaxDepth)
            {
                return fine;
            }

            splitsLeft--;
            return splitsLeft < 0 ? double.NaN : Refine(left, depth + 1) + Refine(right, depth + 1);
        }
    }

    /// <summary>An interval, with the three values that Simpson's rule takes.</summary>
    private readonly record struct Panel(double From, double To, double AtStart, double AtCentre, double AtEnd)
    {
        public double Area => (To - From) * (AtStart + 4 * AtCentre + AtEnd) / 6;

        public static Panel Of(Func<double, double> function, double from, double to, double atStart, double atEnd) =>
            new(from, to, atStart, function(0.5 * (from + to)), atEnd);
    }
}
