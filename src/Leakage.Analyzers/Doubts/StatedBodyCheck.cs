using Leakage.Analyzers.Declarations;
using Leakage.Analyzers.Tracing;

namespace Leakage.Analyzers.Doubts;

/// <summary>An [Execution] stands over a body whose people depend on a run-time value, or are not what it says.</summary>
internal sealed class StatedBodyCheck(Evidence evidence)
{
    public void Run()
    {
        var annotations = evidence.Declared.Annotations;
        var untraced = evidence.Traced.DeclaredSums.Where(sum =>
            sum.FirstObstacle is not null && sum.Context.Start.Kind != StartKind.PublicMethod
        );
        foreach (
            var ofOneBody in untraced
                .GroupBy(sum => StatedBodies.StatingScope(sum.Scope, annotations), Symbols.Comparer)
                .Where(sums => sums.Key is not null)
        )
        {
            HashSet<int> sites =
            [
                .. annotations.On(ofOneBody.Key!, AnnotationKind.Execution).Select(annotation => annotation.Site),
            ];
            var stated = evidence
                .Traced.Executions.Select(execution => execution.Model)
                .Where(execution => sites.Contains(execution.Site))
                .ToList();
            if (stated.Count > 0)
            {
                Check([.. ofOneBody], stated);
            }
        }
    }

    private static bool DependsOnRunTime(PeopleRun people) =>
        people.Source.IsGroup
        || people.Population.Roots.Any(root => root.Set is not null && !people.IsDeclared)
        || people.Lineage.Any(run =>
            run.Gap is not null || !run.From.IsKnown || !(run.To.IsKnown || run.To.Base == run.Population.End.Base)
        );

    private void Check(List<SumObservation> sums, List<ExecutionModel> stated)
    {
        bool areCounted = stated.TrueForAll(execution => execution.Slices.All(slice => slice.Rows is null));
        long fewest = stated.Min(execution => execution.Slices.Distinct().Sum(slice => slice.Count));
        foreach (var sum in sums)
        {
            if (areCounted && TooFewCheck.MostIn(sum.People) is { } most && most < fewest && sum.People.Count > 0)
            {
                evidence.Contradiction(
                    sum.Inputs.Syntax,
                    $"This sum has at most {Words.People(most)}, but its [Execution] declares {Words.Count(fewest)}. Declare the people that it has."
                );
            }
            else if (
                sum.People.Any(run =>
                    run.Element is Derived or Secret { Doubt: not null }
                    && (run.IsDeclared || PrivateChoiceCheck.IsReshaped(run))
                )
            )
            {
                Report(
                    sum,
                    "sums a function of the private values",
                    "Make sure that the declared distribution is that of the function's result"
                );
            }
            else if (
                sum.Obstacle is not null
                || sum.People.Any(DependsOnRunTime)
                || !RefillCheck.IsSameEachTime(sum.People, sum.Context)
            )
            {
                Report(sum, "takes people who depend on a run-time value", "Use constants");
            }
        }

        var different = sums.FirstOfEach(sum =>
                (sum.Operation, new EquatableArray<PeopleRun>([.. sum.People.Select(run => run.WithoutElement())]))
            )
            .ToList();
        if (different.Count > stated.Count)
        {
            Report(
                different[different.Count - 1],
                $"is reached with {Words.Count(different.Count)} different groups of people",
                "Declare each of them"
            );
        }
    }

    private void Report(SumObservation sum, string finding, string cure) =>
        evidence.Doubt(
            sum.Operation.Syntax,
            $"An [Execution] declares this sum, but the call {finding}, so it may reveal sums that were not judged. {cure}, or {Evidence.LedgerCure}."
        );
}
