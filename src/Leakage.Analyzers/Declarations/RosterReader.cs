namespace Leakage.Analyzers.Declarations;

/// <summary>Reads the roster that a [Participants] names, and sees to it that all sets agree on who a file's rows are.</summary>
internal sealed class RosterReader(DataFiles files)
{
    public Roster Read(Annotation annotation)
    {
        if (annotation.Has("IdColumn") && annotation.Has("CountColumn"))
        {
            throw RefusalException.Invalid(
                "IdColumn makes a row one person and CountColumn makes it several. Give only one of them."
            );
        }

        var where = annotation.Where();
        var roster = ReadWholeFile(annotation);
        if (where is not null)
        {
            roster = roster with { Rows = files.Filter(roster.Rows, where) };
        }

        roster.File.Check(() => roster.Weights?.RequireAny(roster.Rows.Rows));
        if (roster.People() == 0 && roster.Elements(roster.Rows) == 0)
        {
            string reason = where is null ? "" : ", since no row meets all of Where";
            throw new RefusalException(RuleIds.BadFile, $"{roster.File.Name}: the set is empty{reason}.");
        }

        return roster;
    }

    private static void RequireSameColumns(Roster roster, Roster other)
    {
        bool areSame = other.IdColumn == roster.IdColumn && other.CountColumn == roster.CountColumn;
        if (roster.File.Equals(other.File) && !areSame)
        {
            throw RefusalException.Invalid(
                $"Another set reads {roster.File.Name} with a different IdColumn or CountColumn, "
                    + "so the two disagree about who a row is. Give both the same."
            );
        }
    }

    private static void RequireIdsInBoth(Roster withIds, Roster other)
    {
        if (withIds.IdColumn is not { } id || other.IdColumn is not null || other.CountColumn is not null)
        {
            return;
        }

        if (other.File.Read(table => table.Find(id)) is not null)
        {
            throw RefusalException.Invalid(
                $"{withIds.File.Name} is read with the IdColumn '{id}'. {other.File.Name} has that column too but is "
                    + "read without it, so people in both would count as different. Give both an IdColumn."
            );
        }
    }

    private Roster ReadWholeFile(Annotation annotation)
    {
        string fileName = annotation.Text("Roster") ?? throw RefusalException.Invalid("Roster must name a CSV file.");
        var file = files.Open(fileName, annotation);
        string? ColumnName(string option) =>
            annotation.Text(option) is { } name ? file.Read(table => table.Require(name)).Name : null;

        var roster = new Roster(
            RowSet.All(file),
            ColumnName("IdColumn"),
            ColumnName("CountColumn"),
            ColumnName("WeightColumn")
        );
        foreach (var other in files.Rosters)
        {
            RequireSameColumns(roster, other);
            RequireIdsInBoth(roster, other);
            RequireIdsInBoth(other, roster);
        }

        files.Add(roster);
        return roster;
    }
}
