using Leakage.Studies.Common;
using Leakage.Studies.Findings;
using Leakage.Tables;

namespace Leakage.Studies.Rosters;

/// <summary>
/// Some rows of a file, in ascending order. Two are equal when they were made in the same way, which is quick to tell.
/// </summary>
internal sealed class RowSet : IEquatable<RowSet>
{
    private const int MaxDerivationLength = 1_000_000;

    private RowSet(DataFile file, string derivation, int[] rows)
    {
        File = file;
        Rows = rows;
        Derivation = derivation;
    }

    public DataFile File { get; }

    public int[] Rows { get; }

    /// <summary>The steps that made these rows from the whole file, written out. The file remembers them by it.</summary>
    public string Derivation { get; }

    /// <summary>The columns that those steps tested or grouped by.</summary>
    public IReadOnlyList<Column> ChosenBy { get; private init; } = [];

    /// <summary>The columns that they grouped by, in order.</summary>
    public IReadOnlyList<Column> GroupedBy { get; private init; } = [];

    public static RowSet All(DataFile file) =>
        file.Remember(
            "*",
            table => new RowSet(file, "*", [.. Enumerable.Range(0, table.RowCount)]),
            all => all.Rows.Length
        );

    public RowSet Where(Condition condition, CancellationToken cancellation)
    {
        bool isWholeFile = Rows.Length == File.Table.RowCount;
        int[]? candidates = isWholeFile ? null : Rows;
        var tested = condition.Columns().Select(File.Table.Require);
        return Derive($"({Derivation})?{condition.Key}", tested, table =>
            condition.Filter(table, candidates, cancellation)
        );
    }

    public RowSet Except(RowSet other) =>
        Derive($"({Derivation})-({other.Derivation})", other.ChosenBy, _ =>
            Array.FindAll(Rows, row => !other.Contains(row))
        );

    public RowSet Intersect(RowSet other) =>
        Derive($"({Derivation})&({other.Derivation})", other.ChosenBy, _ => Array.FindAll(Rows, other.Contains));

    /// <summary>The cells that are not empty, in order of appearance.</summary>
    public IReadOnlyList<RowSet> GroupBy(IReadOnlyList<Column> columns, CancellationToken cancellation)
    {
        // With its length in front, no name can be mistaken for two.
        string names = string.Concat(columns.Select(column => $"{Words.Count(column.Name.Length)}:{column.Name}"));
        string grouping = $"({Derivation})/{names}";
        return File.Remember(grouping, _ => Cells(grouping, columns, cancellation), _ => Rows.Length);
    }

    /// <summary>A cell of the first row.</summary>
    public string First(Column column) => column.Texts[column.Codes[Rows[0]]];

    /// <summary>Equal for the same cell of two files.</summary>
    public string CellKey(IEnumerable<Column> columns) =>
        string.Join("\n", columns.Select(column => column.Meaning(column.Codes[Rows[0]])));

    public bool Equals(RowSet? other) => other is not null && Derivation == other.Derivation && File.Equals(other.File);

    public override bool Equals(object? obj) => Equals(obj as RowSet);

    public override int GetHashCode() => Rows.Length;

    private RowSet Derive(string derivation, IEnumerable<Column> chosenBy, Func<Table, int[]> findRows)
    {
        if (derivation.Length > MaxDerivationLength)
        {
            throw Limits.Exceeded(
                "The conditions on one roster, written out, have too many characters",
                MaxDerivationLength
            );
        }

        return File.Remember(
            derivation,
            table => new RowSet(File, derivation, findRows(table))
            {
                ChosenBy = [.. ChosenBy.Union(chosenBy)],
                GroupedBy = GroupedBy,
            },
            set => set.Rows.Length
        );
    }

    private bool Contains(int row) => Array.BinarySearch(Rows, row) >= 0;

    private List<RowSet> Cells(string grouping, IReadOnlyList<Column> columns, CancellationToken cancellation)
    {
        var partition = new RowPartition(Rows);
        foreach (var column in columns)
        {
            cancellation.ThrowIfCancellationRequested();
            partition.SplitBy(column);
        }

        if (partition.CellCount > Limits.ExecutionsPerSite)
        {
            string names = Words.Names(columns.Select(column => column.Name));
            throw Limits.Exceeded(
                $"Grouping {File.Name} by {names} gives {Words.Count(partition.CellCount)} cells",
                Limits.ExecutionsPerSite
            );
        }

        Column[] chosenBy = [.. ChosenBy.Union(columns)];
        Column[] groupedBy = [.. GroupedBy.Union(columns)];
        RowSet CellOf(int[] rows, int cell) =>
            new(File, $"{grouping}#{Words.Count(cell)}", rows) { ChosenBy = chosenBy, GroupedBy = groupedBy };

        return [.. partition.Cells().Select(CellOf)];
    }
}
