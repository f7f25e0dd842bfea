using Leakage.Tables;

namespace Leakage.Analyzers.Declarations;

/// <summary>A compilation's data files, behind the knowledge of which of their columns must not be shown or chosen by.</summary>
internal sealed class DataFiles(AdditionalTables tables, CancellationToken cancellation)
{
    /// <summary>By name, since another file may hold the same column.</summary>
    private readonly HashSet<string> privateNames = [];
    private readonly Dictionary<DataFile, Roster> rosters = [];

    /// <summary>Whether a literal in the source could be an id or a sample value.</summary>
    public bool HasSecrets { get; private set; }

    /// <summary>Whether ids or names have been compared with constants, any of which may then be one.</summary>
    public bool ComparesIds { get; private set; }

    /// <summary>The first roster read from each file.</summary>
    public IEnumerable<Roster> Rosters => rosters.Values;

    public DataFile Open(string name) => tables.Open(name);

    public void Add(Roster roster)
    {
        rosters[roster.File] = roster;
        HasSecrets |= roster.IdColumn is not null;
    }

    public void MarkSample(Column column)
    {
        MarkQuantity(column.Name);
        HasSecrets = true;
    }

    public void MarkQuantity(string name) => privateNames.Add(Spelling.Key(name));

    public bool IsPrivate(Column column) => privateNames.Contains(Spelling.Key(column.Name));

    /// <summary>Choosing rows by the private input is a leak of another kind than a sum's.</summary>
    public RefusalException? ChoosingByInput(DataFile file, IEnumerable<string> columns) =>
        columns.Select(name => file.Read(table => table.Require(name))).FirstOrDefault(IsPrivate) is { } column
            ? new RefusalException(
                RuleIds.NotAnalysed,
                $"The column '{column.Name}' holds the private input. Who is in this sum then depends on that input, which leaks in a way that is not analysed."
            )
            : null;

    /// <summary>Applies a condition that the user wrote. A number from a loop, such as a year to come, need not be in the file.</summary>
    public RowSet Filter(RowSet rows, Condition condition, bool isInLoop = false)
    {
        var file = rows.File;
        ComparesIds |= condition
            .Columns()
            .Any(name => file.Read(table => table.Find(name)) is { } column && IsSecret(file, column));
        file.Remember(
            (isInLoop ? "texts checked" : "checked") + condition.Key,
            table =>
            {
                condition.CheckValues(table, column => IsSecret(file, column), numbersToo: !isInLoop);
                return "";
            },
            _ => 0
        );
        return rows.Where(condition, cancellation);
    }

    /// <summary>A cell's name, such as "rank=Prof, sex=Female". One that could identify somebody goes by its line.</summary>
    public string Label(RowSet cell, IReadOnlyList<Column> columns) =>
        columns.Any(column => IsSecret(cell.File, column))
            ? FormattableString.Invariant($"line {cell.File.Table.LineOf(cell.Rows[0])}")
            : string.Join(", ", columns.Select(column => $"{column.Name}={cell.First(column)}"));

    /// <summary>Ids, inputs, and texts that nearly everybody has their own of, such as names and addresses.</summary>
    private bool IsSecret(DataFile file, Column column) =>
        IsPrivate(column)
        || Rosters.Any(roster => roster.IdColumn is { } id && Spelling.Key(id) == Spelling.Key(column.Name))
        || (
            rosters.TryGetValue(file, out var own)
            && own.CountColumn is null
            && 4L * column.Distinct > 3L * (own.Ids?.Distinct ?? file.Table.RowCount)
            && column.TryNumber(0) is null
        );
}
