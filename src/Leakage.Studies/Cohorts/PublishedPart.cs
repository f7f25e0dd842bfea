using Leakage.Engine;
using Leakage.Studies.Common;

namespace Leakage.Studies.Cohorts;

/// <summary>What is left of a component without some executions. Cohorts that only those told apart become one.</summary>
internal sealed class PublishedPart
{
    public PublishedPart(Component whole, Func<int, bool> isPublished, CancellationToken cancellation)
    {
        var merged = new Dictionary<CohortKey, StudyCohort>();
        Successors = new StudyCohort?[whole.Cohorts.Count];
        for (int index = 0; index < Successors.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var cohort = whole.Cohorts[index];
            int[] executions = [.. cohort.Executions.Where(isPublished)];
            if (executions.Length == 0)
            {
                continue;
            }

            double[] weights = Array.ConvertAll(executions, cohort.WeightIn);
            var successor = merged.GetOrAdd(new CohortKey(cohort.Quantity, new(executions), new(weights)), () =>
                new StudyCohort(cohort.Quantity, executions, weights, cohort.Origin) { Budgets = cohort.Budgets }
            );
            Absorb(successor, cohort);
            Successors[index] = successor;
        }

        var parts = Link([.. Successors.OfType<StudyCohort>().Distinct()], whole.Executions);
        Components = parts.ConvertAll(part => part with { OutputOf = whole.OutputOf });
    }

    public List<Component> Components { get; }

    /// <summary>For each cohort of the whole, the one that its people are in now; null if they are in no sum.</summary>
    public StudyCohort?[] Successors { get; }

    private static void Absorb(StudyCohort successor, StudyCohort cohort)
    {
        successor.Size += cohort.Size;
        if (!ReferenceEquals(successor.Budgets, cohort.Budgets))
        {
            successor.Budgets = [.. successor.Budgets.Union(cohort.Budgets)];
        }
    }

    private static List<Component> Link(List<StudyCohort> cohorts, int[] executions)
    {
        int PositionOf(int execution) => Array.BinarySearch(executions, execution);

        var links = new DisjointSets(executions.Length);
        foreach (var cohort in cohorts)
        {
            links.Join(Array.ConvertAll(cohort.Executions, PositionOf));
        }

        var executionsByRoot = executions.ToLookup(execution => links.Root(PositionOf(execution)));
        var cohortsByRoot = cohorts.GroupBy(cohort => links.Root(PositionOf(cohort.Executions[0])));
        return [.. cohortsByRoot.Select(members => new Component([.. executionsByRoot[members.Key]], [.. members]))];
    }

    private sealed record CohortKey(Quantity Quantity, EquatableArray<int> Executions, EquatableArray<double> Weights);
}
