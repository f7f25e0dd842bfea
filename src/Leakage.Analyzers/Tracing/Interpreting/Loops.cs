using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Runs loops. One over known values is counted out. One over people runs once, for the typical person. Any other is
/// summed up by <see cref="LoopSummary"/>.
/// </summary>
internal sealed class Loops(Interpreter interpreter)
{
    /// <summary>A longer loop is counted out only if a sum or a set turns out to depend on its variable.</summary>
    private const int RoundsAlwaysCounted = 8;

    private int countedRounds;

    /// <summary>Whether a round of a loop that is counted out is being run.</summary>
    public bool IsInRound => countedRounds > 0;

    /// <summary>How many noisy results have been opened. Each is a new draw, so a loop around one is counted out.</summary>
    public int NoisyOpenings { get; set; }

    private Flow Flow => interpreter.Flow;

    public void VisitLoop(ILoopOperation loop)
    {
        var exit = Flow.Open(loop.Syntax);
        interpreter.Frame.JumpTargets[loop.ExitLabel] = exit;
        var summary = new LoopSummary(interpreter, loop);
        switch (loop)
        {
            case IForEachLoopOperation each:
                VisitForEach(each, summary);
                break;
            case IForLoopOperation counting:
                VisitFor(counting, summary);
                break;
            case IWhileLoopOperation repeating:
                summary.Repeat(() => RunGuardedRound(loop, repeating.Condition, steps: [], repeating.ConditionIsTop));
                break;
        }

        Flow.Close(exit);
    }

    /// <summary>Runs an action on each element: once for each known one, and once for each run of people.</summary>
    public void ForEach(Traced source, IOperation cause, string? name, LoopSummary summary, Action<Traced> action)
    {
        var elements = interpreter.Dependencies.Capture(() =>
            interpreter.Collections.SequenceOf(interpreter.Dependencies.Use(source), cause)
        );
        var sequence = (Sequence)elements.Value;
        if (summary.IsOfForEach)
        {
            sequence = Slicing.WithoutHeading(sequence, cause.Type);
        }

        for (int index = 0; index < sequence.Parts.Count && Flow.IsReachable; index++)
        {
            if (sequence.Parts[index] is PeopleRun run)
            {
                summary.Visit(run, sequence, visit =>
                    action(elements with { Value = Visits.Rebind(run.Element, visit) })
                );
            }
            else
            {
                RunLabelled(
                    new Label(LabelKind.Round, name, sequence.Parts[index], index),
                    elements.Dependencies,
                    action
                );
            }
        }
    }

    /// <summary>Runs an action on a value that tells one round's executions from another's.</summary>
    public void RunLabelled(Label label, IReadOnlyList<Dependency> dependencies, Action<Traced> action)
    {
        countedRounds++;
        action(new Traced(label.Value, [.. dependencies, label]));
        countedRounds--;
        label.IsActive = false;
    }

    private void VisitForEach(IForEachLoopOperation loop, LoopSummary summary)
    {
        interpreter.Project.MarkDead(loop.Body);
        string? name = loop.Locals is [var only] ? only.Name : null;
        var source = interpreter.Trace(loop.Collection);
        if (loop.Locals.Any(local => local.RefKind == RefKind.Ref))
        {
            interpreter.Lists.Change(source.Value, ChangeKind.Overwrite, loop.LoopControlVariable);
        }

        ForEach(source, loop.Collection, name, summary, element =>
            RunBody(loop, () => interpreter.Assignments.Assign(loop.LoopControlVariable, element, loop))
        );
    }

    private void VisitFor(IForLoopOperation loop, LoopSummary summary)
    {
        interpreter.Statements.VisitAll(loop.Before);
        var counter = LoopCounter.Of(interpreter, loop);
        if (counter?.PeopleCounted() is { } people)
        {
            VisitByPosition(loop, counter, people, summary);
            return;
        }

        var values = counter?.Values();
        bool canCount = values is not null && values.Count <= Limits.ExecutionsPerSite;
        if (canCount && (values!.Count <= RoundsAlwaysCounted || IsCounterNeeded(loop, counter!)))
        {
            CountOut(loop, counter!, values!);
            return;
        }

        if (counter is not null)
        {
            summary.Reasons[counter.Slot] = counter.ReasonUnknown();
        }

        summary.Repeat(() => RunGuardedRound(loop, loop.Condition, loop.AtLoopBottom, isTestedFirst: true));
    }

