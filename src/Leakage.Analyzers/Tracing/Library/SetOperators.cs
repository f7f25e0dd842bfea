using Leakage.Analyzers.Declarations;

namespace Leakage.Analyzers.Tracing;

/// <summary>LINQ's set operators. They compare values, so they are traced only where equal values are the same person.</summary>
internal sealed class SetOperators(Interpreter interpreter, IOperation operation)
{
    /// <summary>The first of each person in <paramref name="source"/> who is, or is not, in <paramref name="other"/>.</summary>
    public Sequence Sift(Sequence source, Sequence other, bool keepsShared)
    {
        if (source.Parts.Concat(other.Parts).All(part => part is Constant))
        {
            HashSet<object?> others = [.. other.Parts.Select(part => ((Constant)part).Content)];
            return source.With(
                source
                    .Parts.FirstOfEach(part => ((Constant)part).Content)
                    .Where(part => others.Contains(((Constant)part).Content) == keepsShared)
            );
        }

        if (Obstacle(source, other) is { } reason)
        {
            return source.HasOnlyRuns
                ? source.With(source.Runs.Select(run => run.WithGap(reason)))
                : Collections.Undeclared(Unknown.From(reason, source));
        }

        var kept = new List<PeopleRun>();
        foreach (var run in source.Runs)
        {
            var outside = Without(run, other.Runs);
            var wanted = keepsShared ? Without(run, outside) : outside;
            kept.AddRange([.. wanted.SelectMany(part => Without(part, kept))]);
        }

        return source.With(kept);
    }

    private static bool AreSameObjects(PeopleRun one, PeopleRun other) =>
        one.Population == other.Population
        && Symbols.Comparer.Equals(one.Holder, other.Holder)
        && one.Element is Secret { IsConverted: false } first
        && other.Element is Secret { IsConverted: false } second
        && Symbols.Comparer.Equals(first.Property, second.Property)
        && first.Weight == second.Weight;

    private static List<PeopleRun> Without(PeopleRun run, IEnumerable<PeopleRun> others)
    {
        List<PeopleRun> left = [run];
        foreach (var other in others.Where(other => other.Population == run.Population))
        {
            left = [.. left.SelectMany(part => Without(part, other)).Where(part => !part.IsEmpty)];
        }

        return left;
    }

    private static PeopleRun[] Without(PeopleRun run, PeopleRun other)
    {
        if (run.Rows is { } rows)
        {
            return [run with { Rows = rows.Except(other.Rows!) }];
        }

        var before = run with { To = Position.At(Math.Min(run.To.Offset, other.From.Offset)) };
        var after = run with { From = Position.At(Math.Max(run.From.Offset, other.To.Offset)) };
        return [before, after];
    }

    private Reason? Obstacle(Sequence source, Sequence other)
    {
        List<PeopleRun> runs = [.. source.Runs, .. other.Runs];
        if (runs.Select(run => run.Obstacle).FirstOrDefault(obstacle => obstacle is not null) is { } earlier)
        {
            return earlier;
        }

        if (!source.HasOnlyRuns || !other.HasOnlyRuns || runs.Exists(MayTie))
        {
            return Reason.NotFollowed(operation, "compares values, and different people can have equal ones");
        }

        // Any two rosters can list the same person.
        var bySet = runs.GroupBy(run => run.Rows is null ? run.Population : null);
        bool isUnclear = bySet.Any(same => same.Skip(1).Any(run => !AreSameObjects(same.First(), run)));
        return isUnclear
            ? Reason.NotFollowed(operation, "compares elements that may be different objects for the same person")
            : null;
    }

    private bool MayTie(PeopleRun run)
    {
        var element = operation.Type.ElementType();
        var input = new Shares(interpreter, operation).Reduce(run.Element) as Secret;
        if (input is null)
        {
            return true;
        }

        bool comparesValues =
            element.IsNumeric() || input.Property is not null || element is { IsRecord: true } or { IsValueType: true };
        if (comparesValues && run.Population.Set!.Roster is { } roster && HasRepeatedPeople(roster))
        {
            return true;
        }

        return element.IsNumeric() && (!element.IsFractional() || IsDiscrete(run, input));
    }

    private static bool HasRepeatedPeople(Roster roster) =>
        roster.CountColumn is not null || roster.Ids?.Distinct < roster.File.Table.RowCount;

    private bool IsDiscrete(PeopleRun run, Secret input)
    {
        try
        {
            var use = new SetUse(run.Population.Set!) { Holder = run.Holder, Property = input.Property };
            return interpreter
                .Project.Declared.SliceOf(use, run.Rows)
                .Inputs.Cases.Any(declared => declared.Input.ToInput().IsDiscrete);
        }
        catch (RefusalException)
        {
            // The sum itself reports the missing distribution.
            return false;
        }
    }
}
