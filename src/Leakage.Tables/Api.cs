namespace Leakage.Tables;

public sealed class Table
{
    public const int MaxRows = 2_000_000;
    private readonly int[] _lines = [];
    public int RowCount => _lines.Length;
    public IReadOnlyList<Column> Columns { get; } = [];
    public static Table Read(string text, CancellationToken cancellation) => throw new NotSupportedException();
    public int LineOf(int row) => _lines[row];
    public Column? Find(string name) => Columns.FirstOrDefault(c => c.Name == name);
    public Column Require(string name) => Find(name) ?? throw new TableException("No such column.");
}

public sealed class Column
{
    public string Name { get; } = "";
    public int[] Codes { get; } = [];
    public IReadOnlyList<string> Texts { get; } = [];
    public int[] Classes() => Codes;
    public double[] Numbers() => new double[Texts.Count];
    public int FirstLine(int code) => Codes[code];
}

public static class Identities
{
    public static int[][] Assign(IReadOnlyList<Column> idColumns, out int people) => throw new NotSupportedException();
}

public static class Spelling
{
    public static string Key(string name) => throw new NotSupportedException();
    public static IReadOnlyList<string> Nearest(string name, IEnumerable<string> candidates, int most = 3) => throw new NotSupportedException();
}

public enum Relation { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual }

public abstract record Condition
{
    public string Key => GetType().Name;
    public static Condition Parse(string text) => throw new NotSupportedException();
    public int[] Filter(Table table, int[]? rows, CancellationToken cancellation) => throw new NotSupportedException(Key);
    public void CheckValues(Table table, Func<Column, bool> isSecret) => throw new NotSupportedException(Key);
}

public sealed record Comparison(string Column, Relation Relation, object Value) : Condition;
public sealed record EnumComparison(string Column, IReadOnlyList<KeyValuePair<string, long>> Members, Relation Relation, long Value) : Condition;
public sealed record All(IReadOnlyList<Condition> Parts) : Condition;
public sealed record Any(IReadOnlyList<Condition> Parts) : Condition;
public sealed record Not(Condition Part) : Condition;