    /// <summary>As in <c>for (int i = 0; i &lt; people.Length; i++)</c>, which is a foreach in all but name.</summary>
    private void VisitByPosition(IForLoopOperation loop, LoopCounter counter, PeopleCounted people, LoopSummary summary)
    {
        var reason = counter.ReasonUnknown();
        foreach (var run in people.Visited.Runs)
        {
            summary.Visit(run, people.Whole, visit =>
            {
                var position = new Unknown(reason, []) { PositionIn = visit };
                RunBody(loop, () =>
                    interpreter.Variables.Declare(counter.Variable, new Traced(position, people.Dependencies))
                );
            });
        }

        interpreter.Variables.Write(counter.Slot, Traced.Plain(new Unknown(reason, [])), loop);
    }

    /// <summary>Tries one round with an unknown counter, and undoes it.</summary>
    private bool IsCounterNeeded(IForLoopOperation loop, LoopCounter counter)
    {
        var label = new Label(LabelKind.Round, counter.Variable.Name, new Unknown(counter.ReasonUnknown(), []), 0);
        int openingsBefore = NoisyOpenings;
        var trial = new Trial(interpreter);
        var exit = Flow.Open(loop.Syntax);
        var outerExit = interpreter.Frame.JumpTargets[loop.ExitLabel];
        interpreter.Frame.JumpTargets[loop.ExitLabel] = exit;
        interpreter.Memory.Write(counter.Slot, new Traced(label.Value, [label]));
        new LoopSummary(interpreter, loop).Repeat(() => RunBody(loop, () => { }));
        Flow.Close(exit);
        interpreter.Frame.JumpTargets[loop.ExitLabel] = outerExit;

        bool changesPeople = trial
            .ChangedSlots()
            .Any(slot => slot.Content is { } content && Origins.DeclaredIn(content.Value).Any());
        trial.Undo();
        return label.IsNeeded || changesPeople || NoisyOpenings > openingsBefore;
    }

    private void CountOut(IForLoopOperation loop, LoopCounter counter, List<Value> values)
    {
        interpreter.Project.MarkDead(loop.Body);
        var step = loop.AtLoopBottom[0].ChildOperations.First();
        for (int index = 0; index < values.Count && Flow.IsReachable; index++)
        {
            var label = new Label(LabelKind.Round, counter.Variable.Name, values[index], index);
            RunLabelled(label, counter.Dependencies, value =>
                RunBody(loop, () => interpreter.Variables.Write(counter.Slot, value, step))
            );
        }

        interpreter.Variables.Write(counter.Slot, Traced.Plain(new Unknown(counter.ReasonUnknown(), [])), step);
    }

    private void RunGuardedRound(
        ILoopOperation loop,
        IOperation? condition,
        IReadOnlyList<IOperation> steps,
        bool isTestedFirst
    )
    {
        if (isTestedFirst && condition is not null)
        {
            interpreter.Trace(condition);
        }

        RunBody(loop, () => { });
        interpreter.Statements.VisitAll(steps);
        if (!isTestedFirst && condition is not null)
        {
            interpreter.Trace(condition);
        }
    }

    /// <summary>Each round has variables of its own, which a lambda can keep.</summary>
    private void RunBody(ILoopOperation loop, Action declareVariables)
    {
        var outer = interpreter.Scope;
        interpreter.Scope = outer.Nested();
        declareVariables();
        var next = Flow.Open(loop.Syntax);
        interpreter.Frame.JumpTargets[loop.ContinueLabel] = next;
        interpreter.Trace(loop.Body);
        Flow.Close(next);
        interpreter.Scope = outer;
    }
}
