using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;
using Leakage.Engine.Sums;

namespace Leakage.Engine.Bounds;

/// <summary>
/// The loss of integer targets behind a few uniform spectators. <see cref="TeamBound"/> asks for thousands of these, so
/// narrow ones are convolved by moving sums, which takes microseconds.
/// </summary>
internal sealed class UniformNoise
{
    private const int MaxNarrowValues = 256;

    private readonly Term target;
    private readonly long[] lengths;
    private readonly SumSolver solver;

    /// <summary>The masses of one target's consecutive values; null where the general solver is needed.</summary>
    private readonly double[]? prior;

    public UniformNoise(Term target, long[] lengths, SumSolver solver)
    {
        this.target = target;
        this.lengths = lengths;
        this.solver = solver;
        double greatest = target.Law.Range(Law.NegligibleTail).High;
        if (target.Count == 1 && greatest < MaxNarrowValues)
        {
            prior = [.. Enumerable.Range(0, (int)greatest + 1).Select(value => Math.Exp(target.Law.LogDensity(value)))];
        }
    }

    /// <summary>With so many spectators for each length.</summary>
    public double UpperBits(int[] counts)
    {
        if (prior is null)
        {
            var spectators = lengths.Select((length, rung) => new Term(new UniformLaw(length), counts[rung], 1));
            return solver.SolveLine(target, spectators).Upper;
        }

        double[] noise = MassesOfSum(counts);
        solver.Meter.Spend(noise.Length * (1 + (counts.Sum() + prior.Length) / 32.0));
        double nats = solver.Metric == LossMetric.Shannon ? EntropyRise(noise, prior) : LogGuessingFactor(noise, prior);
        return nats / Elementary.Ln2 + 1e-10;
    }

    private static double EntropyRise(double[] noise, double[] prior)
    {
        double[] outputs = new double[noise.Length + prior.Length];
        for (int value = 0; value < prior.Length; value++)
        {
            for (int sum = 0; sum < noise.Length; sum++)
            {
                outputs[value + sum] += prior[value] * noise[sum];
            }
        }

        return outputs.Sum(Elementary.EntropyTerm) - noise.Sum(Elementary.EntropyTerm);
    }

    private static double LogGuessingFactor(double[] noise, double[] prior)
    {
        double[] best = new double[noise.Length + prior.Length];
        for (int value = 0; value < prior.Length; value++)
        {
            for (int sum = 0; sum < noise.Length; sum++)
            {
                best[value + sum] = Math.Max(best[value + sum], prior[value] * noise[sum]);
            }
        }

        return Math.Log(best.Sum() / prior.Max());
    }

    private double[] MassesOfSum(int[] counts)
    {
        int size = 1 + (int)lengths.Select((length, rung) => (length - 1) * counts[rung]).Sum();
        double[] masses = new double[size];
        double[] next = new double[size];
        masses[0] = 1;
        for (int rung = 0; rung < lengths.Length; rung++)
        {
            int length = (int)lengths[rung];
            double chance = 1.0 / length;
            for (int spectator = 0; spectator < counts[rung]; spectator++)
            {
                double window = 0;
                for (int sum = 0; sum < size; sum++)
                {
                    window += masses[sum] - (sum >= length ? masses[sum - length] : 0);
                    next[sum] = window * chance;
                }

                (masses, next) = (next, masses);
            }
        }

        return masses;
    }
}
