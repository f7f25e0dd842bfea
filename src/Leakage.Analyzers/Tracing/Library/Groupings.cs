using Leakage.Tables;

namespace Leakage.Analyzers.Tracing;

/// <summary>Groups the rows of rosters by their columns.</summary>
internal sealed class Groupings(Interpreter interpreter)
{
    /// <summary>A sequence of groups, or of unknown groups where the keys are not a roster's columns.</summary>
    public Sequence GroupBy(Traced source, Operand keySelector, Operand? elementSelector, IOperation cause)
    {
        var queries = new PeopleQueries(interpreter);
        var keys = queries.Apply(source, keySelector, cause);
        var people = elementSelector is null ? (Sequence)source.Value : queries.Select(source, elementSelector, cause);
        var cells = new List<Cell>();
        for (int index = 0; index < keys.Count; index++)
        {
            if (AddCells(cells, people.Parts[index], keys[index].Value, keySelector.Operation) is { } obstacle)
            {
                return new Sequence([PeopleRun.Of(new Population(obstacle, Origins.Of(people)) { IsGrouping = true })]);
            }
        }

        var groups = cells
            .GroupBy(cell => cell.Id)
            .Select(same => new Sequence([.. same.Select(cell => cell.People)], IsOrdered: false)
            {
                Key = same.First().Key,
                Label = same.First().Label,
            });
        return new Sequence([.. groups], IsOrdered: false);
    }

    /// <summary>The distinct values of some columns are the keys of a grouping by them. Null for other elements.</summary>
    public Sequence? DistinctKeys(Sequence elements, IOperation cause)
    {
        if (
            elements.Parts.Count == 0
            || !elements.Parts.All(part => part is PeopleRun { Element: ColumnValue or Composite { Added: null } })
        )
        {
            return null;
        }

        var cells = new List<Cell>();
        foreach (var run in elements.Runs)
        {
            if (AddCells(cells, run, run.Element, cause) is { } obstacle)
            {
                return Collections.Undeclared(Unknown.From(obstacle, elements));
            }
        }

        return new Sequence([.. cells.FirstOfEach(cell => cell.Id).Select(cell => cell.Key)], IsOrdered: false);
    }

    /// <summary>A lookup's group for a key.</summary>
    public Value Find(Sequence groups, Value key, IOperation lookup)
    {
        var found = new List<Sequence>();
        foreach (var group in groups.Parts)
        {
            var matches = group is Sequence { Key: { } own }
                ? Comparisons.Compare(lookup, own, Relation.Equal, key)
                : null;
            if (matches is not Constant)
            {
                var reason = (matches as Unknown)?.Reason ?? (group as PeopleRun)?.Obstacle ?? Reason.RunTime(lookup);
                return interpreter.Unknown(lookup.Type, Unknown.From(reason, groups));
            }

            if (Truths.Decided(matches) == true)
            {
                found.Add((Sequence)group);
            }
        }

        return Sequence.Concat(found);
    }

    private static Value KeyOf(Value value, RowSet cell) =>
        value switch
        {
            ColumnValue column => new GroupKey(column.Column, cell),
            Composite composite => new Composite([
                .. composite.Parts.Select(part => part with { Value = KeyOf(part.Value, cell) }),
            ]),
            _ => value,
        };

    private static IEnumerable<Value> Leaves(Value key) =>
        key is Composite composite ? composite.Parts.SelectMany(part => Leaves(part.Value)) : [key];

    private static Reason WhyNoColumn(Value leaf, IOperation selector) =>
        leaf switch
        {
            Unknown unknown => unknown.Reason,
            Secret => ((Unknown)Comparisons.Compare(selector, leaf, Relation.Equal, leaf)).Reason,
            _ => Reason.NotFollowed(selector, "is not a column, or a tuple or anonymous type of columns"),
        };

    /// <summary>Gives the reason if the part cannot be split by this key.</summary>
    private Reason? AddCells(List<Cell> cells, Value part, Value key, IOperation selector)
    {
        if ((part as PeopleRun)?.Obstacle is { } obstacle)
        {
            return obstacle;
        }

        if (Leaves(key).FirstOrDefault(leaf => leaf is not (ColumnValue or Constant or GroupKey)) is { } other)
        {
            return WhyNoColumn(other, selector);
        }

        if (part is not PeopleRun { Rows: { } rows } run)
        {
            return new Reason(selector.Syntax, "groups people who have no roster", Cure.Ledger);
        }

        try
        {
            List<Column> columns = [.. Leaves(key).OfType<ColumnValue>().Select(leaf => leaf.Column)];
            foreach (
                var cell in rows.GroupBy(columns, interpreter.Project.Cancellation)
                    .Where(cell => run.Population.Set!.Roster!.Elements(cell) > 0)
            )
            {
                cells.Add(
                    new Cell(
                        cell.CellKey(columns),
                        run with
                        {
                            Rows = cell,
                        },
                        KeyOf(key, cell),
                        interpreter.Project.Declared.Files.Label(cell, columns)
                    )
                );
            }

            return null;
        }
        catch (RefusalException refusal)
        {
            return Reason.Refused(selector, refusal);
        }
    }

    /// <summary>One run's people with one key. Cells of several runs that have the same <c>Id</c> are one group.</summary>
    private sealed record Cell(string Id, PeopleRun People, Value Key, string Label);
}
