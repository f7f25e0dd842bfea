using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Cohorts;
using Leakage.Studies.Common;
using Leakage.Studies.Judging;
using Leakage.Studies.Model;

namespace Leakage.Studies.Advising;

/// <summary>How many people a single sum needs. Every answer is remembered.</summary>
internal sealed class RequiredSizes(Population population, SingleExecutions singles)
{
    /// <summary>
    /// A search among unlike participants takes many convolutions. Beyond these limits a simpler count that suffices is
    /// given.
    /// </summary>
    private const int MaxSearches = 50;
    private const int MaxPartsToSearch = 16;

    private readonly Dictionary<(Quantity, Output, BudgetModel), long?> leastAlike = [];
    private readonly Dictionary<(int Execution, int Part, BudgetModel), long?> shortfalls = [];

    /// <summary>
    /// The least number of equally distributed people who keep a budget in a sum of their own; null if none does. No
    /// further sum over all or none of them can cost them more.
    /// </summary>
    public long? LeastAlike(CohortResult result) =>
        LeastAlike(result.Cohort.Quantity, result.Component.MostTellingOf(result.Cohort.Executions), result.Budget!);

    /// <summary>How many participants an execution needs, the new ones like the result's; null if no number does.</summary>
    public long? Participants(CohortResult result, int execution)
    {
        var sum = singles.SumOf(result.Component, execution);
        int part = sum.PartOf(result.Cohort);
        var budget = result.Budget!;
        long? shortfall = shortfalls.GetOrAdd((execution, part, budget), () =>
            Shortfall(sum, part, result.Cohort.Quantity, budget)
        );
        return population.Participants[execution] + shortfall;
    }

    private long? LeastAlike(Quantity quantity, Output output, BudgetModel budget) =>
        leastAlike.GetOrAdd((quantity, output, budget), () =>
            LeastGrowth(
                [new SparseCohort(quantity.Input, 0, [0], [1])],
                output,
                growing: 0,
                budget,
                Guard.MaxPeople,
                _ => true
            )
        );

    private long? Shortfall(SingleSum sum, int own, Quantity quantity, BudgetModel budget)
    {
        // That many more of its own kind always suffice for this part.
        long? sufficient = LeastAlike(quantity, Output.MostTelling([sum.Output]), budget) - sum.Parts[own].Size;
        bool mayNeedFewer = sum.Parts.Count > 1 || sum.Output.HasNoise;
        bool isWorthSearching = mayNeedFewer && sum.Parts.Count <= MaxPartsToSearch && shortfalls.Count < MaxSearches;
        if (sufficient is not > 0 || !isWorthSearching)
        {
            return sufficient;
        }

        // They may never help another part, such as somebody whose remainder shows.
        long most = sufficient.Value;
        return LeastGrowth(sum.Parts, sum.Output, own, budget, most, part => sum.BudgetsOf(part).Contains(budget))
            ?? LeastGrowth(sum.Parts, sum.Output, own, budget, most, part => part == own)
            ?? most;
    }

    /// <summary>The fewest people to add to one part so that the parts that matter pass.</summary>
    private long? LeastGrowth(
        IReadOnlyList<SparseCohort> parts,
        Output output,
        int growing,
        BudgetModel budget,
        long most,
        Func<int, bool> matters
    )
    {
        double bits = budget.BitsFor(parts[growing].Input, budget.Targets);
        if (bits is not > 0)
        {
            return null;
        }

        double neededIfNormal =
            Planning.NormalSpectators(bits / parts[growing].Input.Dimensions, budget.Targets)
            + budget.Targets
            + budget.Colluders;
        double guess = Math.Ceiling(neededIfNormal - parts.Sum(part => part.Size));
        return MonotoneSearch.Least(1, most, guess, Passes);

        bool Passes(long more)
        {
            SparseCohort[] grown = [.. parts];
            grown[growing] = grown[growing] with { Size = grown[growing].Size + more };
            var losses = singles.LossesOf(grown, output, budget);
            return Enumerable
                .Range(0, grown.Length)
                .Where(matters)
                .All(part => budget.VerdictOn(losses[part], grown[part].Input) == Verdict.Pass);
        }
    }
}
