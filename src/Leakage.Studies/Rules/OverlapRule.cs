using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Studies.Model;

namespace Leakage.Studies.Rules;

/// <summary>LEAK004: two executions share more or fewer people than an [OverlapRange] around both allows.</summary>
internal sealed class OverlapRule(Population population)
{
    private const double FractionTolerance = 1e-12;
    private const double CountTolerance = 1e-9;

    private readonly EquatableArray<ExecutionModel> executions = population.Study.Executions;

    /// <summary>One finding for each place, about the pair there that is furthest out of range.</summary>
    public IEnumerable<Finding> Check()
    {
        foreach (var atOneSite in Violations().GroupBy(violation => executions[violation.Pair.Second].Site))
        {
            var worst = atOneSite.OrderByDescending(violation => violation.Excess).First();
            yield return Describe(worst, atOneSite.Count());
        }
    }

    private IEnumerable<Violation> Violations()
    {
        foreach (var pair in population.Overlaps.Pairs)
        {
            var ranges = executions[pair.First].Ranges;
            bool areSamePeople = pair.Fraction >= 1;
            if (areSamePeople || ranges.Count == 0)
            {
                continue;
            }

            foreach (var range in ranges.Intersect(executions[pair.Second].Ranges))
            {
                double excess = Math.Max(range.Min - pair.Fraction, pair.Fraction - range.Max);
                if (excess > FractionTolerance)
                {
                    yield return new Violation(pair, range, excess);
                }
            }
        }
    }

    private Finding Describe(Violation violation, int violationsHere)
    {
        var (pair, range, _) = violation;
        int[] both = [pair.First, pair.Second];
        string message =
            $"{population.Names(both)} share {Words.Count(pair.Shared)} of {Words.People(population.Overlaps.LargerSizeOf(pair))}, "
            + $"a fraction of {Words.Number(pair.Fraction, 3)}, "
            + $"outside the range {Words.Number(range.Min)} to {Words.Number(range.Max)}. {Cure(pair, range)}.";
        if (violationsHere > 1)
        {
            message += $" {Words.Count(violationsHere)} pairs here are out of range.";
        }

        return population.FindingAt(RuleIds.Overlap, both, message);
    }

    private string Cure(Overlap pair, RangeModel range)
    {
        long larger = population.Overlaps.LargerSizeOf(pair);
        long smaller = population.Overlaps.SmallerSizeOf(pair);
        long least = (long)Math.Ceiling(range.Min * larger - CountTolerance);
        long most = Math.Min(smaller, (long)Math.Floor(range.Max * larger + CountTolerance));
        if (least > most)
        {
            return "No shared count fits at these sizes";
        }

        string counts = least == most ? Words.Count(least) : $"{Words.Count(least)} to {Words.Count(most)}";
        return $"Sharing {counts} would fit";
    }

    private readonly record struct Violation(Overlap Pair, RangeModel Range, double Excess);
}
