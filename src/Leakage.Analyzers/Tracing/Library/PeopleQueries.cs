namespace Leakage.Analyzers.Tracing;

/// <summary>Applies functions to the elements of a collection: to each known one, and to the typical person of each run.</summary>
internal sealed class PeopleQueries(Interpreter interpreter)
{
    /// <summary>A longer list of constants is taken one by one only where the function can matter to a sum.</summary>
    private const int ElementsAlwaysApplied = 200;

    /// <summary>The people of a visit who meet a condition, each giving an element.</summary>
    public PeopleRun Chosen(Visit visit, Value condition, Value element, IOperation cause) =>
        WithElement(Narrow(visit.Run!, visit, condition, cause, isInLoop: true), visit, element, cause);

    /// <summary>The function's result for each part. For a run it is about the visit that is given with it.</summary>
    /// <param name="source">A sequence.</param>
    /// <param name="function">What to apply.</param>
    /// <param name="cause">The call.</param>
    /// <param name="before">Arguments that come before the element.</param>
    public List<Applied> Apply(Traced source, Operand function, IOperation cause, params Traced[] before)
    {
        var elements = (Sequence)source.Value;
        if (function.Value is Closure closure)
        {
            interpreter.Delegates.MarkUsed(closure);
        }

        string? name = (function.Value as Closure)?.Method.Parameters.ElementAtOrDefault(before.Length)?.Name;
        var results = new List<Applied>();
        for (int index = 0; index < elements.Parts.Count; index++)
        {
            var part = elements.Parts[index];
            var result = part is PeopleRun run
                ? ApplyToRun(source, run, function, cause, before)
                : ApplyToElement(source, new Label(LabelKind.Round, name, part, index), function, before);
            results.Add(result);
        }

        return results;
    }

    public Sequence Select(Traced source, Operand selector, IOperation cause, params Traced[] before)
    {
        var elements = (Sequence)source.Value;
        if (IsMadeUpData(source, selector, before) is { } madeUp)
        {
            return madeUp;
        }

        var results = Apply(source, selector, cause, before);
        if (elements.Runs.All(run => run.Element is Secret { Weight: 1, Shift: 0 }))
        {
            object selection = new();
            results = results.ConvertAll(result => AsPartOf(selection, result, cause));
        }

        return elements.With(
            results.Select(result =>
                result.Part is PeopleRun run
                    ? WithElement(run, result.Visit!, result.Value, selector.Operation)
                    : Sequence.Just(result.Value).Parts[0]
            )
        );
    }

    public Sequence Where(Traced source, Operand predicate, IOperation cause)
    {
        var elements = (Sequence)source.Value;
        var kept = new List<Value>();
        foreach (var result in Apply(source, predicate, cause))
        {
            var truth = Comparisons.Test(result.Value, predicate.Operation);
            if (Truths.Decided(truth) == false)
            {
                continue;
            }

            if (result.Part is PeopleRun run)
            {
                kept.Add(Narrow(run, result.Visit!, truth, predicate.Operation, result.UsesLabel));
            }
            else if (Truths.Decided(truth) == true)
            {
                kept.Add(result.Part);
            }
            else
            {
                return Collections.Undeclared(
                    Unknown.From((truth as Unknown)?.Reason ?? Reason.RunTime(predicate.Operation), elements)
                );
            }
        }

        return elements.With(kept.Where(part => part is not PeopleRun { IsEmpty: true, Obstacle: null }));
    }

    /// <summary>Only a function that needs no choice among values, or a choice by the value alone, is the same for every run.</summary>
    private Applied AsPartOf(object selection, Applied result, IOperation cause)
    {
        var value = result.Value is Either ? new Shares(interpreter, cause).Reduce(result.Value) : result.Value;
        bool isOfValue = result.Part is PeopleRun && value is Derived { Shape: not Shape.Unknown };
        return isOfValue ? result with { Value = (Derived)value with { Selection = selection } } : result;
    }

    /// <summary>What each person gives must come from that person alone.</summary>
    private static PeopleRun WithElement(PeopleRun run, Visit visit, Value result, IOperation cause)
    {
        var element = Visits.Freeze(result);
        bool isOfOthers = Visits.In(element).Any(other => other != visit) || HoldsPeople(element);
        if (isOfOthers)
        {
            element = Unknown.From(
                (element as Unknown)?.Reason ?? Reason.NotLinear(cause, "brings in other people's inputs"),
                element
            );
        }

        return run with
        {
            Element = element,
        };
    }

