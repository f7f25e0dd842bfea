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
            upper = Math.Min(upper, sums.AverageBits(counts, threshold * Math.Min(upper, 2 * normalBits + 0.01)));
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
        /// <summary>Each count of runs has this many bits in a key, which is enough for every team.</summary>
        private const int CountBits = 8;

        private const double MaxWork = 4e7;

        private readonly Term target;
        private readonly SumSolver solver;
        private readonly TeamRuns runs;
        private readonly RunLadder ladder;
        private readonly UniformNoise noise;
        private readonly Dictionary<long, double> costByKey = [];
        private double work;

        public UniformSums(Term target, SumSolver solver)
        {
            this.target = target;
            this.solver = solver;
            runs = TeamRuns.For(target.Law, solver.Meter);

            // Teams of two and of three give most of the protection.
            var up = new Member(target.Law, IsReversed: false);
            var down = new Member(target.Law, IsReversed: true);
            var typical = runs.Overlaps([up, down])
                .Zip(runs.Overlaps([up, up, down]), (pair, triple) => pair + 3 * triple);
            ladder = RunLadder.For([.. typical], runs.Stride);
            noise = new UniformNoise(target, ladder.Lengths, solver);
        }

        public RunCounts CountsOf(IEnumerable<IEnumerable<Member>> teams) =>
            new([.. teams.Select(team => ladder.Chances(runs.Overlaps(team)))], ladder.Lengths.Length, solver.Meter);

        /// <summary>A state that adds less than <paramref name="negligibleBits"/> takes the figure of one with fewer runs.</summary>
        public double AverageBits(RunCounts counts, double negligibleBits)
        {
            solver.Meter.Spend(counts.Masses.Length);
            double[] costs = new double[counts.Masses.Length];
            double average = 0;
            for (int state = 0; state < costs.Length; state++)
            {
                double cost = ToCost(target.Law.GreatestLossBits(target.Count, solver.Metric));
                long key = 0;
                for (int rung = 0; rung < ladder.Lengths.Length; rung++)
                {
                    int count = counts.Count(state, rung);
                    key = (key << CountBits) + count;
                    cost = count > 0 ? Math.Min(cost, costs[counts.WithOneFewer(state, rung)]) : cost;
                }

                if (!costByKey.TryGetValue(key, out double own))
                {
                    bool matters = counts.Masses[state] * cost > negligibleBits && work < MaxWork;
                    own = matters ? Convolve(counts, state, key) : cost;
                }

                costs[state] = Math.Min(cost, own);
                average += counts.Masses[state] * costs[state];
            }

            return solver.Metric == LossMetric.Shannon ? average : Math.Log(1 + average, 2);
        }

        /// <summary>What is averaged: the bits under Shannon entropy, and the gain 2^bits - 1 under min-entropy.</summary>
        private double ToCost(double bits) => solver.Metric == LossMetric.Shannon ? bits : Math.Pow(2, bits) - 1;

        private double Convolve(RunCounts counts, int state, long key)
        {
            double before = solver.Meter.Spent;
            costByKey[key] = ToCost(
                noise.UpperBits([.. ladder.Lengths.Select((_, rung) => counts.Count(state, rung))])
            );
            work += solver.Meter.Spent - before;
            return costByKey[key];
        }
    }
}
