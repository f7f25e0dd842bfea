using Leakage.Engine.Laws;
using Leakage.Engine.Numerics;

namespace Leakage.Engine.Outputs;

/// <summary>So many values of an input, each with this mass.</summary>
internal readonly record struct EqualValues(double Mass, double Count);

/// <summary>The loss from one tally of like people. Given the tally, a person's value has the tally's proportions.</summary>
internal sealed class HistogramLoss
{
    private const double MaxValues = 200_000;
    private const int MaxBlocks = 1024;
    private const double MaxWork = 2e7;

    /// <summary>From this variance of a count on, the series for its term errs by less than 1e-8 of it.</summary>
    private const double SeriesVariance = 1e4;

    private readonly EqualValues[] values;
    private readonly WorkMeter meter;

    private HistogramLoss(EqualValues[] values, WorkMeter meter)
    {
        this.values = values;
        this.meter = meter;
    }

    /// <summary>Null where the input has too many values.</summary>
    public static LossEstimate? Of(Crowd crowd, LossMetric metric, WorkMeter meter)
    {
        if (ValuesOf(crowd.Law) is not { } values)
        {
            return null;
        }

        long targets = crowd.Targets.Count;
        long people = targets + crowd.SpectatorCount;
        return metric == LossMetric.Shannon
            ? new HistogramLoss(values, meter).Shannon(people, targets)
            : LargestCount.Loss(values, people, targets, meter);
    }

    private static EqualValues[]? ValuesOf(Law law)
    {
        if (law is UniformLaw)
        {
            return [new EqualValues(1 / law.SupportSize, law.SupportSize)];
        }

        if (law.SupportSize > MaxValues)
        {
            return null;
        }

        var byMass = law.Masses().Where(point => point.Mass > 0).GroupBy(point => point.Mass);
        return [.. byMass.Select(equal => new EqualValues(equal.Key, equal.Count()))];
    }

    /// <summary>N ln(N / mean) - (N - mean), which has the same expectation as its first term and never cancels.</summary>
    private static double Divergence(double count, double mean)
    {
        double excess = count - mean;
        return count == 0 ? mean : count * Elementary.Log1p(excess / mean) - excess;
    }

    /// <summary>
    /// By the chain rule, several targets lose what one loses among n, n - 1, ... people. That falls with the number of
    /// people, so where the terms are too many, each block of them lies between its two ends.
    /// </summary>
    private LossEstimate Shannon(long people, long targets)
    {
        double workOfTerm = values.Sum(equal => 20 + 20 * Math.Sqrt(Math.Min(SeriesVariance, people * equal.Mass)));
        double blocks = Elementary.Clamp(MaxWork / workOfTerm, 1, MaxBlocks);
        long length = (long)Math.Ceiling(targets / blocks);
        double lower = 0;
        double upper = 0;
        for (long fewest = people - targets + 1; fewest <= people; fewest += length)
        {
            long most = Math.Min(people, fewest + length - 1);
            double greatest = OneTarget(fewest);
            upper += (most - fewest + 1) * greatest;
            lower += (most - fewest + 1) * (most == fewest ? greatest : OneTarget(most));
        }

        return Estimates.Between(LossEstimate.Exactly(lower), LossEstimate.Exactly(upper));
    }

    /// <summary>The sum over the values of E[(N / n) log2(N / (n p))], where the count N is binomial(n, p).</summary>
    private double OneTarget(long people) =>
        values.Sum(equal => equal.Count * ExpectedDivergence(people, equal.Mass)) / people / Elementary.Ln2;

    private double ExpectedDivergence(long people, double mass)
    {
        double mean = people * mass;
        double rest = 1 - mass;
        if (mean * rest > SeriesVariance)
        {
            // Taylor's series about the mean, with the binomial's second, third and fourth moments.
            return rest / 2 + rest * (rest / 4 - (rest - mass) / 6) / mean;
        }

        // Each mass comes from its neighbour's, outwards from the mode, and their total norms them.
        double mode = Math.Min(people, Math.Floor((people + 1.0) * mass));
        double total = 1;
        double sum = Divergence(mode, mean);
        double negligible = Law.NegligibleTail * Math.Min(1, mean);
        double weight = 1;
        for (double count = mode + 1; count <= people && weight > negligible; count++)
        {
            weight *= (people - count + 1) / count * mass / rest;
            Add(count);
        }

        weight = 1;
        for (double count = mode - 1; count >= 0 && weight > negligible; count--)
        {
            weight *= (count + 1) / (people - count) * rest / mass;
            Add(count);
        }

        return sum / total;

        void Add(double count)
        {
            meter.Spend(1);
            total += weight;
            sum += weight * Divergence(count, mean);
        }
    }
}
