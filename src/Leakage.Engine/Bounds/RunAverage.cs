using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>Averages the targets' loss over how many runs of each length hide them, and remembers each loss.</summary>
/// <param name="target">The targets.</param>
/// <param name="rungs">How many lengths there are.</param>
/// <param name="upperBits">No less than the loss behind so many runs of each length.</param>
/// <param name="maxWork">After this much, new counts take the figure of smaller ones.</param>
/// <param name="solver">Gives the metric and counts the work.</param>
internal sealed class RunAverage(
    Term target,
    int rungs,
    Func<int[], double> upperBits,
    double maxWork,
    SumSolver solver
)
{
    /// <summary>Each count of runs has this many bits in a key, which is enough for every team.</summary>
    private const int CountBits = 8;

    private readonly Dictionary<long, double> costByKey = [];
    private double work;

    /// <summary>A state that adds less than <paramref name="negligibleBits"/> takes the figure of one with fewer runs.</summary>
    public double Bits(RunCounts counts, double negligibleBits)
    {
        solver.Meter.Spend(counts.Masses.Length);
        double[] costs = new double[counts.Masses.Length];
        double average = 0;
        for (int state = 0; state < costs.Length; state++)
        {
            double cost = ToCost(target.Law.GreatestLossBits(target.Count, solver.Metric));
            long key = 0;
            for (int rung = 0; rung < rungs; rung++)
            {
                int count = counts.Count(state, rung);
                key = (key << CountBits) + count;
                cost = count > 0 ? Math.Min(cost, costs[counts.WithOneFewer(state, rung)]) : cost;
            }

            if (!costByKey.TryGetValue(key, out double own))
            {
                bool matters = counts.Masses[state] * cost > negligibleBits && work < maxWork;
                own = matters || double.IsInfinity(cost) ? Convolve(counts, state, key) : cost;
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
        costByKey[key] = ToCost(upperBits([.. Enumerable.Range(0, rungs).Select(rung => counts.Count(state, rung))]));
        work += solver.Meter.Spent - before;
        return costByKey[key];
    }
}
