using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Turns a sum of a function of the inputs, or of those that pass a test of their own value, into the statistic that it
/// follows from. That is sound only where everybody's value goes through one and the same function.
/// </summary>
internal sealed class ValueFunctions(ProjectDeclarations declared, ExecutionBuilder builder)
{
    /// <summary>
    /// An [Execution] may declare a capped or rounded amount as a plain sum, which a histogram of many values would put far
    /// over any budget. With few values, a function of them is a count of answers.
    /// </summary>
    private const int MostValuesUnderStatement = 64;

    /// <summary>The same call over the inputs themselves, with what it shows of them; or else the call as it was.</summary>
    public SumObservation Resolve(SumObservation sum)
    {
        if (sum.People.Count == 0 || sum.People.Any(run => !run.IsDeclared) || !sum.People.Any(IsChanged))
        {
            return sum;
        }

        if (!IsOneFunction(sum.People) || sum.People.Any(run => InputOf(run) is null))
        {
            return sum;
        }

        bool areSquares =
            sum.Mark.Reveals == Revealed.Sum && sum.People.All(run => Shapes.IsSquare(run.Element) && run.Gap is null);
        var resolved = sum with
        {
            People = [.. sum.People.Select(AsInputs)],
            Shown = areSquares ? Revealed.Variance : Revealed.Histogram,
        };
        return resolved.FirstObstacle is null && Suits(sum, resolved) ? resolved : sum;
    }

    private static bool IsChanged(PeopleRun run) => run.Element is Derived || run.FilteredBy is not null;

    private static bool IsOneFunction(EquatableArray<PeopleRun> people)
    {
        object? selection = (people[0].Element as Derived)?.Selection;
        return people.Count == 1
            || (
                selection is not null
                && people.All(run => run.Gap is null && (run.Element as Derived)?.Selection == selection)
            );
    }

    /// <summary>The input that both the element and any filter are functions of.</summary>
    private static Secret? InputOf(PeopleRun run)
    {
        var input = Shapes.InputOf(run.Element);
        bool testsAnother = run.FilteredBy is { } tested && !Symbols.Comparer.Equals(tested.Property, input?.Property);
        return testsAnother ? null : input;
    }

    private static PeopleRun AsInputs(PeopleRun run) =>
        run with
        {
            Element = InputOf(run)! with { Weight = 1, Shift = 0 },
            Gap = run.FilteredBy is null || run.Most is not null ? run.Gap : null,
            FilteredBy = null,
        };

    private bool Suits(SumObservation original, SumObservation resolved)
    {
        var statement = StatedBodies.StatingScope(original.Scope, declared.Annotations);

        // A named quantity may be just that function of the value.
        if (
            statement is not null
            && declared.Annotations.On(statement, AnnotationKind.Execution).Any(own => own.Has("Input"))
        )
        {
            return false;
        }

        if (resolved.Shown == Revealed.Variance)
        {
            return true;
        }

        var inputs = builder.InputsOf(resolved).ConvertAll(input => input.ToInput());
        if (inputs.Count == 0 || inputs.Exists(input => !input.IsDiscrete))
        {
            return false;
        }

        bool mayBeEncoding = original.People.All(run =>
            run.Element is Derived { Distortion: Distortion.Encoded } && run.Gap is null
        );
        return statement is null
            || (!mayBeEncoding && inputs.TrueForAll(input => input.ValueCount <= MostValuesUnderStatement));
    }
}
