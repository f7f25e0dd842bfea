using Leakage.Engine.Designs;
using Leakage.Engine.Laws;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>
/// An upper bound for integer inputs under both metrics. The attacker is told everything except where each team stands
/// in a run of equally likely positions. What is left is one sum of the targets and some uniform spectators, and the bound
/// averages its loss over how many there are of each length. The proof is in docs/bounds.md.
/// </summary>
internal sealed class TeamBound(Factorisation factors, RouteFinder routes, SumSolver solver)
{
    /// <summary>A count of runs is convolved if it could lower the bound by this share, from the first pass to the last.</summary>
    private static readonly double[] Thresholds = [3e-2, 4e-3, 8e-4, 2e-4, 4e-5];

    private readonly Design design = factors.Design;
    private readonly TeamFinder finder = new(factors, routes, solver.Meter);
    private readonly Dictionary<(Law Law, long Targets), UniformSums> sumsByKind = [];

    /// <summary>Stops after a moderate effort, unless it <paramref name="triesHard"/> and the group's budget is not yet proven.</summary>
    public double Upper(int group, long targets, bool triesHard)
    {
        double budget = design.Groups[group].BudgetBits;
        double upper = Upper(group, targets, maxLegs: 4, passes: 3);
        return triesHard && upper > budget
            ? Math.Min(upper, Upper(group, targets, maxLegs: 5, Thresholds.Length))
            : upper;
    }

    private double Upper(int group, long targets, int maxLegs, int passes)
    {
        var law = design.Groups[group].Law;
        if (!sumsByKind.TryGetValue((law, targets), out var sums))
        {
            sums = new UniformSums(new Term(law, targets, 1), solver);
            sumsByKind[(law, targets)] = sums;
        }

        var teams = finder.Teams(group, targets, maxLegs);
        var counts = sums.CountsOf(
            teams.Select(team => team.Select(leg => new Member(design.Groups[leg.Group].Law, leg.Times < 0)))
        );
        double upper = double.PositiveInfinity;
        double normalBits = NormalLoss.Bits(
            targets * factors.Model.Leverage(group),
            factors.Model.Residual(group, targets)
        );
        foreach (double threshold in Thresholds.Take(passes))
        {
            upper = Math.Min(upper, sums.Average.Bits(counts, threshold * Math.Min(upper, 2 * normalBits + 0.01)));
            if (upper <= design.Groups[group].BudgetBits)
            {
                break;
            }
        }

        return upper;
    }

    /// <summary>The losses of one kind of targets behind uniform spectators. All groups of that kind share them.</summary>
    private sealed class UniformSums
    {
        private const double MaxWork = 4e7;

        private readonly SumSolver solver;
        private readonly TeamRuns runs;
        private readonly RunLadder ladder;

        public UniformSums(Term target, SumSolver solver)
        {
            this.solver = solver;
            runs = TeamRuns.For(target.Law, solver.Meter);

            // Teams of two and of three give most of the protection.
            var up = new Member(target.Law, IsReversed: false);
            var down = new Member(target.Law, IsReversed: true);
            var typical = runs.Overlaps([up, down])
                .Zip(runs.Overlaps([up, up, down]), (pair, triple) => pair + 3 * triple);
            ladder = RunLadder.For([.. typical], runs.Stride);
            var noise = new UniformNoise(target, ladder.Lengths, solver);
            Average = new RunAverage(target, ladder.Lengths.Length, noise.UpperBits, MaxWork, solver);
        }

        public RunAverage Average { get; }

        public RunCounts CountsOf(IEnumerable<IEnumerable<Member>> teams) =>
            new([.. teams.Select(team => ladder.Chances(runs.Overlaps(team)))], ladder.Lengths.Length, solver.Meter);
    }
}
