using Leakage.Engine.Designs;
using Leakage.Engine.Laws;
using Leakage.Engine.Sums;
using MathNet.Numerics.Distributions;

namespace Leakage.Engine.Bounds;

/// <summary>Upper bounds for integer inputs, which cannot be shared out in fractions. The proofs are in docs/bounds.md.</summary>
internal sealed class RouteBound(Design design, SumSolver solver)
{
    private const int MaxRoutes = 24;

    private readonly RouteFinder finder = new(design, solver.Meter);
    private readonly Dictionary<Term, double> entropies = [];

    public RouteFinder Finder => finder;

    public double Upper(int group, long targets)
    {
        Term[] peers =
        [
            .. design
                .Spectators(design.ByColumn[design.Groups[group].Column].Take(64), group, targets, _ => 1)
                .Where(term => term.Count > 0),
        ];
        double byVotes =
            design.Groups[group].Law.SupportSize == 2
                ? ByVirtualVoters(group, targets, peers)
                : double.PositiveInfinity;
        return solver.Metric == LossMetric.Shannon ? Math.Min(byVotes, ByPieces(group, targets, peers)) : byVotes;
    }

    /// <summary>
    /// One voter from each leg of a route can stand in two ways that differ by the target's weights. When they do, they
    /// act as one more coin-flipping spectator; the attacker is told when, and everything else about them.
    /// </summary>
    private double ByVirtualVoters(int group, long targets, Term[] peers)
    {
        long[] free = [.. design.Groups.Select(other => other.Law.SupportSize == 2 ? other.Size : 0)];
        double teams = 0;
        double expected = 0;
        foreach (var route in finder.Routes(group, other => free[other] > 0))
        {
            // A leg of k times a group's weights takes k of its voters.
            long count = route.Min(leg => free[leg.Group] / (long)Math.Abs(leg.Times));
            double raised = 1;
            double lowered = 1;
            foreach (var leg in route)
            {
                double yes = design.Groups[leg.Group].Law.Mean;
                double up = leg.Times > 0 ? yes : 1 - yes;
                double times = Math.Abs(leg.Times);
                raised = raised * Math.Pow(up, times);
                lowered = lowered * Math.Pow(1 - up, times);
                free[leg.Group] -= count * (long)times;
            }

            teams = teams + count;
            expected = expected + count * 2 * Math.Min(raised, lowered);
        }

        if (expected < 1 || teams > int.MaxValue)
        {
            return double.PositiveInfinity;
        }

        // Below its mean a sum of unequal trials has a lighter tail than the binomial (Hoeffding, 1956).
        long[] levels =
        [
            .. new[] { expected, 5, 4, 3, 2.25, 1.5, 1, 0.5, 0 }
                .Select(z => (long)Math.Max(0, expected - z * Math.Sqrt(expected)))
                .Prepend(0)
                .Distinct()
                .OrderBy(level => level),
        ];
        double average = 0;
        double below = 0;
        for (int i = 0; i < levels.Length; i++)
        {
            double next = i + 1 < levels.Length ? Binomial.CDF(expected / teams, (int)teams, levels[i + 1] - 1) : 1;
            double bits = solver
                .SolveLine(
                    design.Groups[group].AsTerm(targets),
                    [.. peers, new Term(CategoricalLaw.Coin, levels[i], design.Groups[group].Gain)]
                )
                .Upper;
            average += (next - below) * (solver.Metric == LossMetric.Shannon ? bits : Math.Pow(2, bits));
            below = next;
        }

        return solver.Metric == LossMetric.Shannon ? average : Math.Log(average, 2);
    }

    /// <summary>The targets' sum is cut into whole pieces, one for each of some routes that share no group.</summary>
    private double ByPieces(int group, long targets, Term[] peers)
    {
        var own = design.Groups[group];
        var used = new HashSet<int>();
        var routes = new List<(Term Noise, double Times)[]>();
        foreach (var route in finder.Routes(group, other => !used.Contains(other)).Take(MaxRoutes))
        {
            used.UnionWith(route.Select(leg => leg.Group));
            routes.Add([
                .. route.Select(leg =>
                    (new Term(design.Groups[leg.Group].Law, design.Groups[leg.Group].Size, 1), leg.Times)
                ),
            ]);
        }

        routes.AddRange(
            peers
                .Where(peer => own.Gain % peer.X == 0)
                .Select(peer => new[] { (peer with { X = 1 }, own.Gain / peer.X) })
        );
        routes = [.. routes.OrderBy(Resistance)];
        if (routes.Count == 0)
        {
            return double.PositiveInfinity;
        }

        double best = routes[0].Sum(leg => solver.SolveLine(new Term(own.Law, targets, leg.Times), [leg.Noise]).Upper);
        for (int count = 2; count <= routes.Count && own.Law.SupportSize > 2; count++)
        {
            double conductance = routes.Take(count).Sum(route => 1 / Resistance(route));
            double from = 0;
            double sum = 0;
            for (int i = 0; i < count; i++)
            {
                double to = i == count - 1 ? 1 : from + 1 / Resistance(routes[i]) / conductance;
                double variance = PieceVariance(own.Law, targets, from, to);
                sum += routes[i].Sum(leg => RiseCeiling(leg.Noise, leg.Times * leg.Times * variance));
                from = to;
            }

            best = Math.Min(best, sum);
        }

        return best;

        static double Resistance((Term Noise, double Times)[] route) =>
            route.Sum(leg => leg.Times * leg.Times / leg.Noise.VarianceAlong(0));
    }

    /// <summary>Of round(to * X) - round(from * X), X centred on an integer. Each rounding adds a deviation of 1/2 at most.</summary>
    private double PieceVariance(Law law, long targets, double from, double to)
    {
        if (targets > 1 || law.SupportSize > 1000)
        {
            return Math.Pow((to - from) * Math.Sqrt(targets * law.Variance) + 1, 2);
        }

        solver.Meter.Spend(4 * law.SupportSize);
        double mean = 0;
        double square = 0;
        foreach (var (value, mass) in law.Masses())
        {
            double x = value - Math.Round(law.Mean);
            double piece = Math.Floor(to * x + 0.5) - Math.Floor(from * x + 0.5);
            mean = mean + mass * piece;
            square = square + mass * piece * piece;
        }

        return Math.Max(0, square - mean * mean);
    }

    /// <summary>An integer variable of variance v has at most log2(2 pi e (v + 1/12)) / 2 bits (Massey, 1988).</summary>
    private double RiseCeiling(Term noise, double variance)
    {
        if (!entropies.TryGetValue(noise, out double entropy))
        {
            entropy = new SumEntropy(1 << 16, solver.Meter).Of([noise]) is { } found ? found.Bits - 3 * found.Error : 0;
            entropies[noise] = entropy;
        }

        return variance == 0
            ? 0
            : 0.5 * Math.Log(2 * Math.PI * Math.E * (noise.VarianceAlong(0) + variance + 1.0 / 12), 2) - entropy;
    }
}
