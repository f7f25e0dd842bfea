using Leakage.Tables;

namespace Leakage.Analyzers.Declarations;

/// <summary>A compilation's data files, and the knowledge of which of their columns must not be shown or chosen by.</summary>
internal sealed class DataFiles(AdditionalTables tables, CancellationToken cancellation)
{
    /// <summary>By name, since another file may hold the same column.</summary>
    private readonly HashSet<string> privateColumnKeys = [];
    private readonly Dictionary<DataFile, Roster> rosterByFile = [];

    /// <summary>Whether a literal in the source could be an id or a sample value.</summary>
    public bool HasSecrets { get; private set; }

    /// <summary>Whether ids or names have been compared with constants, any of which may then be one.</summary>
    public bool ComparesIds { get; private set; }

    /// <summary>One roster for each file.</summary>
    public IEnumerable<Roster> Rosters => rosterByFile.Values;

    /// <summary>Opens the file that an attribute names, in the attribute's code page.</summary>
    public DataFile Open(string name, Annotation annotation) => tables.Open(name, (int?)annotation.Number("CodePage"));

    /// <summary>
    /// The rows that an Empirical declaration describes: those that meet its Where. A file that lacks the columns of
    /// the Where, or has no such row, is a sample for just those people already.
    /// </summary>
    public RowSet SampleOf(DataFile file, Condition? where)
    {
        var all = RowSet.All(file);
        if (where is null || where.Columns().Any(name => file.Read(table => table.Find(name)) is null))
        {
            return all;
        }

        var matching = all.Where(where, cancellation);
        return matching.Rows.Length > 0 ? matching : all;
    }

    public void Add(Roster roster)
    {
        rosterByFile[roster.File] = roster;
        HasSecrets |= roster.IdColumn is not null;
    }

    public void MarkSample(Column column)
    {
        MarkQuantity(column.Name);
        HasSecrets = true;
    }

    public void MarkQuantity(string name) => privateColumnKeys.Add(Spelling.Key(name));

    public bool IsPrivate(Column column) => privateColumnKeys.Contains(Spelling.Key(column.Name));

    /// <summary>Null unless one of the columns is private. Choosing rows by it is a leak of another kind than a sum's.</summary>
    public RefusalException? RefuseChoiceByInput(DataFile file, IEnumerable<string> columnNames)
    {
        var column = columnNames.Select(name => file.Read(table => table.Require(name))).FirstOrDefault(IsPrivate);
        if (column is null)
        {
            return null;
        }

        return new RefusalException(
            RuleIds.NotAnalysed,
            $"The column '{column.Name}' holds the private input. Who is in this sum then depends on that input, "
                + "which leaks in a way that is not analysed."
        );
    }

    /// <summary>Applies a condition that the user wrote. A number from a loop, such as a year to come, need not be in the file.</summary>
    public RowSet Filter(RowSet rows, Condition condition, bool isInLoop = false)
    {
        var file = rows.File;
        var columns = condition.Columns().Select(name => file.Read(table => table.Find(name))).OfType<Column>();
        ComparesIds |= columns.Any(column => IsSecret(file, column));
        CheckValuesOnce(file, condition, numbersToo: !isInLoop);
        return rows.Where(condition, cancellation);
    }

    /// <summary>A cell's name, such as "rank=Prof, sex=Female". One that could identify somebody goes by its line.</summary>
    public string Label(RowSet cell, IReadOnlyList<Column> columns)
    {
        if (columns.Any(column => IsSecret(cell.File, column)))
        {
            return FormattableString.Invariant($"line {cell.File.Table.LineOf(cell.Rows[0])}");
        }

        return string.Join(", ", columns.Select(column => $"{column.Name}={cell.First(column)}"));
    }

    /// <summary>The check passes over whole columns, so the file remembers that it was made.</summary>
    private void CheckValuesOnce(DataFile file, Condition condition, bool numbersToo)
    {
        string Check(Table table)
        {
            condition.CheckValues(table, column => IsSecret(file, column), numbersToo);
            return "";
        }

        string key = (numbersToo ? "checked" : "texts checked") + condition.Key;
        file.Remember(key, Check, _ => 0);
    }

    private bool IsSecret(DataFile file, Column column) =>
        IsPrivate(column) || IsIdColumn(column) || IdentifiesPeople(file, column);

    private bool IsIdColumn(Column column) =>
        Rosters.Any(roster => roster.IdColumn is { } id && Spelling.Key(id) == Spelling.Key(column.Name));

    /// <summary>Texts that over three quarters of the people have their own of, such as names and addresses.</summary>
    private bool IdentifiesPeople(DataFile file, Column column)
    {
        if (!rosterByFile.TryGetValue(file, out var roster) || roster.CountColumn is not null)
        {
            return false;
        }

        long people = roster.Ids?.Distinct ?? file.Table.RowCount;
        return 4L * column.Distinct > 3 * people && column.TryNumber(0) is null;
    }
}