    /// <summary>The input that a test is a function of, if every earlier test that left a gap was one of it too.</summary>
    private static Secret? TestedInput(PeopleRun run, Visit visit, Value truth)
    {
        if (Shapes.InputOf(truth) is not { } input || input.Visit != visit)
        {
            return null;
        }

        bool isSameAsBefore =
            run.FilteredBy is { } earlier && Symbols.Comparer.Equals(earlier.Property, input.Property);
        return run.Gap is null || isSameAsBefore ? input : null;
    }

    private static bool HoldsPeople(Value element) =>
        element is Amount or Sequence or ListRef or LazyQuery
            ? Origins.DeclaredIn(element).Any()
            : element is Either && Origins.PartsOf(element).Any(HoldsPeople);

    /// <summary>A long range that only makes up data stands for that many unknown elements.</summary>
    private Sequence? IsMadeUpData(Traced source, Operand selector, Traced[] before)
    {
        var elements = (Sequence)source.Value;
        if (
            elements.Parts.Count <= ElementsAlwaysApplied
            || !elements.Parts.All(part => part is Constant)
            || selector.Value is not Closure closure
            || interpreter.Project.Relevant.MayMatter(closure.Source)
        )
        {
            return null;
        }

        var trial = new Trial(interpreter);
        var first = interpreter
            .Dependencies.Capture(() =>
                interpreter.Delegates.Apply(selector, [.. before, source with { Value = elements.Parts[0] }])
            )
            .Value;
        bool isMadeUp = first is Unknown or Instance && Origins.Of(first).Count == 0 && trial.ChangedSlots().Count == 0;
        trial.Undo();
        return isMadeUp
            ? Collections.Undeclared(
                new Unknown(new Reason(selector.Operation.Syntax, "has no [Participants]", Cure.Declare), [])
            )
            : null;
    }

    private Applied ApplyToElement(Traced source, Label label, Operand function, Traced[] before)
    {
        Value result = Constant.Null;
        interpreter.Loops.RunLabelled(label, source.Dependencies, element =>
            result = interpreter.Delegates.Apply(function, [.. before, element])
        );
        return new Applied(label.Value, Visit: null, result, UsesLabel: true);
    }

    private Applied ApplyToRun(Traced source, PeopleRun run, Operand function, IOperation cause, Traced[] before)
    {
        Applied? applied = null;
        new LoopSummary(interpreter, cause).Visit(run, (Sequence)source.Value, visit =>
        {
            var element = Traced.Plain(Visits.Rebind(run.Element, visit));
            var result = interpreter.Dependencies.Capture(() =>
                Visits.Freeze(interpreter.Delegates.Apply(function, [.. before, element]))
            );
            applied = new Applied(
                run,
                visit,
                interpreter.Dependencies.Use(result),
                result.Dependencies.Any(dependency => dependency is Label)
            );
        });
        return applied!;
    }

    private PeopleRun Narrow(PeopleRun run, Visit visit, Value condition, IOperation cause, bool isInLoop)
    {
        var truth = Comparisons.Test(condition, cause);
        if (Truths.Decided(truth) == true)
        {
            return run;
        }

        if (truth is not RowTest test || test.Visit != visit)
        {
            string[] tested =
                truth is Derived derived && derived.Input.Visit == visit ? [derived.Input.Property?.Name ?? ""] : [];
            return run.WithGap((truth as Unknown)?.Reason ?? Reason.RunTime(cause)) with
            {
                ChosenBy = [.. run.ChosenBy, .. tested],
                FilteredBy = TestedInput(run, visit, truth),
            };
        }

        if (run.Rows is null)
        {
            return run with
            {
                Filters = [.. run.Filters, new Filter(test.Condition.Key, test.Condition)],
                ChosenBy = [.. run.ChosenBy, .. test.Condition.Columns()],
            };
        }

        try
        {
            return run with { Rows = interpreter.Project.Declared.Files.Filter(run.Rows, test.Condition, isInLoop) };
        }
        catch (RefusalException refusal)
        {
            return run.WithGap(Reason.Refused(cause, refusal));
        }
    }
}

/// <summary>What a function gave for one part of a sequence.</summary>
/// <param name="Part">An element or a run.</param>
/// <param name="Visit">For a run, the visit that the value is about.</param>
/// <param name="Value">The result.</param>
/// <param name="UsesLabel">Whether it depends on a loop's variable or an argument.</param>
internal sealed record Applied(Value Part, Visit? Visit, Value Value, bool UsesLabel);
