using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>Holds each [Execution] on a method against what that method's body shows. What the code shows wins.</summary>
internal sealed class StatedBodies(TracedProject project, ExecutionBuilder builder)
{
    private readonly TracedOutputs outputs = new(project.Declared);

    private ProjectDeclarations Declared => project.Declared;

    /// <summary>The nearest method or lambda around a call that has an [Execution].</summary>
    public static ISymbol? StatingScope(ISymbol? scope, Annotations annotations) =>
        scope
            .Scopes()
            .FirstOrDefault(around => around is IMethodSymbol && annotations.Has(around, AnnotationKind.Execution));

    /// <summary>The executions of one body: those that it states, corrected and completed by those that were traced.</summary>
    public List<LocalExecution> Reconcile(List<ExecutionModel> stated, List<SumObservation> sums)
    {
        foreach (var sum in sums)
        {
            ReportShownFunction(sum, stated);
        }

        var traced = sums.Where(sum => sum.FirstObstacle is null && sum.People.Count > 0).ToList();
        var unstated = traced
            .Where(sum => !stated.Exists(execution => AreSamePeople(execution.Slices, sum.People)))
            .ToList();
        stated = WithOutputs(stated, sums.Except(unstated.Count == sums.Count ? [] : unstated).ToList());
        List<LocalExecution> executions =
        [
            .. stated.Select(execution => builder.WithPaths(execution, sums) with { IsStated = true }),
        ];
        bool isOneSum =
            stated.Count == 1
            && unstated.Count == sums.Count
            && unstated.TrueForAll(sum => AreSamePeople(unstated[0].People, sum.People));
        if (isOneSum && unstated.Count > 0 && InStatedTerms(unstated[0], stated) is { } corrected)
        {
            ExecutionBuilder.NoteExactCounts(unstated[0]);
            return [executions[0] with { Model = executions[0].Model with { Slices = corrected } }];
        }

        foreach (var ofOneCall in unstated.GroupBy(sum => sum.Operation))
        {
            executions.AddRange(AsFurtherExecutions([.. ofOneCall], stated));
        }

        return executions;
    }

    private static bool AreSamePeople(EquatableArray<PeopleRun> one, EquatableArray<PeopleRun> other) =>
        one.Select(Describe).SequenceEqual(other.Select(Describe));

    /// <summary>In any order, and with all weights times one factor.</summary>
    private static bool AreSamePeople(EquatableArray<Slice> slices, EquatableArray<PeopleRun> people)
    {
        var stated = Normalised(
            slices.Select(slice => new Part(
                slice.Set,
                slice.Start,
                slice.Start + slice.Count,
                new(slice.Rows?.Rows ?? []),
                slice.Weight
            ))
        );
        return stated.SetEquals(Normalised(people.Select(Describe)));
    }

    private static Part Describe(PeopleRun run) =>
        new(
            run.Population.Set!.Id,
            run.From.Offset,
            run.To.Offset,
            new(run.Rows?.Rows ?? []),
            ((Secret)run.Element).Weight
        );

    private static HashSet<Part> Normalised(IEnumerable<Part> parts)
    {
        var merged = parts
            .GroupBy(
                part => part with { Weight = 0 },
                (people, same) => people with { Weight = same.Sum(part => part.Weight) }
            )
            .ToList();
        double unit = merged.Max(part => Math.Abs(part.Weight));
        return [.. merged.Select(part => part with { Weight = Math.Round(part.Weight / unit, 12) })];
    }

    /// <summary>The traced people with the quantity that the attribute gives them; null if it does not list all their sets.</summary>
    private static EquatableArray<Slice>? InStatedTerms(SumObservation sum, List<ExecutionModel> stated)
    {
        var slices = new List<Slice>();
        foreach (var run in sum.People)
        {
            var part = Describe(run);
            if (
                stated.SelectMany(execution => execution.Slices).FirstOrDefault(slice => slice.Set == part.Set)
                is not { } listed
            )
            {
                return null;
            }

            slices.Add(
                listed with
                {
                    Start = part.From,
                    Count = part.To - part.From,
                    Rows = run.Rows,
                    Weight = part.Weight,
                }
            );
        }

        return new EquatableArray<Slice>([.. slices]);
    }

    /// <summary>A traced call decides for the executions of its own people. The others are held against all attributes.</summary>
    private List<ExecutionModel> WithOutputs(List<ExecutionModel> stated, List<SumObservation> sums)
    {
        var traced = sums.FindAll(sum => sum.FirstObstacle is null && sum.People.Count > 0);
        bool areMatched =
            traced.Count == sums.Count
            && traced.TrueForAll(sum => stated.Exists(own => AreSamePeople(own.Slices, sum.People)));
        if (!areMatched)
        {
            return outputs.Correct(stated, sums, countsDraws: stated.Count == 1);
        }

        return stated.ConvertAll(execution =>
        {
            var own = traced.FindAll(sum => AreSamePeople(execution.Slices, sum.People));
            bool hasTwin = stated.Exists(other => other != execution && other.Slices.Equals(execution.Slices));
            return own.Count == 0 ? execution : outputs.Correct([execution], own, countsDraws: !hasTwin)[0];
        });
    }

    private List<LocalExecution> AsFurtherExecutions(List<SumObservation> sums, List<ExecutionModel> stated)
    {
        var executions = new List<LocalExecution>();
        foreach (var same in sums.GroupBy(sum => new EquatableArray<Part>([.. sum.People.Select(Describe)])))
        {
            var sum = same.First();
            if ((InStatedTerms(sum, stated) ?? OwnSlices(sum)) is { } slices)
            {
                ExecutionBuilder.NoteExactCounts(sum);
                var model = Declared.CreateExecution(
                    builder.NameOf(sum),
                    Declared.Sites.Of(sum.Operation.Syntax),
                    slices,
                    [.. sum.Scope.Scopes()]
                );
                executions.Add(builder.WithPaths(model with { Output = outputs.Of([.. same]) }, [.. same]));
            }
        }

        return executions;
    }

    /// <summary>Null where only the attribute says how these people's inputs are distributed.</summary>
    private EquatableArray<Slice>? OwnSlices(SumObservation sum)
    {
        try
        {
            return new EquatableArray<Slice>([.. sum.People.Select(run => builder.SliceOf(run, sum.Scope))]);
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    /// <summary>A named quantity may be just that function of the value, so only the default one is contradicted.</summary>
    private void ReportShownFunction(SumObservation sum, List<ExecutionModel> stated)
    {
        var shown = sum
            .People.Where(run => run.IsDeclared)
            .Select(run => run.Element)
            .OfType<Derived>()
            .FirstOrDefault(element => element.IsContradiction);
        bool namesQuantity = Declared
            .Annotations.On(StatingScope(sum.Scope, Declared.Annotations)!, AnnotationKind.Execution)
            .Any(annotation => annotation.Has("Input"));
        bool areSums = stated.TrueForAll(execution => execution.Output.Reveals == Revealed.Sum);
        if (shown is { Distortion: Distortion.Squared } && !namesQuantity && stated.Count > 0 && areSums)
        {
            new UntracedMessages(Declared).Report(sum, shown.Reason);
        }
    }

    private sealed record Part(string Set, long From, long To, EquatableArray<int> Rows, double Weight);
}
