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
        var file = files.Open(
            annotation.Text("Roster") ?? throw RefusalException.Invalid("Roster must name a CSV file.")
        );
        var roster = new Roster(RowSet.All(file), Column("IdColumn"), Column("CountColumn"), Column("WeightColumn"));
        foreach (var other in files.Rosters)
        {
            RequireAgreement(roster, other);
        }

        files.Add(roster);
        _ = (roster.Counts, roster.Weights);
        roster = where is null ? roster : roster with { Rows = files.Filter(roster.Rows, where) };
        return roster.Elements(roster.Rows) > 0
            ? roster
            : throw new RefusalException(
                RuleIds.BadFile,
                $"{file.Name}: the set is empty{(where is null ? "" : ", since no row meets all of Where")}."
            );

        string? Column(string option) =>
            annotation.Text(option) is { } name ? file.Read(table => table.Require(name)).Name : null;
    }

    private static void RequireAgreement(Roster roster, Roster other)
    {
        if (
            roster.File.Equals(other.File)
            && (other.IdColumn, other.CountColumn) != (roster.IdColumn, roster.CountColumn)
        )
        {
            throw RefusalException.Invalid(
                $"Another set reads {roster.File.Name} with a different IdColumn or CountColumn, so the two disagree about who a row is. Give both the same."
            );
        }

        var (with, without) = roster.IdColumn is null ? (other, roster) : (roster, other);
        if (
            with.IdColumn is { } id
            && without is { IdColumn: null, CountColumn: null }
            && without.File.Read(table => table.Find(id)) is not null
        )
        {
            throw RefusalException.Invalid(
                $"{with.File.Name} is read with the IdColumn '{id}'. {without.File.Name} has that column too but is read without it, so people in both would count as different. Give both an IdColumn."
            );
        }
    }
}
