using Microsoft.CodeAnalysis.Operations;

namespace Leakage.Analyzers.Tracing;

/// <summary>
/// Stands for any number of rounds with one. Whatever a round changes is unknown at its start. Where a round only adds
/// to a collection or a total, the result has that addition for every person of the run.
/// </summary>
internal sealed class LoopSummary(Interpreter interpreter, IOperation loop)
{
    /// <summary>A round that still changes something new after so many tries is given up on.</summary>
    private const int MaxTries = 20;

    /// <summary>Better reasons than the general one, for variables that change.</summary>
    public Dictionary<Slot, Reason> Reasons { get; } = [];

    public bool IsOfForEach => loop is IForEachLoopOperation;

    public void Repeat(Action round) => Summarise(round, visit: null);

    /// <summary>Runs the round for the typical person of a run.</summary>
    public void Visit(PeopleRun run, Sequence source, Action<Visit> round)
    {
        var visit = new Visit(run.Population)
        {
            Run = run,
            Source = source,
            GuardCount = interpreter.Flow.GuardCount,
        };
        Summarise(() => round(visit), visit);
        visit.Run = null;
    }

    private void Summarise(Action round, Visit? visit)
    {
        // Once a variable is unknown, more of the round is reached, and that can change further ones.
        var changing = new Dictionary<Slot, EquatableArray<Population>>();
        for (int tries = 1; ; tries++)
        {
            var trial = new Trial(interpreter);

            // It comes first, so that the changing variables count as new in each round.
            var repetition =
                visit?.Run?.IsOnePerson == true
                    ? interpreter.Repetition
                    : new Repetition(Repetition.Loop, interpreter.Repetition);
            var before = changing.ToDictionary(entry => entry.Key, entry => MakeGrowing(entry.Key, entry.Value));
            bool isCutShort = RunRound(round, repetition);
            var discovered = trial.ChangedSlots().Where(slot => !changing.ContainsKey(slot)).ToList();
            if (discovered.Count == 0 || tries == MaxTries)
            {
                discovered.ForEach(slot => interpreter.Variables.Lose(slot, loop));
                foreach (var entry in before)
                {
                    Finish(entry.Key, entry.Value, isCutShort ? null : visit);
                }

                return;
            }

            foreach (var slot in discovered)
            {
                changing[slot] = slot.Content is { } content ? Origins.Of(content.Value) : [];
                interpreter.HiddenAliases.Store(slot.Content?.Value ?? Constant.Null);
            }

            trial.Undo();
        }
    }

    /// <summary>Gives whether the round can leave the loop. What it changed on that way out counts as changed too.</summary>
    private bool RunRound(Action round, Repetition? repetition)
    {
        var flow = interpreter.Flow;
        var junction = flow.Open(loop.Syntax);
        var targets = interpreter.Frame.JumpTargets;
        var exitLabel = (loop as ILoopOperation)?.ExitLabel;
        var outerExit = exitLabel is null ? null : targets[exitLabel];
        if (exitLabel is not null)
        {
            targets[exitLabel] = junction;
        }

        var outer = interpreter.Repetition;
        interpreter.Repetition = repetition;
        round();
        interpreter.Repetition = outer;

        bool isCutShort = junction.Arrivals.Count > 0 || junction.IsBypassed;
        flow.JumpTo(junction);

        // The loop may have no round at all, so what follows it is reached whatever the round does.
        if (junction.Arrivals.Count == 0)
        {
            flow.Restart(junction);
        }

        flow.Close(junction);
        if (exitLabel is not null)
        {
            targets[exitLabel] = outerExit!;
        }

        return isCutShort;
    }

    private Before MakeGrowing(Slot slot, EquatableArray<Population> added)
    {
        var content = slot.Content ?? Traced.Plain(Constant.Zero);
        interpreter.HiddenAliases.Store(content.Value);
        if (!Reasons.TryGetValue(slot, out var reason))
        {
            reason = new Reason(loop.Syntax, "changes from one round of a loop to the next", Cure.Ledger)
            {
                Symbol = slot.Symbol,
            };
        }

        var growing = new Growing(
            new Accumulation(interpreter.Flow.GuardCount),
            [],
            reason,
            [.. Origins.Of(content.Value).Union(added)]
        );
        interpreter.Memory.Write(slot, content with { Value = growing });
        return new Before(content.Value, growing);
    }

    private void Finish(Slot slot, Before before, Visit? visit)
    {
        var after = slot.Content!;
        bool hasOnlyGrown = after.Value is Growing grown && grown.Accumulation == before.Growing.Accumulation;
        var result = hasOnlyGrown ? Accumulate(before, (Growing)after.Value, visit) : null;
        result ??= Unknown.From(before.Growing.Reason, before.Value, after.Value);
        interpreter.Memory.Write(slot, after with { Value = result });
    }

    /// <summary>Null where the additions are not known to be one for each person.</summary>
    private Value? Accumulate(Before before, Growing after, Visit? visit)
    {
        if (after.Additions.Count == 0)
        {
            return before.Value;
        }

        List<Value> parts = [.. after.Additions.Select(addition => ForAllRounds(addition, visit, after.Reason))];
        if (after.Additions.Any(addition => addition.IsByPosition))
        {
            bool fillsNewArray =
                parts.Count == 1
                && visit?.Source?.Parts.Count == 1
                && before.Value is Sequence old
                && Lists.IsBlank(old);
            return fillsNewArray
                ? new Sequence([.. parts], visit!.Source!.IsOrdered && ((PeopleRun)parts[0]).Rows is null)
                : null;
        }

        if (after.Additions.All(addition => addition.IsElement))
        {
            // Two additions in a round interleave.
            bool isOrdered = parts.Count == 1 && visit?.Source?.IsOrdered == true;
            return interpreter.Lists.Appended(before.Value, new Sequence([.. parts], isOrdered), loop);
        }

        bool isOfPeople = after.Additions.All(addition => !addition.IsElement && Visits.In(addition.Value).Any());
        return isOfPeople && visit is not null
            ? new Totals(interpreter).Add(loop, before.Value, new Amount([.. parts.Cast<PeopleRun>()]))
            : null;
    }

    private PeopleRun ForAllRounds(Addition addition, Visit? visit, Reason reason)
    {
        if (visit is not null && Visits.In(addition.Value).Contains(visit))
        {
            return new PeopleQueries(interpreter).Chosen(visit, addition.Condition, addition.Value, loop);
        }

        return PeopleRun.Of(new Population(reason, Origins.Of(addition.Value)));
    }

    /// <summary>A slot's value before the loop, and what stands for it in the round.</summary>
    private sealed record Before(Value Value, Growing Growing);
}
