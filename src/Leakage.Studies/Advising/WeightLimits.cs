using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Common;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Studies.Advising;

/// <summary>One person's weight that makes a sum fail, and the greatest with which that person passes.</summary>
/// <param name="Weight">What it is, without its sign.</param>
/// <param name="Greatest">What it may be.</param>
/// <param name="OthersPass">Whether everybody else in the sum would then pass too.</param>
internal sealed record WeightLimit(double Weight, double Greatest, bool OthersPass);

/// <summary>Finds where one weight is why a sum fails. Recruiting more people of that weight is then no useful advice.</summary>
internal sealed class WeightLimits(SingleExecutions singles)
{
    private const int MaxSearches = 50;
    private const int MaxWholeWeightsTried = 16;

    /// <summary>A weight of so many times the next is the cause even where others would fail without it.</summary>
    private const double Dominance = 2;

    private readonly Dictionary<(int Execution, int Part, BudgetModel), WeightLimit?> limits = [];

    public WeightLimit? Find(CohortResult result, int execution)
    {
        var sum = singles.SumOf(result.Component, execution);
        int part = sum.PartOf(result.Cohort);
        if (sum.Parts[part].Size > 1 || sum.Parts.Count == 1 || !sum.Output.IsSum)
        {
            return null;
        }

        var key = (execution, part, result.Budget!);
        if (limits.Count >= MaxSearches && !limits.ContainsKey(key))
        {
            return null;
        }

        return limits.GetOrAdd(key, () => Search(sum, part, result.Budget!));
    }

    private static double WeightOf(SparseCohort part) => Math.Abs(part.Weights[0]);

    private WeightLimit? Search(SingleSum sum, int own, BudgetModel budget)
    {
        double weight = WeightOf(sum.Parts[own]);
        double[] others = [.. sum.Parts.Where((_, part) => part != own).Select(WeightOf)];
        if (weight <= others.Max())
        {
            return null;
        }

        bool Passes(double tried) => VerdictsWith(sum, own, tried, budget)[own];
        double? greatest = sum.Parts[own].Input.IsDiscrete
            ? GreatestForDiscrete(weight, others, Passes)
            : GreatestToThreeDigits(weight, Passes);
        if (greatest is null)
        {
            return null;
        }

        bool othersPass = Array.TrueForAll(VerdictsWith(sum, own, greatest.Value, budget), passes => passes);
        bool isCause = othersPass || weight >= Dominance * others.Max();
        return isCause ? new WeightLimit(weight, greatest.Value, othersPass) : null;
    }

    /// <summary>A continuous input loses more with every rise of its weight.</summary>
    private static double? GreatestToThreeDigits(double weight, Func<double, bool> passes)
    {
        const int MostDecades = 12;
        int top = (int)Math.Floor(Math.Log10(weight));
        for (int decade = top; decade > top - MostDecades; decade--)
        {
            double unit = Math.Pow(10, decade - 2);
            if (passes(100 * unit))
            {
                long leastFailing = MonotoneSearch.Least(101, 1000, guess: 300, units => !passes(units * unit)) ?? 1000;
                return (leastFailing - 1) * unit;
            }
        }

        return null;
    }

    /// <summary>An odd weight shows a discrete input as a remainder, so only multiples of the others' weights are tried.</summary>
    private static double? GreatestForDiscrete(double weight, double[] others, Func<double, bool> passes)
    {
        var multiples = Enumerable.Range(1, MaxWholeWeightsTried).Select(times => times * others.Min());
        var lighter = multiples.Union(others.OrderByDescending(other => other).Take(MaxWholeWeightsTried));
        return lighter
            .Where(tried => tried < weight)
            .OrderByDescending(tried => tried)
            .Cast<double?>()
            .FirstOrDefault(tried => passes(tried!.Value));
    }

    /// <summary>For each part, whether it is proven to keep the budget if one part has another weight.</summary>
    private bool[] VerdictsWith(SingleSum sum, int own, double weight, BudgetModel budget)
    {
        SparseCohort[] parts = [.. sum.Parts];
        parts[own] = parts[own] with { Weights = [Math.Sign(parts[own].Weights[0]) * weight] };
        var losses = singles.LossesOf(parts, sum.Output, budget);
        return [.. losses.Select((loss, part) => budget.VerdictOn(loss, parts[part].Input) == Verdict.Pass)];
    }
}
