namespace Leakage.Engine.Sums;

/// <summary>Where a sum lies along one axis, relative to its mean, but for a negligible tail.</summary>
internal readonly record struct Window(double Low, double High)
{
    public double Width => High - Low;

    public static Window Of(IReadOnlyList<Term> terms, int axis, int dimensions)
    {
        // Mass outside the window wraps around. It changes a loss by a few times that mass: absolutely for integers,
        // and in proportion to the loss for heavy tails, which every participant has an equal chance to cause.
        double tail = 1e-12;
        double heavyTail = 3e-6;
        if (dimensions > 1)
        {
            tail = terms[0].Law.IsDiscrete ? 3e-8 : 1e-6;
            heavyTail = 1e-5;
        }

        return new Window(
            -Reach(terms, axis, upper: false, tail, heavyTail),
            Reach(terms, axis, upper: true, tail, heavyTail)
        );
    }

    /// <summary>Bernstein's inequality plus the longest single jump, and no more than everybody's extreme at once.</summary>
    private static double Reach(IReadOnlyList<Term> terms, int axis, bool upper, double tail, double heavyTail)
    {
        double people = terms.Sum(term => (double)term.Count);
        double variance = 0;
        double scale = 0;
        double jump = 0;
        double extreme = 0;
        foreach (var term in terms)
        {
            double weight = Math.Abs(term[axis]);

            // A negative weight turns the law's lower tail into the sum's upper one.
            bool side = upper == (term[axis] > 0);
            double ownJump = term.Law.LongestJump(side, heavyTail / people);
            var (low, high) = term.Law.Range((ownJump > 0 ? heavyTail : tail) / people);
            variance += term.VarianceAlong(axis);
            scale = Math.Max(scale, weight * term.Law.TailScale(side));
            jump = Math.Max(jump, weight * ownJump);
            extreme += term.Count * weight * Math.Max(0, side ? high - term.Law.Mean : term.Law.Mean - low);
        }

        double exponent = -Math.Log(tail);
        double shift = scale * exponent / 3;
        return Math.Min(extreme, shift + Math.Sqrt(shift * shift + 2 * variance * exponent) + jump);
    }
}
