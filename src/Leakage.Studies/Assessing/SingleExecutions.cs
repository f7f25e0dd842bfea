using Leakage.Engine;
using Leakage.Reporting;
using Leakage.Studies.Model;

namespace Leakage.Studies.Assessing;

/// <summary>What each execution would cost if it were the only one, and how many people it would need.</summary>
internal sealed class SingleExecutions(CancellationToken cancellation)
{
    /// <summary>A search among unlike participants takes many convolutions, so beyond this many a simpler count that suffices is given.</summary>
    private const int MaxSearches = 50;

    private readonly Dictionary<int, Sum> sums = [];
    private readonly Dictionary<(int, (LossMetric, int, int)), CohortLoss[]> outcomes = [];
    private readonly Dictionary<(LossMetric, int, int), LossCalculator> analyses = [];
    private readonly Dictionary<(Quantity, BudgetModel), long?> leastAlike = [];
    private readonly Dictionary<(int, int, BudgetModel), long?> shortfalls = [];

    /// <summary>Its participants, merged by distribution and weight, and the place of one cohort among them.</summary>
    public (SparseCohort[] Parts, int Own) Parts(Component component, int execution, StudyCohort cohort)
    {
        if (!sums.ContainsKey(execution))
        {
            Array.ForEach(component.Executions, other => sums[other] = new Sum());
            foreach (var member in component.Cohorts)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int i = 0; i < member.Executions.Length; i++)
                {
                    sums[member.Executions[i]].Add(member, member.Weights[i]);
                }
            }
        }

        var sum = sums[execution];
        return (
            sum.Parts,
            sum.Numbers[(cohort.Quantity, cohort.Weights[Array.BinarySearch(cohort.Executions, execution)])]
        );
    }

    public CohortLoss Outcome(Component component, int execution, StudyCohort cohort, BudgetModel budget)
    {
        var (parts, own) = Parts(component, execution, cohort);
        if (!outcomes.TryGetValue((execution, budget.Attack), out var found))
        {
            var budgets = sums[execution].Budgets;
            outcomes[(execution, budget.Attack)] = found = Run(
                budget,
                [
                    .. parts.Select(
                        (part, index) =>
                            part with
                            {
                                BudgetBits = budgets[index]
                                    .Where(other => other.IsValid && other.Attack == budget.Attack)
                                    .Select(other =>
                                        other.InBits(
                                            Math.Min(other.Targets, part.Size) * part.Input.PriorBits(other.Metric)
                                        )
                                    )
                                    .DefaultIfEmpty(double.NaN)
                                    .Min(),
                            }
                    ),
                ]
            );
        }

        return found[own];
    }

    /// <summary>The least number of equally distributed people who keep a budget in a sum of their own. No further sum over all or none of them can cost them more.</summary>
    public long? LeastAlike(Quantity quantity, BudgetModel budget)
    {
        if (!leastAlike.TryGetValue((quantity, budget), out long? least))
        {
            leastAlike[(quantity, budget)] = least = Grow(
                [new SparseCohort(quantity.Input, 0, [0], [1])],
                0,
                budget,
                Guard.MaxPeople,
                _ => true
            );
        }

        return least;
    }

    /// <summary>How many more people like this cohort's the execution needs; null if no number is enough.</summary>
    public long? Shortfall(Component component, int execution, StudyCohort cohort, BudgetModel budget)
    {
        var (parts, own) = Parts(component, execution, cohort);
        if (!shortfalls.TryGetValue((execution, own, budget), out long? more))
        {
            // That many of its own kind always suffice for this cohort. They may never help another, such as somebody whose remainder shows.
            more = LeastAlike(cohort.Quantity, budget) - parts[own].Size;
            shortfalls[(execution, own, budget)] = more =
                more is not > 0 || parts.Length is 1 or > 16 || shortfalls.Count >= MaxSearches
                    ? more
                    : Grow(parts, own, budget, more.Value, part => sums[execution].Budgets[part].Contains(budget))
                        ?? Grow(parts, own, budget, more.Value, part => part == own)
                        ?? more;
        }

        return more;
    }

    private CohortLoss[] Run(BudgetModel budget, SparseCohort[] parts)
    {
        // One analysis serves many sums, so that equal ones are convolved once.
        if (!analyses.TryGetValue(budget.Attack, out var analysis) || analysis.Meter.IsExhausted)
        {
            analyses[budget.Attack] = analysis = new LossCalculator(
                new Attack(budget.Metric, budget.Targets, budget.Colluders),
                new WorkMeter(cancellation)
            );
        }

        return analysis.LossesOf(parts);
    }

    private long? Grow(SparseCohort[] parts, int own, BudgetModel budget, long most, Func<int, bool> matters)
    {
        double bits = budget.InBits(budget.Targets * parts[own].Input.PriorBits(budget.Metric));
        double guess =
            Planning.NormalSpectators(bits, budget.Targets)
            + budget.Targets
            + budget.Colluders
            - parts.Sum(part => part.Size);
        return !(bits > 0)
            ? null
            : MonotoneSearch.Least(1, most, Math.Ceiling(guess), more =>
                Run(
                        budget,
                        [.. parts.Select((part, index) => index == own ? part with { Size = part.Size + more } : part)]
                    )
                    .Select(
                        (outcome, index) =>
                            !matters(index) || Result.Judge(outcome, parts[index].Input, budget) == Verdict.Pass
                    )
                    .All(passes => passes)
            );
    }

    private sealed class Sum
    {
        private readonly List<long> sizes = [];
        private SparseCohort[]? parts;

        public Dictionary<(Quantity Quantity, double Weight), int> Numbers { get; } = [];

        public List<IReadOnlyList<BudgetModel>> Budgets { get; } = [];

        public SparseCohort[] Parts =>
            parts ??= [
                .. Numbers
                    .OrderBy(pair => pair.Value)
                    .Select(pair => new SparseCohort(
                        pair.Key.Quantity.Input,
                        sizes[pair.Value],
                        [0],
                        [pair.Key.Weight]
                    )),
            ];

        public void Add(StudyCohort cohort, double weight)
        {
            if (!Numbers.TryGetValue((cohort.Quantity, weight), out int part))
            {
                Numbers[(cohort.Quantity, weight)] = part = sizes.Count;
                sizes.Add(0);
                Budgets.Add(cohort.Budgets);
            }

            sizes[part] += cohort.Size;
            Budgets[part] = ReferenceEquals(Budgets[part], cohort.Budgets)
                ? Budgets[part]
                : [.. Budgets[part].Union(cohort.Budgets)];
        }
    }
}
